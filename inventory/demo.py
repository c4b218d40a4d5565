"""The demo's office, people, road and sites. All of it is made up."""

import math
import random
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.contrib.auth.hashers import make_password
from django.utils import timezone

from common.geodesy import WGS84
from common.history import save_as
from inventory.basemaps import demo as basemaps
from inventory.choices import Role
from inventory.ground import demo as ground
from inventory.loading import staging
from inventory.loading.kinds import loadable
from inventory.models import Countermeasure, Membership, Office, Person, Road, Site
from inventory.roads import services as roads
from inventory.rock import demo as rock
from inventory.sites import services as sites
from inventory.terrain import demo as terrain

POSTS = {
    Role.VIEWER: "Budget officer",
    Role.INSPECTOR: "Sub-engineer",
    Role.ENGINEER: "Engineer",
    Role.MANAGER: "Division chief",
}
# Hazard, side, countermeasures and description. The river runs on the left.
PATTERNS = [
    ("debris-flow", "right", "concrete-sabo-dam box-culvert", "Stream crossing below a sabo dam"),
    ("slope-failure", "right", "gabion-wall bio-engineering", "Weathered cut with a toe spring"),
    ("bank-erosion", "left", "gabion-spur retaining-wall", "Outer bend of the river"),
    ("rockfall", "right", "rockfall-net", "Jointed rock face above a blind curve"),
    ("debris-flow", "right", "gabion-check-dam surface-drainage", "खोल्सामा थेग्रान जम्मा हुने ठाउँ"),
    ("embankment-failure", "left", "anchored-wall", "Shoulder rebuilt on an anchored wall"),
    ("landslide", "right", "horizontal-drain surface-drainage", "Slow slide with drain holes"),
    ("slope-failure", "right", "crib-work rockfall-fence", "Crib frames on a steep cut"),
    ("slope-failure", "right", "wicker-work bio-engineering", "Replanted scar"),
    ("rockfall", "right", "", "Bare cut with no works"),
]
WATCHED = {  # At the stations of the road guide's two watched slides.
    26_700: ("landslide", "both", "masonry-wall surface-drainage", "Step in the road surface"),
    27_050: ("landslide", "both", "gabion-check-dam", "Crack running across the road"),
}

NAMES = {26_700: "Made-up Bhir", 27_050: "Made-up Khola"}


@dataclass(frozen=True)
class Demo:
    chance: random.Random
    today: date
    office: Office
    road: Road
    people: dict[Role, Person]
    sites: list[Site]  # In station order.


def build(chance: random.Random, password: str) -> Demo:
    office = save_as(Office(name="Demo Road Office", region="Made-up region"), None)
    hashed = make_password(password)
    people = {}
    for role, post in POSTS.items():
        person = Person(username=role.value, full_name=f"Demo {role.value}", password=hashed)
        person.is_administrator = role == Role.MANAGER
        people[role] = save_as(person, None)
        save_as(Membership(person=person, office=office, role=role, post=post), None)
    engineer = people[Role.ENGINEER]
    road = Road(office=office, code="DEMO", name="Demo Gorge Highway", aadt=8000)
    road.centre_line = _winding_line()
    roads.save_road(engineer, road)
    stations = [1500 + 880 * i + chance.randrange(0, 300, 10) for i in range(38)]
    patterns = {m: PATTERNS[i % len(PATTERNS)] for i, m in enumerate(stations)} | WATCHED
    added = [_add_site(chance, engineer, road, m, *patterns[m]) for m in sorted(patterns)]
    terrain.build(engineer, road, added)
    ground.build(engineer, added, office.regional.today())
    rock.build(engineer, added)
    basemaps.build(engineer, road)
    _leave_a_file_to_check(engineer, road)
    return Demo(chance, office.regional.today(), office, road, people, added)


def _leave_a_file_to_check(by: Person, road: Road) -> None:
    """Leave a file waiting.

    An old register, waiting on the import page with an unknown word and a bad row.
    """
    rows = [
        "Made-up slope register;;;;",
        "S.N.;Chainage From;Side;Hazard Type;Implemented Measures",
        "41;Sta. 4km + 620;RHS;Rock fall;Rockfall net",
        "42;१२+३००;L;नदी कटान;Gabion Spur / Retaining Wall",
        "43;Ch 19+850;R;Dhunga khasne;",
        "44;41+200;Right side;Landslide;Gabion wall",
    ]
    content, options = "\n".join(rows).encode(), {"road": road.code}
    name = "made-up old register.csv"
    staging.read(by, staging.upload(by, loadable()["sites"], road.office, name, content, options))


def _winding_line() -> list[list[float]]:
    line = [[84.42, 27.70]]
    for i in range(360):
        bearing = 38 + 38 * math.sin(i / 52 - 1) + 34 * math.sin(i / 8.5) + 22 * math.sin(i / 2.7)
        longitude, latitude, _back = WGS84.fwd(line[-1][0], line[-1][1], bearing, 100)
        line.append([round(longitude, 6), round(latitude, 6)])
    return line


def _add_site(chance: random.Random, by: Person, road: Road, from_m: int, *pattern: str) -> Site:
    hazard, side, kinds, description = pattern
    length = chance.randrange(20, 100, 5)
    site = Site(
        road=road,
        name=NAMES.get(from_m, ""),
        from_m=from_m,
        until_m=from_m + length,
        side=side,
        offset_m=Decimal(0 if side == "both" else chance.randrange(4, 14)),
        hazards=[hazard],
        consequence="high"
        if side == "both"
        else chance.choice(["low", "medium", "medium", "high"]),
        description=description,
        added_at=timezone.now() - timedelta(days=1200),
    )
    sites.save_site(by, site)
    for kind in kinds.split():
        built = Countermeasure(site=site, kind=kind, year_built=chance.randrange(2004, 2021))
        built.length_m = Decimal(min(length, 18) if "dam" in kind or "culvert" in kind else length)
        if any(word in kind for word in ("wall", "dam", "spur", "fence")):
            built.height_m = Decimal(chance.randrange(3, 7))
        sites.save_countermeasure(by, built)
    return site
