"""A road's centre line, from and to a GIS file."""

import json
from dataclasses import dataclass

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.gis import read_lines
from inventory.alignment import join_parts
from inventory.choices import Role
from inventory.fields import StationField
from inventory.models import Office, Road
from inventory.services.people import save_office
from inventory.services.roads import save_road
from inventory.stations import station_text
from inventory.transfer.kinds import Kind, Load, Outcome, Report, Scope
from inventory.transfer.options import RoadOption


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
    options = load.scope.options
    line = join_parts(read_lines(load.content, load.answers))
    given = {
        "centre_line": line[::-1] if options["reverse"] else line,
        "name": options["name"] or None,
        "start_m": options["start"],
        "aadt": options["aadt"],
    }
    with transaction.atomic():
        _make_office_if_new(load.scope)
        road = load.scope.roads.get(options["code"].casefold())
        outcome = Outcome.UNCHANGED if road else Outcome.NEW
        road = road or Road(code=options["code"], office=load.scope.office)
        for field, value in given.items():
            if value is not None and value != getattr(road, field):
                setattr(road, field, value)
                outcome = Outcome.CHANGED if road.pk else Outcome.NEW
        if outcome != Outcome.UNCHANGED:
            save_road(load.scope.actor, road)
        transaction.set_rollback(load.is_dry_run)
    assert road.end_m is not None
    note = _("%(road)s runs from %(start)s to %(end)s (%(km).1f km).") % {
        "road": road.code,
        "start": station_text(road.start_m),
        "end": station_text(road.end_m),
        "km": (road.end_m - road.start_m) / 1000,
    }
    report = Report(notes=[note], is_saved=not load.is_dry_run)
    report.counts[outcome] += 1
    return report


def _make_office_if_new(scope: Scope) -> None:
    names = {office.name.casefold() for office in Office.objects.all()}
    if scope.actor is None and scope.office_name and scope.office_name.casefold() not in names:
        save_office(None, Office(name=scope.office_name))


@dataclass(frozen=True)
class CentreLines:
    roads: list[Road]

    def text(self) -> str:
        features = [
            {
                "type": "Feature",
                "properties": {
                    "code": road.code,
                    "name": road.name,
                    "start": station_text(road.start_m),
                    "aadt": road.aadt,
                },
                "geometry": {"type": "LineString", "coordinates": road.centre_line}
                if road.centre_line
                else None,
            }
            for road in self.roads
        ]
        collection = {"type": "FeatureCollection", "features": features}
        return json.dumps(collection, ensure_ascii=False) + "\n"

    def file(self, extension: str) -> bytes:
        if extension not in ("geojson", "json"):
            raise ValidationError(_("A centre line is written as .geojson."))
        return self.text().encode()


def export_roads(scope: Scope) -> CentreLines:
    code = scope.options["road"]
    return CentreLines([scope.road(code)] if code else list(scope.roads.values()))


KIND = Kind(
    name="road",
    label=gettext_lazy("Centre line of a road"),
    load=load_road,
    load_role=Role.ENGINEER,
    load_options=RoadOptions,
    export=export_roads,
    export_options=RoadOption,
    export_formats=["geojson"],
)
