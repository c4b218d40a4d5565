"""The demo's gauges, a storm three days ago and an earthquake. All of it is made up."""

from collections.abc import Mapping
from datetime import time, timedelta
from decimal import Decimal

from django.utils import timezone

from inspections.models import Earthquake, Gauge, RainReading, ScheduleRules, TimedRain
from inspections.weather.models.timed import Source
from inspections.weather.services import rain, timed
from inventory.choices import Role
from inventory.demo import Demo

YEARS_READ = 12
# Name, station that it lies near, and its made-up readings by days ago.
GAUGES: list[tuple[str, int, dict[int, int | None]]] = [
    ("Demo Bazaar", 500, {1: 152, 3: 88}),
    ("Demo Gorge", 36_000, {3: 214, 4: 61}),
    ("Demo Ridge", 18_000, dict.fromkeys(range(9))),
]
HOURS = [34, 31, 18, 6, 2, 0, 0, 1, 0, 0, 0, 0]  # Millimetres, from the last hour backwards.
# Chance of rain and its mean in mm, from January on.
MONTHS = [
    *[(0.05, 6), (0.08, 7), (0.1, 8), (0.2, 10), (0.4, 14), (0.6, 22)],
    *[(0.8, 28), (0.75, 26), (0.55, 20), (0.15, 14), (0.03, 6), (0.03, 6)],
]


def build(demo: Demo) -> None:
    engineer, rules = demo.people[Role.ENGINEER], ScheduleRules.of(demo.office)
    for number, (name, station_m, set_days) in enumerate(GAUGES, 1):
        assert demo.road.alignment
        latitude, longitude = demo.road.alignment.position(min(station_m, demo.road.end_m or 0))
        shift = {1: -0.04, 2: 0.09, 3: 0.02}[number]
        gauge = Gauge(office=demo.office, code=f"D{number}", name=name)
        gauge.latitude, gauge.longitude = round(latitude + shift, 4), round(longitude + shift, 4)
        _read(demo, rain.save_gauge(engineer, gauge), set_days, YEARS_READ if number == 1 else 1)
    _log_hours(demo, demo.office.gauges.get(code="D2"))
    Earthquake.objects.create(
        office=demo.office,
        occurred_at=rules.moment(demo.today - timedelta(days=12), time(4, 20)),
        latitude=28.3,
        longitude=84.9,
        depth_km=14,
        magnitude=4.6,
        place="made-up, north of the road",
    )


def _read(demo: Demo, gauge: Gauge, set_days: Mapping[int, int | None], years: int) -> None:
    readings = []
    for days_ago in range(1, 365 * years):
        day = demo.today - timedelta(days=days_ago)
        chance, mean = MONTHS[day.month - 1]
        mm = demo.chance.expovariate(1 / mean) if demo.chance.random() < chance else 0
        read = set_days.get(days_ago, min(mm, 130) if days_ago < 400 else mm * 1.3)
        if read is not None and days_ago not in range(40, 46):  # The observer was away.
            readings.append(RainReading(gauge=gauge, date=day, rain_mm=Decimal(f"{read:.1f}")))
    RainReading.objects.bulk_create(readings)


def _log_hours(demo: Demo, gauge: Gauge) -> None:
    """Give a gauge a logger, and a cloudburst that was telephoned in."""
    now = timezone.now().replace(minute=0, second=0, microsecond=0)
    hours = [
        timed.Logged(now - timedelta(hours=back), 60, Decimal(mm)) for back, mm in enumerate(HOURS)
    ]
    timed.write_log(gauge, Source.LOGGER, hours)
    inspector = demo.people[Role.INSPECTOR]
    TimedRain.objects.create(
        gauge=gauge, ended_at=now, minutes=180, rain_mm=86, entered_by=inspector
    )
