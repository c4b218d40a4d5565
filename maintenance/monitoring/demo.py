"""Made-up readings at the road guide's two watched slides, and at an anchored wall."""

from datetime import time, timedelta
from decimal import Decimal

from common.history import save_many_as
from inventory.choices import Role
from inventory.demo import WATCHED, Demo
from inventory.models import Site
from maintenance.incidents import rainfall
from maintenance.models import Point, Reading, WorkItem, WorkOrder
from maintenance.monitoring import services
from maintenance.monitoring.measures import Measure
from maintenance.monitoring.restating import restate
from maintenance.works.demo import carry_out, price
from maintenance.works.repairs import REPAIRS
from maintenance.works.services import orders

COUNT, EVERY_DAYS = 27, 14


def build(demo: Demo) -> None:
    step, crack = (next(s for s in demo.sites if s.from_m == m) for m in sorted(WATCHED))
    wall = next(s for s in demo.sites if s.countermeasures.filter(kind="anchored-wall"))
    _read(demo, step, "S1", Measure.STEP, "Straight edge across the step", 20, 0.15, limit=40)
    _read(demo, step, "C1", Measure.CRACK_WIDTH, "Pins on the masonry wall", 4, 0.1, limit=15)
    _read(demo, step, "W1", Measure.WATER_LEVEL, "Standpipe, above its tip", 2.5, 0.35, limit=7)
    _read(demo, crack, "C1", Measure.CRACK_WIDTH, "Nails either side of the crack", 6, 0.6, jump=9)
    _read(demo, crack, "D1", Measure.DRAIN_DISCHARGE, "Bucket at the outlet", 3, 2.5)
    _read(demo, wall, "T1", Measure.WALL_TILT, "Plumb line at mid-length", 12, 0.25, limit=25)
    _read(demo, wall, "G1", Measure.SETTLEMENT, "Behind the wall", 30, 0.9, limit=80, renewed=15)
    repair = REPAIRS["seal-road"]
    item = WorkItem(part="road-surface", repair=repair.key, work=str(repair.text), unit=repair.unit)
    order = WorkOrder(site=crack, title="Seal the crack across the road")
    order = orders.propose(demo.people[Role.ENGINEER], order, [item])
    carry_out(demo, price(demo, order), demo.today - timedelta(days=95))


def _read(
    demo: Demo,
    site: Site,
    name: str,
    measure: Measure,
    where: str,
    start: float,
    per_100_mm: float,
    *,
    limit: int | None = None,
    jump: float = 0,
    renewed: int | None = None,
) -> None:
    """Add a point whose readings follow the rain. With a `jump`, the latest is an alarm."""
    point = Point(site=site, name=name, measure=measure, description=f"{where} (made-up readings)")
    point.upper_limit = Decimal(limit) if limit else None
    point.rate_limit = Decimal("0.5") if point.is_movement else None
    services.save_point(demo.people[Role.ENGINEER], point)
    first = demo.today - timedelta(days=1 + EVERY_DAYS * (COUNT - 1))
    gauges = rainfall.Gauges(demo.office).at(site.position, site.pk)
    rain = rainfall.daily_rain(gauges, first, demo.today)
    value, readings, inspector = start, [], demo.people[Role.INSPECTOR]
    for index in range(COUNT):
        day = first + timedelta(days=EVERY_DAYS * index)
        wet = sum(float(r.rain_mm) for d, r in rain.items() if 0 <= (day - d).days < EVERY_DAYS)
        rise = per_100_mm * (wet / 100 + demo.chance.random() / 4)
        value = (value if point.is_movement else start) + rise + jump * (index == COUNT - 1)
        value = 5 if index == renewed else value
        reading = Reading(point=point, date=day, time=time(10), unit=point.unit, read_by=inspector)
        reading.value, reading.is_new_baseline = Decimal(f"{value:.1f}"), index == renewed
        readings.append(reading)
    save_many_as(readings, inspector)
    restate(point)
