"""The rain watch over years of hours: python -m tests.benchmarks.rain_watch [GAUGES [YEARS]]

Every gauge has the same made-up series, a monsoon of about 3,000 mm a year, which
is copied inside the database. Each gauge also has the daily readings that a file of
those hours gives.
"""

import os
import random
import statistics
import sys
import tempfile
import time
from collections import Counter
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

GAUGES_TO_A_ROAD, INCIDENTS = 10, 5000
PAGES = ["/", "/rain/", "/rain/levels/", "/api/v1/rain-watch/", "/gauges/", "/gauges/1/"]
PAGES += ["/gauges/1/timed/", "/incidents/rain/"]


def timed(label, work, repeats=1):
    walls, cpus = [], []
    for _again in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    wall, cpu = (1000 * statistics.median(each) for each in (walls, cpus))
    print(f"| {label} | {wall:,.0f} | {cpu:,.0f} |", flush=True)


def copy_rows(model, gauge):
    from django.db import connection

    table = model._meta.db_table
    names = [field.column for field in model._meta.concrete_fields][2:]
    own = ", ".join(f"r.{name}" for name in names)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} (gauge_id, {', '.join(names)}) SELECT g.id, {own} "
            f"FROM inspections_gauge g CROSS JOIN {table} r WHERE r.gauge_id = %s AND g.id <> %s",
            [gauge.pk, gauge.pk],
        )


def add_rain(gauge, years, chance):
    from django.utils import timezone

    from inspections.models import RainLog, RainReading, ScheduleRules
    from inspections.weather.models.timed import Source
    from inspections.weather.services.timed import Logged, write_log

    now, rules = (
        timezone.now().replace(minute=0, second=0, microsecond=0),
        ScheduleRules.of(gauge.office),
    )
    hours, days, is_raining = [], Counter(), False
    for back in range(years * 8766):
        at = now - timedelta(hours=back)
        starts = 0.06 if 6 <= at.month <= 9 or back < 200 else 0.008
        is_raining = chance.random() < (0.75 if is_raining else starts)
        mm = Decimal(f"{min(chance.lognormvariate(0.7, 1.2), 80):.1f}" if is_raining else 0)
        hours.append(Logged(at, 60, mm))
        days[rules.rain_day(at)] += mm
    write_log(gauge, Source.LOGGER, hours)
    del days[max(days)]
    RainReading.objects.bulk_create(
        RainReading(gauge=gauge, date=day, rain_mm=mm) for day, mm in days.items()
    )
    copy_rows(RainLog, gauge)
    copy_rows(RainReading, gauge)
    return now


def build(count, years):
    """Roads of 100 km, 25 km apart, each with 200 sites, five stretches and ten gauges."""
    from inspections.models import Gauge, Stretch
    from inventory.models import Person, Road, Site
    from maintenance.models import Incident
    from tests.benchmarks import register

    office, chance = register.build(0), random.Random(1)
    inspector, roads = Person.objects.get(username="inspector"), []
    for number in range(-(-count // GAUGES_TO_A_ROAD)):
        east = 80.5 + number / 4
        line = [[east, 27.5 + step * 0.00905] for step in range(101)]
        road = Road.objects.create(
            office=office, code=f"W{number}", name="Made-up road", centre_line=line, end_m=100_000
        )
        roads.append(road)
        Site.objects.bulk_create(
            Site(
                road=road,
                s_no=n,
                code=f"{road.code}-{n}",
                from_m=500 * n,
                until_m=500 * n,
                latitude=27.5 + 0.0045 * n,
                longitude=east,
            )
            for n in range(1, 201)
        )
        Stretch.objects.bulk_create(
            Stretch(road=road, from_m=m, until_m=m + 20_000, assignee=inspector)
            for m in range(0, 100_000, 20_000)
        )
    gauges = Gauge.objects.bulk_create(
        Gauge(
            office=office,
            code=n,
            key=n,
            latitude=27.5 + n % GAUGES_TO_A_ROAD / 10,
            longitude=80.5 + n // GAUGES_TO_A_ROAD / 4,
        )
        for n in range(count)
    )
    now = add_rain(gauges[0], years, chance)
    moments = [now - timedelta(hours=chance.randrange(years * 8766)) for _n in range(INCIDENTS)]
    Incident.objects.bulk_create(
        Incident(
            road=chance.choice(roads),
            station_m=chance.randrange(100_000),
            date=at.date(),
            time=at.time(),
            blockage="closed",
        )
        for at in moments
    )
    return office, gauges, now


def measure(count, years):
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client

    from common.jobs import periodic
    from config.management.commands.start import settle_in
    from inspections.models import RainLog, RainReplay
    from inspections.rain_sums.replays import Replays
    from inspections.weather.models.timed import Source
    from inspections.weather.services import timed as readings
    from inventory.models import Person

    call_command("migrate", verbosity=0)
    settle_in()  # As the server does before it serves or sweeps.
    office, gauges, now = build(count, years)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
        cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    size = Path(settings.DATABASES["default"]["NAME"]).stat().st_size / 2**20
    print(f"{count * years * 8766:,} hours in {RainLog.objects.count():,} rows, {size:,.0f} MB\n")
    print("| | Wall ms | CPU ms |\n|---|--:|--:|", flush=True)
    replays, client = Replays(office), Client(headers={"Host": "localhost"})
    client.force_login(Person.objects.get(username="engineer"))

    def sweep():
        assert not periodic.sweep()

    def get(address):
        assert (reply := client.get(address)).status_code == 200
        assert "being worked out" not in reply.text

    timed("Replaying one gauge's past, which a job does once", lambda: replays.save(gauges[0].pk))
    copy_rows(RainReplay, gauges[0])
    sweep()  # It opens the round.
    for gauge in gauges:  # Every logger has reported since, and a tenth of them a cloudburst.
        mm = Decimal(70 if gauge.pk <= count / 10 else 1)
        readings.write_log(gauge, Source.LOGGER, [readings.Logged(now, 60, mm)])
    timed("The sweep that raises the alarms of a tenth of the gauges", sweep)
    timed("The sweep", sweep, 3)
    hour = [readings.Logged(now, 60, Decimal(2))]
    timed("A logger sends an hour", lambda: readings.log_readings(None, gauges[-1], hour), 3)
    for address in PAGES:
        get(address)
        timed(f"`{address}`", lambda address=address: get(address), 3)


def main():
    import django

    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(SLOPEKEEPER_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="config.settings")
        os.environ.pop("DATABASE_URL", None)
        django.setup()
        given = [int(each) for each in sys.argv[1:]]
        measure(*given, *(300, 10)[len(given) :])


if __name__ == "__main__":
    main()
