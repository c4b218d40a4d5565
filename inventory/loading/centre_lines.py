"""A road's centre line, from and to a GIS file."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy

from common.tables.gis import read_lines
from common.tables.maps import MAP_FORMATS, Feature, map_file
from common.tables.writing import cannot_write
from inventory.choices import Role
from inventory.fields import StationField
from inventory.loading.kinds import MOST_POINTS, Kind, Load, Outcome, Report, Scope
from inventory.loading.options import RoadOption
from inventory.models import Office, Road
from inventory.people.services.people import save_office
from inventory.roads.maps import drawn_line, road_shape
from inventory.roads.remeasuring import extent_text
from inventory.roads.services import change_road
from inventory.roads.tracing import QUESTIONS, trace
from inventory.stations import station_text


class RoadOptions(forms.Form):
    code = forms.CharField(label=gettext_lazy("Road code"), help_text=gettext_lazy("Such as NM."))
    name = forms.CharField(
        label=gettext_lazy("Road name"),
        required=False,
        help_text=gettext_lazy("Needed for a new road."),
    )
    start = StationField(
        label=gettext_lazy("First station"),
        required=False,
        help_text=gettext_lazy("The station at which the line starts: 0+000 for a new road."),
    )
    reverse = forms.BooleanField(
        label=gettext_lazy("Stations run against the file’s first line"), required=False
    )
    aadt = forms.IntegerField(
        label=gettext_lazy("Traffic (vehicles a day)"), required=False, min_value=0
    )


def load_road(load: Load) -> Report:
    """Read a centre line. For a preview it is saved and taken back, to see which sites move."""
    options = load.scope.options
    parts, fields = read_lines(load.content, load.answers, code=options["code"])
    line, left_out = trace(parts, load.answers)
    stated = RoadOptions(fields)  # What `export road` wrote beside the line.
    stated_options = stated.cleaned_data if stated.is_valid() else {}
    given: dict[str, Any] = {"centre_line": line[::-1] if options["reverse"] else line}
    for field, option in {"name": "name", "start_m": "start", "aadt": "aadt"}.items():
        values = (source.get(option) for source in (options, stated_options))
        given[field] = next((value for value in values if value not in (None, "")), None)
    report = Report()
    report.left_out = [
        {"label": reason, "line": drawn_line(piece)} for reason, piece in left_out[:MOST_POINTS]
    ]
    report.write = partial(_save_road, load.scope, given, report)
    if load.is_dry_run or load.was_previewed:
        with transaction.atomic():
            report.write()
            transaction.set_rollback(True)
        report.write = partial(_save_road, load.scope, given, Report())
    return report


def _save_road(scope: Scope, given: dict[str, Any], report: Report) -> None:
    scope, code = replace(scope), scope.options["code"]  # With nothing cached from a trial.
    _make_office_if_new(scope)
    road = scope.roads.get(code.casefold()) or Road(code=code, office=scope.office)
    changes = {name: new for name, new in given.items() if new not in (None, getattr(road, name))}
    outcome = Outcome.NEW if not road.pk else Outcome.CHANGED if changes else Outcome.UNCHANGED
    report.pin([(name, getattr(road, name)) for name in changes])
    if outcome != Outcome.UNCHANGED:
        done = change_road(scope.actor, road, changes)
        report.moves = done.moves
        report.warn(done.warnings)
    report.notes.append(extent_text(road))
    report.line = road_shape(road)["line"]
    report.counts[outcome] += 1


def _make_office_if_new(scope: Scope) -> None:
    names = {office.name.casefold() for office in Office.objects.all()}
    if scope.actor is None and scope.office_name and scope.office_name.casefold() not in names:
        save_office(None, Office(name=scope.office_name))


@dataclass(frozen=True)
class CentreLines:
    roads: list[Road]

    def text(self) -> str:
        return self.file("geojson").decode()

    def file(self, extension: str) -> bytes:
        if extension not in (*MAP_FORMATS, "json"):
            raise cannot_write(extension, MAP_FORMATS)
        headings = ["code", "name", "start", "aadt"]
        features = []
        for road in self.roads:
            values = [road.code, road.name, station_text(road.start_m), road.aadt]
            shape = {"type": "LineString", "coordinates": road.centre_line}
            fields = dict(zip(headings, values, strict=True))
            features.append(Feature(road.name, fields, shape if road.centre_line else None))
        return map_file("roads", headings, features, extension)


def export_roads(scope: Scope) -> CentreLines:
    code = scope.options["road"]
    return CentreLines([scope.road(code)] if code else list(scope.narrow(Road.objects.all())))


KIND = Kind(
    name="road",
    label=gettext_lazy("Centre line of a road"),
    load=load_road,
    load_role=Role.ENGINEER,
    load_options=RoadOptions,
    export=export_roads,
    export_options=RoadOption,
    export_formats=MAP_FORMATS,
    questions=QUESTIONS,
    intro=gettext_lazy("A line in GeoJSON, a GeoPackage, a zipped shapefile, KML, KMZ or GPX."),
)
