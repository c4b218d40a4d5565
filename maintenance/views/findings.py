"""Pages of findings that wait for a repair, and of dams."""

from typing import Any
from uuid import UUID

from django.core.exceptions import BadRequest, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, form_page, page_of, posted
from inspections.models import Rating
from inventory.access import person_of, require, require_anywhere
from inventory.choices import Role
from inventory.models import Countermeasure
from maintenance import dams, findings
from maintenance.filters import DamFilter, FindingFilter
from maintenance.forms.works import DamForm, FillForm
from maintenance.models import DamFill
from maintenance.models.dams import DAM_KINDS
from maintenance.services import dams as dam_services
from maintenance.services import proposals
from maintenance.views.base import visible

MOST_WANTING = 50
FINDING_COLUMNS: Columns = {
    "road": "rating.inspection.site.road.code",
    "s_no": "rating.inspection.site.s_no",
    "from": "rating.inspection.site.get_from_m_display",
    "rank": "rating.inspection.site.rank",
    "date": "rating.inspection.date",
    "item": "rating.part",
    "condition": "rating.condition",
    "found": lambda finding: [defect.question for defect in finding.defects],
    "repairs": lambda finding: [repair.text for repair in finding.repairs],
}
DAM_COLUMNS: Columns = {
    "road": "countermeasure.site.road.code",
    "s_no": "countermeasure.site.s_no",
    "item": "countermeasure.part.key",
    "date": "latest.date",
    "percent_full": "latest.percent",
    "capacity_m3": "dam.capacity_m3",
    **{name: name for name in ("volume_m3", "distance_m", "full_on", "verdict")},
}


def _filtered(request: HttpRequest) -> FindingFilter:
    return FindingFilter(request.GET, findings.open_findings(person_of(request)), request=request)


def finding_list(request: HttpRequest) -> HttpResponse:
    filters = _filtered(request)
    if wants_export(request):
        rows = map(findings.Finding.of, filters.qs.iterator(2000))
        return export_list(request, "findings", rows, FINDING_COLUMNS)
    page = page_of(request, filters.qs)
    wanting = findings.wanting_works(person_of(request))
    context = {
        "form": filters.form,
        "page": page,
        "findings": [findings.Finding.of(rating) for rating in page],
        "wanting": wanting[:MOST_WANTING],
        "wanting_count": wanting.count(),
    }
    return render(request, "maintenance/finding_list.html", context)


@require_POST
def order_findings(request: HttpRequest) -> HttpResponse:
    """Of the ratings that the form names, or with `all` of every finding that the filters show."""
    person = person_of(request)
    require_anywhere(person, Role.ENGINEER)

    def chosen() -> Any:
        if "all" in request.POST:
            filters = _filtered(request)
            if not filters.is_valid():
                raise ValidationError(_("A filter was not understood, so nothing was ordered."))
            return filters.qs
        ids = request.POST.getlist("only") or request.POST.getlist("rating")
        if not all(each.isdecimal() and len(each) < 12 for each in ids):
            raise BadRequest(_("A finding is named by its number."))
        ratings = Rating.objects.visible_to(person).filter(pk__in=ids)
        return ratings.select_related("inspection__site").order_by("inspection__site__from_m", "pk")

    return act(
        request,
        lambda: proposals.order_repairs(person, list(chosen()[: proposals.MOST_FINDINGS + 1])),
        back=f"{reverse('finding-list')}?{request.GET.urlencode()}",
    )


def dam_list(request: HttpRequest) -> HttpResponse:
    filters = DamFilter(request.GET, dams.standing_dams(person_of(request)), request=request)
    if wants_export(request):
        return export_list(request, "dams", dams.states_of(filters.qs), DAM_COLUMNS)
    page = page_of(request, filters.qs)
    context = {"form": filters.form, "page": page, "states": dams.states_of(page)}
    return render(request, "maintenance/dam_list.html", context)


def _find_dam(request: HttpRequest, uuid: UUID, role: Role) -> Countermeasure:
    dam: Countermeasure = visible(request, Countermeasure.objects, uuid=uuid, kind__in=DAM_KINDS)
    require(person_of(request), role, dam.site.office)
    return dam


def _dam_form(request: HttpRequest, dam: Countermeasure, form: Any, save: Any) -> HttpResponse:
    return form_page(
        request,
        form,
        lambda filled: save(person_of(request), filled.instance).countermeasure,
        title=f"{dam.site}: {dam}",
        cancel=dam.get_absolute_url(),
    )


def edit_dam(request: HttpRequest, uuid: UUID) -> HttpResponse:
    dam = _find_dam(request, uuid, Role.ENGINEER)
    form = DamForm(instance=dams.state_of(dam).dam, **posted(request))
    return _dam_form(request, dam, form, dam_services.save_dam)


def record_fill(request: HttpRequest, uuid: UUID) -> HttpResponse:
    dam = _find_dam(request, uuid, Role.INSPECTOR)
    fill = DamFill(countermeasure=dam, date=dam.site.office.regional.today())
    form = FillForm(instance=fill, **posted(request))
    return _dam_form(request, dam, form, dam_services.record_fill)


@require_POST
def delete_fill(request: HttpRequest, uuid: UUID) -> HttpResponse:
    fill = visible(request, DamFill.objects, uuid=uuid)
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
