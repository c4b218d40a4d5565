"""Signing a plan, and choosing which approved plan is a site's current one."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import save_as
from design.models import Calculation, CostSettings, Plan, PlanLine
from design.plans.models import Approval, Status
from design.rates.pricing import set_total
from inventory.choices import Role
from inventory.models import Person
from inventory.sites.snapshots import Signer
from inventory.writing import lock_as


def failing_designs(plan: Plan) -> list[str]:
    failing = Calculation.objects.filter(uses__plan=plan, passes=False)
    return list(failing.values_list("name", flat=True).distinct())


def needs_second_approval(plan: Plan) -> bool:
    limit = CostSettings.of(plan.office).second_approval_above
    return limit is not None and plan.total > limit


@transaction.atomic
def approve_plan(
    actor: Person | None, plan: Plan, *, reason: str = "", seen_total: Decimal | None = None
) -> Plan:
    """Sign a plan. The first signature freezes it, and the last makes it the current one.

    `reason` says why a failing design is accepted. `seen_total` is what the signer was shown.
    """
    lock_as(actor, plan, Role.MANAGER)
    if plan.is_approved:
        raise ConflictError(_("This plan is approved already."), code="signed")
    if seen_total is not None and seen_total != plan.total:
        raise ConflictError(_("The total has changed since you opened the plan. Look at it again."))
    is_last = not (plan.is_draft and needs_second_approval(plan))
    if plan.is_draft:
        _check_complete(plan, reason.strip())
        plan.first_approver = actor
    elif actor is not None and actor.pk == plan.first_approver_id:
        raise ValidationError(_("The second approval must come from another manager."))
    today, signed = plan.office.regional.today(), plan.signed
    approvals = [*signed.approvals, Approval(signer=Signer.of(actor, plan.office), on=today)]
    plan.signed_data = signed.model_copy(update={"approvals": approvals}).model_dump(mode="json")
    if not is_last:
        plan.status = Status.AWAITING_SECOND
        return save_as(plan, actor)
    _step_down_others(actor, plan)
    plan.status, plan.approved_on, plan.is_current = Status.APPROVED, today, True
    return save_as(plan, actor)


def _check_complete(plan: Plan, reason: str) -> None:
    lines = list(PlanLine.objects.filter(plan=plan))
    if not lines:
        raise ValidationError(_("The estimate has no lines yet."))
    if unpriced := [line.work for line in lines if line.unit_price is None]:
        raise ValidationError(
            _("These have no price yet: %(works)s.") % {"works": "; ".join(unpriced)}
        )
    if failing := failing_designs(plan):
        if not reason:
            message = _("%(names)s fails a check. Say why the plan is approved all the same.")
            raise ValidationError({"reason": message % {"names": ", ".join(failing)}})
        plan.failing_reason = reason


def _step_down_others(actor: Person | None, plan: Plan) -> None:
    for other in Plan.objects.current().filter(site_id=plan.site_id).exclude(pk=plan.pk):
        other.is_current = False
        save_as(other, actor, _("Replaced by “%(title)s”") % {"title": plan})


@transaction.atomic
def send_back(actor: Person | None, plan: Plan, reason: str) -> Plan:
    """Refuse the second approval. The plan is a draft again, at the office's present add-ons."""
    lock_as(actor, plan, Role.MANAGER)
    if plan.status != Status.AWAITING_SECOND:
        raise ConflictError(_("Only a plan that awaits its second approval can be sent back."))
    plan.status, plan.failing_reason = Status.DRAFT, ""
    plan.first_approver = plan.signed_data = None
    plan.designs.update(signed_from_m=None)
    set_total(plan, CostSettings.of(plan.office).add_ons)
    return save_as(plan, actor, reason)


@transaction.atomic
def make_current(actor: Person | None, plan: Plan) -> Plan:
    lock_as(actor, plan, Role.MANAGER)
    if not plan.is_approved:
        raise ConflictError(_("Only an approved plan can be the current one."))
    _step_down_others(actor, plan)
    plan.is_current = True
    return save_as(plan, actor)


@transaction.atomic
def set_aside(actor: Person | None, plan: Plan, reason: str) -> Plan:
    """Leave the site with no current plan, as when its works are done or no longer wanted."""
    lock_as(actor, plan, Role.MANAGER)
    if not plan.is_current:
        raise ConflictError(_("This is not the site’s current plan."))
    plan.is_current = False
    return save_as(plan, actor, reason)
