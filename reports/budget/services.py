"""Saving, approving and carrying out a programme. The solver runs outside any transaction."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, Sum
from django.http import QueryDict
from django.utils.translation import gettext as _

from common import jobs
from common.calendars import fiscal_year_text
from common.errors import ConflictError
from common.history import delete_as
from common.jobs.models import Job
from common.money import round_money
from design.models import Plan
from design.plans.services.approvals import make_current
from design.rates.models import this_fiscal_year
from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.loading.kinds import Scope
from inventory.loading.running import read_options
from inventory.models import Office, Person, Road
from inventory.sites.snapshots import Signer
from inventory.writing import Changes, editing, lock_as
from maintenance.models import WorkOrder
from maintenance.works.services.orders import WHOLE_PLAN, order_plan
from reports.budget.allocating import allocate, replaced_by
from reports.budget.funding import unbuilt_plans
from reports.budget.needs import read_needs
from reports.budget.options import ProgrammeOptions, terms_of
from reports.budget.outcome import Terms
from reports.budget.planning import work_out
from reports.models import Allocation, PlanRule, Programme, RiskSettings
from reports.rendering.options import checked_fiscal_year, office_of, road_of

MOST_PLANS_AT_ONCE = 2000  # More are worked out in a job.

MOST_ORDERS_AT_ONCE = 100


def _work_out(office: Office, road: Road | None, terms: Terms) -> Changes:
    summary, lists = work_out(read_needs(office, road, terms.first_year), terms)
    return {
        "summary_data": summary.model_dump(mode="json"),
        "lists_data": lists.model_dump(mode="json"),
        "first_year": terms.first_year,
        "last_year": terms.last_year,
    }


def save_scenario(
    actor: Person | None, office: Office, road: Road | None, name: str, terms: Terms
) -> Programme:
    require(actor, Role.ENGINEER, office)
    programme = Programme(office=office, road=road, name=name, made_by=actor)
    return writing.save(actor, programme, Role.ENGINEER, _work_out(office, road, terms))


def save_or_queue(actor: Person, given: QueryDict) -> Programme | Job:
    """Save a scenario, in a job if long. `given` holds `name`, `office` and the options."""
    options = read_options(ProgrammeOptions, given)
    scope = Scope(actor, given.get("office") or "", options)
    office, road = office_of(scope), road_of(scope)
    require(actor, Role.ENGINEER, office)
    if not options["budget"]:
        raise ValidationError({"budget": _("Give a budget for at least one year.")})
    name, terms = given.get("name", "").strip(), terms_of(office, options)
    Programme(name=name).clean_fields(exclude={f.name for f in Programme._meta.fields} - {"name"})
    if not _is_long(office):
        return save_scenario(actor, office, road, name, terms)
    arguments = {"office": office.pk, "road": road and road.pk, "name": name}
    return jobs.enqueue(SAVE_JOB, actor, name, arguments | {"terms": terms.model_dump(mode="json")})


def _is_long(office: Office) -> bool:
    plans = Plan.objects.current() | Plan.objects.alternatives()
    return plans.filter(site__road__office=office).count() > MOST_PLANS_AT_ONCE


def _require_scenario(programme: Programme) -> None:
    if not programme.is_scenario:
        raise ConflictError(_("This programme was approved, and never changes."), code="frozen")


def work_out_again(actor: Person | None, programme: Programme) -> Programme:
    """Work a scenario out with the same budget, from the register as it stands now."""
    require(actor, Role.ENGINEER, programme.office)
    _require_scenario(programme)
    changes = _work_out(programme.office, programme.road, programme.summary.terms)
    with editing(actor, programme, Role.ENGINEER, changes):
        _require_scenario(programme)
        programme.version += 1
    return programme


@transaction.atomic
def delete_scenario(actor: Person | None, programme: Programme) -> None:
    lock_as(actor, programme, Role.ENGINEER)
    _require_scenario(programme)
    delete_as(programme, actor)


def is_out_of_date(programme: Programme) -> bool:
    summary = programme.summary
    if summary.assumptions != RiskSettings.of(programme.office).assumptions:
        return True
    needs = read_needs(programme.office, programme.road, programme.first_year)
    return needs.digest(summary.terms) != summary.basis


@transaction.atomic
def approve(actor: Person | None, programme: Programme, *, version: int | None = None) -> Programme:
    """Freeze it, in place of any that starts in its years. `version` is what the manager saw."""
    lock_as(actor, programme, Role.MANAGER)
    _require_scenario(programme)
    office = programme.office
    if version not in (None, programme.version):
        raise ConflictError(
            _("It has been worked out again since you opened it. Look at it again.")
        )
    if programme.first_year < this_fiscal_year(office):
        raise ValidationError(_("Its first fiscal year is over. Start a scenario from this one."))
    if is_out_of_date(programme):
        message = _(
            "Ranks, plans, work orders or assumptions have changed. Work it out again first."
        )
        raise ConflictError(message, code="out_of_date")
    rivals = replaced_by(programme)
    _adopt_alternatives(actor, programme)
    allocate(programme)
    for rival in rivals:
        reason = _("Replaced by “%(title)s”") % {"title": programme}
        writing.save(actor, rival, Role.MANAGER, {"status": Programme.Status.REPLACED}, reason)
    signer = Signer.of(actor, office)
    approval = {
        "status": Programme.Status.APPROVED,
        "approved_by": ", ".join(filter(None, [signer.name, signer.post])),
        "approved_on": office.regional.today(),
        "last_order": office.work_orders.aggregate(last=Max("number"))["last"] or 0,
    }
    return writing.save(actor, programme, Role.MANAGER, approval)


def _adopt_alternatives(actor: Person | None, programme: Programme) -> None:
    """Make each funded alternative its site's current plan, which the money then follows."""
    funded = {line.plan_id for line in programme.lists.lines if line.start is not None}
    offered = Plan.objects.alternatives().filter(site__road__office=programme.office)
    reason = _("Chosen by “%(title)s”") % {"title": programme}
    for key in sorted(funded.intersection(offered.values_list("pk", flat=True))):
        make_current(actor, Plan.objects.get(pk=key), reason[:100])


