"""Pages of findings that wait for a repair."""

from typing import Any

from django.core.exceptions import BadRequest, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, page_of
from inspections.models import Rating
from inventory.access import person_of, require_anywhere
from inventory.choices import Role
from maintenance.works import findings
from maintenance.works.filters import FindingFilter
from maintenance.works.services import proposals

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
    """Order repairs of the ratings that the form names, or of `all` that the filters show."""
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
