"""Pages for reading and reviewing visits."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common import lanes
from common.errors import ConflictError
from common.locks import lock, version_of
from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, delete_page, form_page, page_of, posted
from common.wiring import render_panels
from inspections.models import Inspection, KeptCopy
from inspections.visits import sheets
from inspections.visits.choices import Status
from inspections.visits.differences import differences
from inspections.visits.filters import VisitFilter
from inspections.visits.forms import RankForm, SendBackForm
from inspections.visits.services import ranks, review, visits
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.sites.finding import find_site

VISIT_COLUMNS: Columns = {
    "road": "site.road.code",
    "s_no": "site.s_no",
    "from": "site.get_from_m_display",
    **{name: name for name in ("date", "status", "condition", "rank", "prepared_by", "checked_by")},
    **{name: name for name in ("description", "evaluation")},
    "latitude": "site.latitude",
    "longitude": "site.longitude",
}


def find_visit(request: HttpRequest, uuid: UUID, role: Role = Role.VIEWER) -> Inspection:
    return find(request, Inspection.objects.with_site(), role, uuid=uuid)


def form_address(visit: Inspection) -> str:
    return f"{reverse('form')}?visit={visit.uuid}"


def visit_list(request: HttpRequest) -> HttpResponse:
    rows = Inspection.objects.visible_to(person_of(request)).with_site()
    filters = VisitFilter(
        request.GET, rows.defer("signed", "plan_sketch", "section_sketch"), request=request
    )
    if wants_export(request):
        return export_list(request, "visits", filters.qs, VISIT_COLUMNS)
    context = {"form": filters.form, "page": page_of(request, filters.qs)}
    return render(request, "inspections/visit_list.html", context)


def _visit_context(request: HttpRequest, visit: Inspection) -> dict[str, Any]:
    person = person_of(request)
    prefetch_related_objects([visit], "ratings", "photos")
    copies = visit.copies.select_related("sent_by", "settled_by").order_by("is_settled", "-pk")
    return sheets.visit_context(visit) | {
        "regional": visit.office.regional,
        "is_own": visit.prepared_by_id == person.pk
        and person.has_role(Role.INSPECTOR, visit.office),
        "may_check": review.may_check(person, visit),
        "outlook": review.outlook(visit) if visit.status == Status.SUBMITTED else None,
        "revision": Inspection.objects.filter(revision_of=visit).first(),
        "copies": [(copy, differences(visit, copy)) for copy in copies],
        "panels": render_panels("visit", request, visit=visit),
    }


def visit_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    visit = find_visit(request, uuid)
    seen = version_of(visit) if visit.status == Status.SUBMITTED else ""
    context = _visit_context(request, visit) | {"form": RankForm(), "seen": seen}
    return render(request, "inspections/visit.html", context)


@require_POST
def check_visit(request: HttpRequest, uuid: UUID) -> HttpResponse:
    """Sign the visit as it was shown. If it has changed since, show it afresh."""
    visit, seen = find_visit(request, uuid, Role.ENGINEER), request.POST.get("seen", "")

    def save(form: RankForm) -> Inspection:
        try:
            with transaction.atomic():
                lock(visit, seen)
                review.check_visit(person_of(request), visit, **form.cleaned_data)
        except ConflictError:
            messages.error(request, str(review.STALE))
        else:
            messages.success(request, _("The visit is checked and signed."))
        return visit

    context = _visit_context(request, visit) | {"seen": seen}
    return form_page(
        request, RankForm(request.POST), save, template="inspections/visit.html", **context
    )


def send_back(request: HttpRequest, uuid: UUID) -> HttpResponse:
    visit = find_visit(request, uuid, Role.ENGINEER)
    return form_page(
        request,
        SendBackForm(**posted(request)),
        lambda form: review.send_back(person_of(request), visit, **form.cleaned_data),
        record=visit,
        title=_("Send the visit of %(site)s back to %(person)s")
        % {"site": visit.site, "person": visit.prepared_by},
        button=_("Send back"),
        cancel=visit.get_absolute_url(),
    )


@require_POST
def revise(request: HttpRequest, uuid: UUID) -> HttpResponse:
    visit = find_visit(request, uuid, Role.INSPECTOR)
    return act(request, lambda: form_address(review.revise(person_of(request), visit)), back=visit)


def delete_draft(request: HttpRequest, uuid: UUID) -> HttpResponse:
    visit = find_visit(request, uuid, Role.INSPECTOR)
    return delete_page(
        request,
        visit,
        visits.delete_draft,
        visit.site,
        title=_("Delete this draft and its photos?"),
    )


@require_POST
def settle_copy(request: HttpRequest, pk: int) -> HttpResponse:
    person = person_of(request)
    copy = find(request, KeptCopy.objects, pk=pk)
    choice = {name: name in request.POST for name in ("adopt", "again")}
    return act(request, lambda: review.settle_copy(person, copy, **choice), back=copy.inspection)


def visit_sheets(request: HttpRequest, uuid: UUID) -> HttpResponse:
    lanes.enter(lanes.PRINTING)
    document = sheets.visit_document(find_visit(request, uuid))
    return document.response(as_page="page" in request.GET)


def set_rank(request: HttpRequest, code: str) -> HttpResponse:
    site = find_site(request, code, Role.ENGINEER)
    initial = {"rank": site.rank, "reason": site.rank_reason} if site.rank_set_on else {}
    return form_page(
        request,
        RankForm(initial=initial, **posted(request)),
        lambda form: ranks.set_rank(person_of(request), site, **form.cleaned_data),
        record=site,
        title=_("Set the rank of %(site)s") % {"site": site},
        intro=_("A rank that you choose holds until the next checked visit."),
        cancel=site.get_absolute_url(),
    )
