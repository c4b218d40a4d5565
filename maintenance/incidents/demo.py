"""Made-up incidents: most follow the demo's wet days, and one still blocks the road."""

from datetime import time, timedelta
from decimal import Decimal

from django.utils import timezone

from common.history import save_many_as
from inspections.models import RainReading
from inspections.visits import demo_pictures
from inventory.choices import Role
from inventory.demo import Demo
from maintenance.incidents.choices import Blockage, IncidentKind
from maintenance.incidents.services import emergency_works, incidents, road_states
from maintenance.models import Incident
from maintenance.works.demo import price
from maintenance.works.services import progress

PAST = 26


def build(demo: Demo) -> None:
    _past(demo)
    inspector, engineer = demo.people[Role.INSPECTOR], demo.people[Role.ENGINEER]
    site = next(each for each in demo.sites[::-1] if each.hazards == ["debris-flow"])

    def report(hours_ago: float, **facts: object) -> Incident:
        then = demo.office.regional.local(timezone.now() - timedelta(hours=hours_ago))
        clock = then.time().replace(second=0, microsecond=0)
        incident = Incident(road=demo.road, date=then.date(), time=clock, **facts)
        return incidents.report(inspector, incident)

    precaution = report(
        28,
        kind=IncidentKind.PRECAUTION,
        station_m=demo.sites[24].from_m,
        until_m=demo.sites[31].until_m,
        authority="Made-up district officer",
        description="Made-up: heavy rain on wet ground.",
        reopen_when="Daylight, and a patrol has driven through.",
    )
    road_states.set_road(engineer, precaution, Blockage.OPEN, timezone.now() - timedelta(hours=22))
    closure = report(
        5,
        station_m=site.from_m + 10,
        hazard="debris-flow",
        blockage=Blockage.CLOSED,
        volume_m3=Decimal(350),
        stranded_vehicles=120,
        machines=1,
        expected_opening=timezone.now().replace(minute=0, second=0, microsecond=0)
        + timedelta(hours=4),
        description="Made-up: mud and boulders over both lanes. A loader is on its way.",
    )
    content = demo_pictures.scene(demo.chance, has_defect=True)
    incidents.photos.store(inspector, content, "made-up.jpg", incident=closure)
    order = price(demo, emergency_works.order_emergency_works(engineer, closure, ["channel"]))
    progress.issue(engineer, order, crew="Demo Gang 2")
    report(
        30,
        station_m=600,
        hazard="rockfall",
        blockage=Blockage.ONE_LANE,
        description="Made-up: blocks on the hill-side lane, where no site is registered.",
    )


def _past(demo: Demo) -> None:
    chance = demo.chance
    period = (demo.today - timedelta(days=1100), demo.today - timedelta(days=45))
    readings = RainReading.objects.filter(gauge__office=demo.office, date__range=period)
    wet = list(readings.order_by("-rain_mm", "date").values_list("date", flat=True)[:60])
    past = []
    for index in range(PAST):
        site = chance.choice([*demo.sites, *demo.sites[24:32] * 4])
        is_dry = index % 7 == 6 or not wet
        dry_day = period[1] - timedelta(days=chance.randrange(900))
        incident = Incident(
            road=demo.road,
            site=site,
            station_m=site.from_m,
            date=dry_day if is_dry else wet[min(2 * index, len(wet) - 1)],
            time=time(chance.randrange(8), chance.randrange(0, 60, 5)),
            hazard=site.hazards[0],
            blockage=chance.choice([Blockage.OPEN, Blockage.ONE_LANE, *[Blockage.CLOSED] * 2]),
            volume_m3=Decimal(chance.randrange(10, 900, 10)),
            description="Made-up record.",
            is_imported=True,
        )
        incident.cost = (incident.volume_m3 or Decimal(0)) * 450
        if incident.blockage == Blockage.CLOSED:
            incident.closed_hours = Decimal(chance.randrange(2, 30))
        incidents.prepare(incident)
        past.append(incident)
    with road_states.following_load(past, demo.people[Role.ENGINEER], ""):
        save_many_as(past, demo.people[Role.ENGINEER])
