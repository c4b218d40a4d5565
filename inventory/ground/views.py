"""The pages of soils, sections and boreholes."""

from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.history import name_of
from common.pages.lists import export_list, wants_export
from common.pages.views import delete_page, form_page, page_of, posted
from inventory.access import find, person_of, require, require_anywhere
from inventory.choices import Role
from inventory.ground import forms, services, soils
from inventory.ground.cautions import cautions
from inventory.ground.data import section_data, soils_named
from inventory.ground.models import SOIL_VALUES
from inventory.models import Borehole, Office, Section, Site, Soil

WAYS = {"legs": forms.LegsForm, "points": forms.PointsForm, "terrain": forms.TerrainForm}
SOIL_COLUMNS = {
    "office": "office.name",
    "name": "name",
    **{name: name for pair in SOIL_VALUES.items() for name in pair},
    "note": "note",
}


def _site(request: HttpRequest, code: str) -> Site:
    return find(request, Site.objects.with_road(), Role.INSPECTOR, code__iexact=code)


def _may_change(request: HttpRequest, record: Section | Borehole) -> bool:
    person = person_of(request)
    return person.has_role(services.role_to_change(person, record), record.site.office)


def _changeable(request: HttpRequest, model: Any, uuid: UUID) -> Any:
    record, person = find(request, model.objects, uuid=uuid), person_of(request)
    require(person, services.role_to_change(person, record), record.site.office)
    return record


def _rows_page(
    request: HttpRequest, form: Any, record: Any, save: Any, template: str, **context: Any
) -> HttpResponse:
    person = person_of(request)

    @transaction.atomic  # With any soil that is named on the way.
    def save_changes(filled: Any) -> Any:
        return save(person, record, filled.changes)

    return form_page(
        request,
        form(person, instance=record, **posted(request)),
        save_changes,
        template=f"inventory/ground/{template}.html",
        site=record.site,
        cancel=(record if record.pk else record.site).get_absolute_url(),
        **context,
    )


def _dated(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [each | {"date": each["date"] and date.fromisoformat(each["date"])} for each in rows]


def _survey_page(request: HttpRequest, section: Section, way: str, title: str) -> HttpResponse:
    if way not in WAYS:
        raise Http404
    ways = zip(WAYS, (_("Tape legs"), _("Points"), _("From the terrain")), strict=True)
    context = {"title": title, "way": way, "ways": list(ways)}
    return _rows_page(request, WAYS[way], section, services.save_section, "survey_form", **context)


def add_section(request: HttpRequest, code: str, way: str) -> HttpResponse:
    site = _site(request, code)
    section = Section(site=site, station_m=(site.from_m + site.until_m) // 2)
    return _survey_page(request, section, way, _("Add a section"))


def edit_section(request: HttpRequest, uuid: UUID, way: str) -> HttpResponse:
    section = _changeable(request, Section, uuid)
    return _survey_page(request, section, way, str(section))


def draw_section(request: HttpRequest, uuid: UUID) -> HttpResponse:
    section = find(request, Section.objects, Role.ENGINEER, uuid=uuid)
    context = {"title": str(section), "data": section_data(section)}
    save = services.save_section
    return _rows_page(request, forms.DrawingForm, section, save, "drawing_form", **context)


def section_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    section = find(request, Section.objects, uuid=uuid)
    data = section_data(section)
    named = Soil.objects.in_bulk([layer["soil"] for layer in data["layers"]], field_name="uuid")
    context = {
        "section": section,
        "site": section.site,
        "data": data,
        "soils": [named[UUID(layer["soil"])] for layer in data["layers"]],
        "water": _dated(data["water"]),
        "cautions": list(cautions(section, data)),
        "can_change": _may_change(request, section),
    }
    return render(request, "inventory/ground/section.html", context)


def delete_section(request: HttpRequest, uuid: UUID) -> HttpResponse:
    section = _changeable(request, Section, uuid)
    return delete_page(request, section, services.delete, section.site)


def _borehole_page(request: HttpRequest, hole: Borehole, title: str) -> HttpResponse:
    save = services.save_borehole
    return _rows_page(request, forms.BoreholeForm, hole, save, "borehole_form", title=title)


def add_borehole(request: HttpRequest, code: str) -> HttpResponse:
    site = _site(request, code)
    newest = site.sections.order_by("pk").last()
    station_m = newest.station_m if newest else (site.from_m + site.until_m) // 2
    hole = Borehole(site=site, station_m=station_m)
    return _borehole_page(request, hole, _("Add a borehole or a pit"))


def edit_borehole(request: HttpRequest, uuid: UUID) -> HttpResponse:
    hole = _changeable(request, Borehole, uuid)
    return _borehole_page(request, hole, str(hole))


def borehole_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    hole = find(request, Borehole.objects, uuid=uuid)
    named = soils_named(hole.site.road.office_id, hole.layers)
    tops = [0, *(layer["to_m"] for layer in hole.layers)]
    context = {
        "hole": hole,
        "site": hole.site,
        "layers": [
            layer | {"from_m": top, "named": named.get(layer["soil"])}
            for top, layer in zip(tops, hole.layers, strict=False)
        ],
        "water": _dated(hole.water),
        "can_change": _may_change(request, hole),
    }
    return render(request, "inventory/ground/borehole.html", context)


def delete_borehole(request: HttpRequest, uuid: UUID) -> HttpResponse:
    hole = _changeable(request, Borehole, uuid)
    return delete_page(request, hole, services.delete, hole.site)


def soil_list(request: HttpRequest) -> HttpResponse:
    rows = Soil.objects.visible_to(person_of(request)).select_related("office")
    if wants_export(request):
        return export_list(request, "soils", rows, SOIL_COLUMNS)
    return render(request, "inventory/ground/soil_list.html", {"page": page_of(request, rows)})


def soil_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    soil = find(request, Soil.objects, uuid=uuid)
    values = [
        (
            capfirst(name_of(Soil._meta.get_field(name))),
            getattr(soil, name),
            getattr(soil, f"get_{source}_display")(),
        )
        for name, source in SOIL_VALUES.items()
    ]
    context = {"soil": soil, "values": values, "uses": soils.uses_of(soil)}
    return render(request, "inventory/ground/soil.html", context)


def _soil_form(request: HttpRequest, soil: Soil, title: str) -> HttpResponse:
    person = person_of(request)
    offices = Office.objects.visible_to(person, Role.ENGINEER)
    return form_page(
        request,
        forms.SoilForm(offices, instance=soil, **posted(request)),
        lambda form: soils.save_soil(person, soil, form.changes),
        template="inventory/ground/soil_form.html",
        title=title,
        intro=soil.pk and _("A change shows on every section that has this soil."),
        cancel=soil.get_absolute_url() if soil.pk else reverse("soil-list"),
    )


def add_soil(request: HttpRequest) -> HttpResponse:
    require_anywhere(person_of(request), Role.ENGINEER)
    return _soil_form(request, Soil(), _("Name a soil"))


def edit_soil(request: HttpRequest, uuid: UUID) -> HttpResponse:
    soil = find(request, Soil.objects, Role.ENGINEER, uuid=uuid)
    return _soil_form(request, soil, soil.name)


def delete_soil(request: HttpRequest, uuid: UUID) -> HttpResponse:
    soil = find(request, Soil.objects, Role.ENGINEER, uuid=uuid)
    return delete_page(request, soil, soils.delete_soil, "soil-list")