def lacking_orders(programme: Programme) -> list[tuple[Plan, dict[str, Any]]]:
    """List the plans whose money of this fiscal year waits, with what `order_plan` takes.

    Each is its site's present plan, and the amount follows a revised total.
    """
    year = this_fiscal_year(programme.office)
    waiting = Allocation.objects.waiting(year).filter(programme=programme, fiscal_year=year)
    sites = waiting.filter(site__retired_on=None).values("site")
    plans = {
        plan.site_id: plan for plan in unbuilt_plans().filter(site__in=sites).select_related("site")
    }
    orders = WorkOrder.objects.under_way().filter(office=programme.office).order_by()
    taken = dict(orders.values_list("site").annotate(Sum("plan_share")))
    lacking = []
    for site, share, amount, total in waiting.values_list("site", "share", "amount", "plan__total"):
        left = 1 - taken.get(site, Decimal(0))
        if (plan := plans.get(site)) and left > 1 - WHOLE_PLAN:
            amount = amount * plan.total / total if total else plan.total * share
            if share - left > 1 - WHOLE_PLAN:  # Part of it was ordered in another year.
                amount *= left / share
            lacking.append((plan, {"amount": round_money(amount), "share": share}))
    return lacking


def order_this_year(
    actor: Person | None,
    programme: Programme,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[WorkOrder]:
    """Propose a work order for each plan of this fiscal year. A repeat adds only what lacks."""
    require(actor, Role.ENGINEER, programme.office)
    if programme.status != Programme.Status.APPROVED:
        raise ConflictError(_("Only an approved programme makes work orders."))
    lacking, orders = lacking_orders(programme), []
    for done, (plan, amounts) in enumerate(lacking):
        if not done % 50:
            progress(done, len(lacking))
        orders.append(order_plan(actor, plan, **amounts))
    return orders


def order_or_queue(actor: Person, programme: Programme) -> list[WorkOrder] | Job:
    require(actor, Role.ENGINEER, programme.office)
    if len(lacking_orders(programme)) <= MOST_ORDERS_AT_ONCE:
        return order_this_year(actor, programme)
    year = fiscal_year_text(this_fiscal_year(programme.office), programme.office.regional)
    title = _("Work orders of %(year)s") % {"year": year}
    return jobs.enqueue(ORDER_JOB, actor, title, {"programme": programme.pk})


def _save_job(job: Job) -> jobs.Result:
    given = job.arguments
    office, road = Office.objects.get(pk=given["office"]), Road.objects.filter(pk=given["road"])
    earlier = office.programmes.filter(made_by=job.owner, name=given["name"]).only("uuid")
    since = Programme.history.filter(history_type="+", history_date__gte=job.created_at)
    saved = earlier.filter(pk__in=since.values("id")).first() if job.attempts > 1 else None
    job.report(_("Choosing the plans"))
    terms = Terms.model_validate(given["terms"])
    saved = saved or save_scenario(job.owner, office, road.first(), given["name"], terms)
    return jobs.Link(saved.get_absolute_url())


def _order_job(job: Job) -> jobs.Result:
    programme = Programme.objects.get(pk=job.arguments["programme"])
    order_this_year(job.owner, programme, lambda *far: job.report(_("Making work orders"), *far))
    return jobs.Link(programme.get_absolute_url())


SAVE_JOB = jobs.Kind("save-programme", _save_job)

ORDER_JOB = jobs.Kind("order-programme", _order_job)


@transaction.atomic
def save_rule(actor: Person | None, plan: Plan, changes: Changes) -> PlanRule:
    """Pin, exclude or spread a site's current plan."""
    lock_as(actor, plan, Role.MANAGER)
    if not plan.is_current:
        raise ValidationError(_("Only a site’s current plan can be in a programme."))
    rule = PlanRule.of(plan)
    with editing(actor, rule, Role.MANAGER, changes):
        checked_fiscal_year(plan.office, rule.fiscal_year)
    return rule
