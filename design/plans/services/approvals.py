"""Signing a plan, and choosing which approved plan is a site's current one."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import save_as
from common.locks import version_of
from design.calculations.services import require_in_use
from design.models import CostSettings, Plan, PlanLine, Recheck, Sanction
from design.plans.models import Approval, Finding, Status
from design.plans.review import Review
from design.rates.pricing import set_total
from inspections.notices.services import NoticeText, notify, staff
from inventory.choices import Role
from inventory.models import Person
from inventory.sites.snapshots import Signer
from inventory.writing import Changes, editing, lock_as

MOST_ALTERNATIVES = 7


def needs_second_approval(plan: Plan) -> bool:
    limit = CostSettings.of(plan.office).second_approval_above
    return limit is not None and plan.total > limit


@transaction.atomic
def approve_plan(
    actor: Person | None,
    plan: Plan,
    *,
    reason: str = "",
    seen_total: Decimal | None = None,
    as_alternative: bool = False,
) -> Plan:
    """Sign a plan. The first signature freezes it, and the last makes it the current one.

    `reason` says why doubts are accepted. `seen_total` is what the signer was shown.
    `as_alternative`, at the last signature, sets it beside the current plan, if there is one.
    """
    lock_as(actor, plan, Role.MANAGER)
    if plan.is_approved:
        raise ConflictError(_("This plan is approved already."), code="signed")
    require_in_use(plan.site)
    if seen_total is not None and seen_total != plan.total:
        raise ConflictError(_("The total has changed since you opened the plan. Look at it again."))
    is_last = not (plan.is_draft and needs_second_approval(plan))
    if plan.is_draft:
        _require_priced(plan)
    elif actor is not None and actor.pk == plan.first_approver_id:
        raise ValidationError(_("The second approval must come from another manager."))
    findings = Review.of(plan).in_full()
    _take_reason(plan, findings, reason.strip())
    if plan.is_draft:
        plan.first_approver, plan.sent_back_reason = actor, ""
    today, signed = plan.office.regional.today(), plan.signed
    approvals = [*signed.approvals, Approval(signer=Signer.of(actor, plan.office), on=today)]
    signed = signed.model_copy(update={"approvals": approvals, "findings": findings})
    plan.signed_data = signed.model_dump(mode="json")
    if not is_last:
        plan.status = Status.AWAITING_SECOND
        return save_as(plan, actor)
    plan.status, plan.approved_on = Status.APPROVED, today
    if as_alternative and (current := _current_beside(plan)):
        return _set_beside(actor, plan, current)
    return _take_over(actor, plan)


def _require_priced(plan: Plan) -> None:
    lines = list(PlanLine.objects.filter(plan=plan))
    if not lines:
        raise ValidationError(_("The estimate has no lines yet."))
    if unpriced := [line.shown_work for line in lines if line.unit_price is None]:
        raise ValidationError(
            _("These have no price yet: %(works)s.") % {"works": "; ".join(unpriced)}
        )


def unexplained(plan: Plan, findings: list[Finding]) -> list[Finding]:
    """List the doubts that need a reason: those that no earlier signer has given one for."""
    explained = {(each.calculation, each.verdict) for each in plan.signed.findings or []}
    return [f for f in findings if f.is_doubt and (f.calculation, f.verdict) not in explained]


def _take_reason(plan: Plan, findings: list[Finding], reason: str) -> None:
    if doubts := unexplained(plan, findings):
        if not reason:
            message = _(
                "%(names)s fails a check, is incomplete or is out of date. "
                "Say why the plan is approved all the same."
            )
            names = ", ".join(each.name for each in doubts)
            raise ValidationError({"reason": message % {"names": names}})
        plan.failing_reason = " · ".join(filter(None, [plan.failing_reason, reason]))


def _current_beside(plan: Plan) -> Plan | None:
    return Plan.objects.current().filter(site_id=plan.site_id).exclude(pk=plan.pk).first()


def _set_beside(actor: Person | None, plan: Plan, current: Plan) -> Plan:
    if current.alternatives.count() >= MOST_ALTERNATIVES:
        message = _("A plan can have %(most)d alternatives. Withdraw one first.")
        raise ValidationError(message % {"most": MOST_ALTERNATIVES})
    plan.alternative_to = current
    return save_as(plan, actor)


def _take_over(actor: Person | None, plan: Plan, reason: str = "") -> Plan:
    """Make a plan the current one, with the former's alternatives.

    An alternative changes places with the former. Any other plan replaces it.
    """
    if former := _current_beside(plan):
        replaced = _("Replaced by “%(title)s”") % {"title": plan}
        for other in former.alternatives.exclude(pk=plan.pk):
            other.alternative_to = plan
            save_as(other, actor)
        former.is_current = False
        former.alternative_to = plan if plan.alternative_to_id == former.pk else None
        save_as(former, actor, replaced)
    plan.is_current, plan.alternative_to = True, None
    return save_as(plan, actor, reason)


@transaction.atomic
def send_back(actor: Person | None, plan: Plan, reason: str) -> Plan:
    """Refuse the second approval. The plan is a draft again, at the office's present add-ons."""
    lock_as(actor, plan, Role.MANAGER)
    if plan.status != Status.AWAITING_SECOND:
        raise ConflictError(_("Only a plan that awaits its second approval can be sent back."))
    told = staff(plan.office).filter(pk__in=[plan.planner_id or 0, plan.first_approver_id or 0])

    def say() -> NoticeText:
        title = _("%(site)s: the plan “%(title)s” was sent back")
        return NoticeText(title % {"site": plan.site.label, "title": plan}, reason)

    key = f"plan-sent-back:{plan.uuid}:{version_of(plan)}"
    notify(plan.office, told, key, say, link=plan.get_absolute_url())
    Recheck.objects.filter(plan=plan).delete()
    plan.status, plan.failing_reason, plan.sent_back_reason = Status.DRAFT, "", reason
    plan.first_approver = plan.signed_data = None
    plan.designs.update(signed_from_m=None)
    set_total(plan, CostSettings.of(plan.office).add_ons)
    return save_as(plan, actor, reason)


