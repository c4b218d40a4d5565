"""The server's rules, on the cases that rules.test.js gives to the form's copies of them."""

import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django import forms
from django.core.exceptions import ValidationError

from common import calendars
from common.geodesy import Position, distance_m
from common.pages.date_inputs import DateInput, MomentInput
from common.tables.values import parse_number
from inspections.visits.checklists import checklist_for
from inspections.visits.content import VisitContent
from inspections.visits.faults import faults_of
from inspections.visits.ranking import Standing, suggested_rank
from inventory import stations
from inventory.ground import geometry, points, shapes
from inventory.models import Countermeasure, Road, Site
from inventory.parts import Part
from inventory.roads.alignment import Alignment
from inventory.roads.placing import FARTHEST_M, place
from maintenance.incidents.serializers import IncidentSerializer
from maintenance.models import Point, Reading
from maintenance.monitoring.series import query_slip
from maintenance.works.serializers import DamFillSerializer

HERE = Path(__file__).parent
TABLES = json.loads((HERE / "tables.json").read_text("utf-8"))
CASES = {
    name: rule
    for file in sorted(HERE.glob("cases/*.json"))
    for name, rule in json.loads(file.read_text("utf-8")).items()
}
TODAY = date(2026, 10, 20)
ROAD = Alignment([point[:2] for point in TABLES["line"]], 0)


def unless_refused(read, *given):
    try:
        return read(*given)
    except ValidationError:
        return None


def is_accepted(check, *given):
    try:
        check(*given)
    except ValidationError:
        return False
    return True


def is_on_road(station_m, start_m, end_m):
    return is_accepted(place, Site(road=Road(start_m=start_m, end_m=end_m), from_m=station_m))


def read_bikram_sambat(text, keeps_time):
    widget, field = (
        (MomentInput, forms.DateTimeField) if keeps_time else (DateInput, forms.DateField)
    )
    value = widget().value_from_datadict({"day_bs": text}, {}, "day")
    return value if is_accepted(field().clean, value) else None


def standing(visits, consequence):
    known = Standing()
    for visit in visits:
        rated = {key: condition for key, condition in visit["conditions"].items() if condition}
        known.add(TODAY, rated, visit["adequacy"])
    condition = known.condition(removed_parts=[])
    return {"condition": condition, "rank": suggested_rank(condition, consequence)}


def faults(sheet):
    found = faults_of(VisitContent(**{"date": TODAY} | sheet), TODAY)
    return [" ".join(fault).strip() for fault in found]


def dimensions(given):
    sizes = {name: Decimal(size) for name, size in given.items() if name != "details"}
    return Countermeasure(**given | sizes).dimensions


def is_far_from(value, last, factor):
    point = Point(measure="crack-width", unit="mm")
    now, before = (
        None if each is None else Reading(value=Decimal(str(each)), unit="mm", date=TODAY)
        for each in (value, last)
    )
    return not is_accepted(query_slip, point, now, before, factor)


def is_valid_for(serializer, name):
    return lambda value: name not in _errors(serializer(data={name: value}, partial=True))


def _errors(serializer):
    serializer.is_valid()
    return serializer.errors


RULES = {
    "parse station": lambda text: unless_refused(stations.parse_station, text),
    "write station": stations.station_text,
    "write stretch": stations.stretch_text,
    "is on road": is_on_road,
    "parse number": lambda text: unless_refused(lambda: float(parse_number(text))),
    "Bikram Sambat of": lambda day: (
        (found := calendars.to_bikram_sambat(date.fromisoformat(day))) and list(found)
    ),
    "read Bikram Sambat": read_bikram_sambat,
    "suggested condition": checklist_for("road-surface").suggest,
    "standing": standing,
    "faults": faults,
    "dimensions": dimensions,
    "part of key": lambda key: Part.from_key(key)._asdict(),
    "distance": lambda start, end: distance_m(Position(*start), Position(*end)),
    "locate": lambda point: list(ROAD.locate(Position(*point))),
    "position at": lambda station_m: list(ROAD.position(station_m)),
    "is near enough": lambda offset_m: offset_m <= FARTHEST_M,
    "line from legs": geometry.line_from_legs,
    "level at": geometry.level_at,
    "is leg": lambda leg: is_accepted(shapes.OF_SECTION["legs"], [leg | {"side": "left"}]),
    "read line": lambda text: (
        unless_refused(lambda: shapes.clean_line(points.from_text(text))) or []
    ),
    "is far from": is_far_from,
    "is head count": is_valid_for(IncidentSerializer, "deaths"),
    "is dam fill": is_valid_for(DamFillSerializer, "percent"),
}


@pytest.mark.parametrize(
    ("rule", "given", "gives"),
    [
        pytest.param(name, case["given"], case["gives"], id=f"{name} {case['given']}")
        for name, rule in CASES.items()
        if name != "is allowed"  # It needs a database, and has the next test.
        for case in rule["cases"]
    ],
)
def test_the_server_gives_what_the_case_says(rule, given, gives):
    within = CASES[rule].get("within")
    assert RULES[rule](*given) == (pytest.approx(gives, abs=within) if within else gives)


def test_the_server_allows_the_numbers_that_the_cases_allow(api, engineer, site, wall, clock):
    clock(f"{TODAY} 12:00")
    for case in CASES["is allowed"]["cases"]:
        field, number = case["given"]
        path = "sites/TR-1" if field == "offset_m" else f"countermeasures/{wall.uuid}"
        reply = api(engineer).patch(f"/api/v1/{path}/", {field: number})
        assert reply.status_code == (200 if case["gives"] else 400), case


def test_the_tables_of_the_cases_are_those_that_the_server_sends(api, inspector):
    session = api(inspector).get("/api/v1/field/session/").json()
    for answer in session["choices"]["answers"]:
        del answer["label"]
    session["choices"] = {"answers": session["choices"]["answers"]}
    assert {name: session[name] for name in TABLES["session"]} == TABLES["session"]
    whole, part = session["bikram_sambat"], TABLES["bikram_sambat"]
    skipped = 12 * (part["first_year"] - whole["first_year"])
    assert whole["lengths"][skipped:].startswith(part["lengths"])
    assert ROAD.stationed_line() == TABLES["line"]
