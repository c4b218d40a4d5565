"""Pages of dams."""

from functools import partial
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, form_page, page_of, posted
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Countermeasure
from maintenance.models import Dam, DamFill
from maintenance.works import dams
from maintenance.works.filters import DamFilter
from maintenance.works.forms import DamForm, FillForm
from maintenance.works.models.dams import DAM_KINDS
from maintenance.works.services import dams as dam_services
from maintenance.works.services import proposals

DAM_COLUMNS: Columns = {
    "road": "countermeasure.site.road.code",
    "s_no": "countermeasure.site.s_no",
    "item": "countermeasure.part.key",
    "date": "latest.date",
    "percent_full": "latest.percent",
    "capacity_m3": "dam.capacity_m3",
    **{name: name for name in ("volume_m3", "distance_m", "full_on", "verdict")},
}


def dam_list(request: HttpRequest) -> HttpResponse:
    filters = DamFilter(request.GET, dams.standing_dams(person_of(request)), request=request)
    if wants_export(request):
        return export_list(request, "dams", dams.states_of(filters.qs), DAM_COLUMNS)
    page = page_of(request, filters.qs)
    context = {"form": filters.form, "page": page, "states": dams.states_of(page)}
    return render(request, "maintenance/dam_list.html", context)


def _find_dam(request: HttpRequest, uuid: UUID, role: Role) -> Countermeasure:
    return find(request, Countermeasure.objects, role, uuid=uuid, kind__in=DAM_KINDS)


def _dam_form(request: HttpRequest, dam: Countermeasure, form: Any, save: Any) -> HttpResponse:
    return form_page(
        request,
        form,
        lambda form: save(form.changes).countermeasure,
        title=f"{dam.site}: {dam}",
        cancel=dam.get_absolute_url(),
    )


def edit_dam(request: HttpRequest, uuid: UUID) -> HttpResponse:
    dam = _find_dam(request, uuid, Role.ENGINEER)
    form = DamForm(instance=Dam.of(dam), **posted(request))
    return _dam_form(request, dam, form, partial(dam_services.save_dam, person_of(request), dam))


def record_fill(request: HttpRequest, uuid: UUID) -> HttpResponse:
    dam = _find_dam(request, uuid, Role.INSPECTOR)
    fill = DamFill(countermeasure=dam, date=dam.site.office.regional.today())
    save = partial(dam_services.record_fill, person_of(request), fill)
    return _dam_form(request, dam, FillForm(instance=fill, **posted(request)), save)


@require_POST
def delete_fill(request: HttpRequest, uuid: UUID) -> HttpResponse:
    fill = find(request, DamFill.objects, uuid=uuid)
    return act(
        request,
        lambda: dam_services.delete_fill(person_of(request), fill),
        done=_("The record was removed."),
        back=fill.countermeasure,
    )


@require_POST
def order_removal(request: HttpRequest, uuid: UUID) -> HttpResponse:
    dam = _find_dam(request, uuid, Role.ENGINEER)
    return act(request, lambda: proposals.order_removal(person_of(request), dam), back=dam)
