"""Listing, showing, printing and signing plans."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common import lanes
from common.errors import ConflictError
from common.pages.forms import ReasonForm
from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, form_page, page_of, posted
from common.wiring import render_panels
from design.models import Plan, PlanLine, Sanction
from design.plans import downloads, sheets
from design.plans.filters import PlanFilter
from design.plans.forms import ApprovalForm, EffectForm, LineForm, SanctionForm
from design.plans.review import Review
from design.plans.services import approvals
from design.plans.services.plans import save_plan
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.sites.finding import find_site

COMPARED = 8
PLAN_COLUMNS: Columns = {
    "road": "site.road.code",
    "s_no": "site.s_no",
    "from": "site.get_from_m_display",
    **{name: name for name in ("title", "status", "is_current", "planned_on", "approved_on")},
    "cost": "total",
    "latitude": "site.latitude",
    "longitude": "site.longitude",
}


def find_plan(request: HttpRequest, uuid: UUID, role: Role = Role.VIEWER) -> Plan:
    return find(request, Plan.objects.with_site(), role, uuid=uuid)


def plan_list(request: HttpRequest) -> HttpResponse:
    plans = Plan.objects.visible_to(person_of(request)).with_site()
    plans = plans.defer("plan_sketch", "section_sketch", "signed_data").order_by("-pk")
    filters = PlanFilter(request.GET, plans, request=request)
    if wants_export(request):
        return export_list(request, "plans", filters.qs, PLAN_COLUMNS)
    page = page_of(request, filters.qs.with_calculations().prefetch_related("designs"))
    context = {"form": filters.form, "page": page, "reviews": list(map(Review.in_list, page))}
    return render(request, "design/plan_list.html", context)


def compare_plans(request: HttpRequest, code: str) -> HttpResponse:
    site = find_site(request, code)
    plans = list(
        site.plans.with_calculations().prefetch_related("lines", "designs__calculation")[:COMPARED]
    )
    rows: dict[tuple[str, str], list[Decimal | None]] = {}
    for column, plan in enumerate(plans):
        for line in sheets.lines_of(plan, plan.designs.all()):
            quantities = rows.setdefault((line.shown_work, line.unit), [None] * len(plans))
            quantities[column] = (quantities[column] or 0) + line.quantity
    context = {"site": site, "plans": plans, "rows": rows.items()}
    context["reviews"] = list(map(Review.in_list, plans))
    context["panels"] = render_panels("plans", request, site=site)
    return render(request, "design/compare_plans.html", context)


def plan_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan, person = find_plan(request, uuid), person_of(request)
    can_edit = plan.is_draft and person.has_role(Role.ENGINEER, plan.office)
    is_own_signature = plan.first_approver_id == person.pk
    review = Review.of(plan)
    context = sheets.plan_context(plan, review.designs) | {
        "review": review,
        "findings": review.in_full(),
        "can_edit": can_edit,
        "can_approve": person.has_role(Role.MANAGER, plan.office)
        and not (plan.is_approved or is_own_signature or plan.site.retired_on),
        "form": LineForm(instance=PlanLine(plan=plan)) if can_edit else None,
        "effect_form": EffectForm(instance=plan) if can_edit and not plan.states_effect else None,
        "has_current": plan.site.plans.current().exists(),
        "has_calculations": any(each.has_quantities for each in review.calculations),
        "has_alternatives": plan.site.plans.exclude(pk=plan.pk).exists(),
        "panels": render_panels("plan", request, plan=plan),
    }
    return render(request, "design/plan.html", context)


def plan_sheet(request: HttpRequest, uuid: UUID) -> HttpResponse:
    lanes.enter(lanes.PRINTING)
    return sheets.plan_document(find_plan(request, uuid)).response(as_page="page" in request.GET)


def plan_workbook(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return downloads.workbook(find_plan(request, uuid))


def approve_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = find_plan(request, uuid, Role.MANAGER)
    findings = Review.of(plan).in_full()
    doubts = approvals.unexplained(plan, findings)
    shown = " ".join(f"{each.calculation}:{each.verdict}" for each in doubts)
    stale = _("The plan has changed since you opened it. Look at it again, then approve it.")

    needs_second = plan.is_draft and approvals.needs_second_approval(plan)
    current = None if needs_second else plan.site.plans.current().first()
    is_unstated = plan.is_draft and not plan.states_effect
    effect = EffectForm(instance=plan, **posted(request)) if is_unstated else None

    def save(form: ApprovalForm) -> Plan:
        if request.POST.get("doubts", shown) != shown:  # A new analysis changes no plan's version.
            raise ConflictError(stale)
        if effect and not effect.is_valid():
            raise ValidationError(_("Check what the works achieve."))
        if effect and "resulting_condition" in effect.changes:
            save_plan(person_of(request), plan, effect.changes)
        return approvals.approve_plan(person_of(request), plan, **form.cleaned_data)

    return form_page(
        request,
        ApprovalForm(plan, current, needs_reason=bool(doubts), **posted(request)),
        save,
        template="design/approve_plan.html",
        record=plan,
        stale=stale,
        title=_("Approve “%(title)s”") % {"title": plan},
        plan=plan,
        findings=findings,
        doubts=shown,
        needs_second=needs_second,
        replaced=current,
        effect_form=effect,
        has_made_up_prices=plan.lines.filter(has_made_up_price=True).exists(),
        button=_("Approve"),
        cancel=plan.get_absolute_url(),
    )


def _with_reason(
    request: HttpRequest, uuid: UUID, do: Callable[..., Plan], title: str, intro: str
) -> HttpResponse:
    plan = find_plan(request, uuid, Role.MANAGER)

    def save(form: Any) -> Plan:
        return do(person_of(request), plan, form.cleaned_data["reason"])

    form, back = ReasonForm(**posted(request)), plan.get_absolute_url()
    heading = f"{plan}: {title}"
    return form_page(request, form, save, title=heading, intro=intro, button=title, cancel=back)


def send_plan_back(request: HttpRequest, uuid: UUID) -> HttpResponse:
    intro = _("The plan loses its first approval and is a draft again.")
    return _with_reason(request, uuid, approvals.send_back, _("Send back"), intro)


def set_plan_aside(request: HttpRequest, uuid: UUID) -> HttpResponse:
    intro = _("The plan is kept, and the site is left with no cost on sheet 4.")
    return _with_reason(request, uuid, approvals.set_aside, _("Set aside"), intro)


@require_POST
def make_plan_current(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = find_plan(request, uuid, Role.MANAGER)
    return act(
        request,
        lambda: approvals.make_current(person_of(request), plan),
        done=_("This is now the site’s current plan."),
        back=plan,
    )


@require_POST
def set_plan_alternative(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan, is_offered = find_plan(request, uuid, Role.MANAGER), "withdraw" not in request.POST
    return act(
        request,
        lambda: approvals.set_alternative(person_of(request), plan, is_alternative=is_offered),
        back=plan,
    )


def record_sanction(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = find_plan(request, uuid, Role.ENGINEER)
    return form_page(
        request,
        SanctionForm(instance=Sanction.of(plan), **posted(request)),
        lambda form: approvals.record_sanction(person_of(request), plan, form.changes).plan,
        title=_("The sanction of “%(title)s”") % {"title": plan},
        cancel=plan.get_absolute_url(),
    )
