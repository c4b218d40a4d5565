"""The sweep over a large register: python -m tests.benchmarks.sweep [SITES]"""

import os
import sys
import tempfile
import time
from datetime import timedelta


def timed(label, work):
    from inspections.models import Task

    wall, cpu, before = time.perf_counter(), time.process_time(), Task.objects.count()
    errors = work()
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    assert not errors, errors
    print(f"| {label} | {Task.objects.count() - before:,} | {wall:.2f} | {cpu:.2f} |", flush=True)


def add_sites(office, count):
    """1,000 to a road, 100 m apart, on roads that run north 10 km apart."""
    from inventory.models import Road, Site

    for first in range(0, count, 1000):
        road = Road.objects.create(office=office, code=f"R{first // 1000}", name="Made-up road")
        Site.objects.bulk_create(
            Site(
                road_id=road.pk,
                s_no=n,
                code=f"{road.code}-{n}",
                from_m=100 * n,
                until_m=100 * n,
                latitude=27.5 + 0.0009 * n,
                longitude=81.1 + first / 10_000,
            )
            for n in range(1, min(1000, count - first) + 1)
        )


def measure(count):
    from django.core.management import call_command

    from common.jobs import periodic
    from inspections.models import Earthquake, Gauge, RainReading, ScheduleRules, Stretch
    from inventory.models import Person
    from tests.benchmarks import register

    call_command("migrate", verbosity=0)
    office = register.build(0)
    add_sites(office, count)
    inspector = Person.objects.get(username="inspector")
    Stretch.objects.bulk_create(
        Stretch(road=road, from_m=0, until_m=50_000, assignee=inspector)
        for road in office.roads.all()
    )
    rules, today = ScheduleRules.of(office), office.regional.today()
    opens = today.replace(year=today.year + 1, month=4, day=15)
    print("| Sweep | Tasks opened | Wall s | CPU s |\n|---|--:|--:|--:|", flush=True)
    timed("Opening a round", lambda: periodic.sweep(opens))
    timed("Nothing to do", lambda: periodic.sweep(opens))

    for number in range(10):
        gauge = Gauge.objects.create(
            office=office, code=number, key=number, latitude=28, longitude=81.1 + 0.6 * number
        )
        RainReading.objects.create(gauge=gauge, date=opens - timedelta(days=1), rain_mm=250)
    Earthquake.objects.create(
        office=office, occurred_at=rules.moment(opens), latitude=28, longitude=84, magnitude=7.8
    )
    timed("A storm at ten gauges, and an M7.8 earthquake", lambda: periodic.sweep(opens))
    timed("Nothing to do, with all those open", lambda: periodic.sweep(opens))


def main():
    import django

    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(SLOPEKEEPER_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="config.settings")
        os.environ.pop("DATABASE_URL", None)
        django.setup()
        measure(int(sys.argv[1]) if sys.argv[1:] else 60_000)


if __name__ == "__main__":
    main()