@transaction.atomic
def make_current(actor: Person | None, plan: Plan, reason: str = "") -> Plan:
    lock_as(actor, plan, Role.MANAGER)
    if not plan.is_approved:
        raise ConflictError(_("Only an approved plan can be the current one."))
    require_in_use(plan.site)
    return _take_over(actor, plan, reason)


@transaction.atomic
def set_alternative(actor: Person | None, plan: Plan, *, is_alternative: bool) -> Plan:
    """Let programmes choose an approved plan in place of the current one, or stop that."""
    lock_as(actor, plan, Role.MANAGER)
    if is_alternative == plan.is_alternative:
        return plan
    if not is_alternative:
        plan.alternative_to = None
        return save_as(plan, actor)
    current = _current_beside(plan)
    if not plan.is_approved or current is None:
        message = _("An alternative is an approved plan, at a site whose current plan is another.")
        raise ConflictError(message)
    require_in_use(plan.site)
    return _set_beside(actor, plan, current)


@transaction.atomic
def set_aside(actor: Person | None, plan: Plan, reason: str) -> Plan:
    """Leave the site with no current plan, as when its works are done or no longer wanted."""
    lock_as(actor, plan, Role.MANAGER)
    if not plan.is_current:
        raise ConflictError(_("This is not the site’s current plan."))
    plan.is_current = False
    return save_as(plan, actor, reason)


@transaction.atomic
def record_sanction(actor: Person | None, plan: Plan, changes: Changes) -> Sanction:
    """Record or correct the number and date under which a plan was sanctioned."""
    lock_as(actor, plan, Role.ENGINEER)
    if not plan.is_approved:
        raise ConflictError(_("Only an approved plan can be sanctioned."))
    sanction = Sanction.of(plan)
    with editing(actor, sanction, Role.ENGINEER, changes):
        if sanction.date > plan.office.regional.today():
            raise ValidationError(
                {"date": _("This is in the future. Check the date and the time.")}
            )
    return sanction
