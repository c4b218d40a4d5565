"""What an order may do only with a reason, which then prints."""

from collections.abc import Iterable
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.history import save_as
from common.wiring import wiring
from inventory.models import Person
from maintenance.models import ContractSettings, Justification, WorkOrder
from maintenance.works.choices import WorkKind
from maintenance.works.models.reasons import Matter


def _past(order: WorkOrder, matter: Matter, figure: Decimal, limit: Decimal) -> list[Justification]:
    """Ask again only when the figure has grown past the one that has its reason."""
    given = order.justifications.filter(matter=matter, figure__gte=figure).exclude(reason="")
    return [] if given else [Justification(order=order, matter=matter, figure=figure, limit=limit)]


def overrun(order: WorkOrder, cost: Decimal) -> list[Justification]:
    estimate = order.ordered_estimate or order.estimated_cost
    share = ContractSettings.of(order.office).overrun_percent
    if not estimate or cost <= estimate * (100 + share) / 100:
        return []
    return _past(order, Matter.OVERRUN, cost, estimate)


def beyond_programme(order: WorkOrder, cost: Decimal) -> list[Justification]:
    is_programmed = order.plan_id or order.kind == WorkKind.REHABILITATION
    money = wiring().PROGRAMME_MONEY(order) if is_programmed else None
    if money is None:
        return []
    others = WorkOrder.objects.rehabilitation().exclude(pk=order.pk).exclude(site=None)
    others = others.filter(site=order.site_id, fiscal_year=order.fiscal_year)
    taken = sum((each.committed for each in others), cost)
    return _past(order, Matter.PROGRAMME, taken, money) if taken > money else []


def at_cost(order: WorkOrder, cost: Decimal) -> list[Justification]:
    return [*overrun(order, cost), *beyond_programme(order, cost)]


def to_verify(order: WorkOrder) -> list[Justification]:
    """List what verifying needs a reason for. A routine order closes on its one figure."""
    if order.kind == WorkKind.ROUTINE and not (order.plan_id or order.has_contract):
        return []
    found = at_cost(order, order.final_cost or Decimal(0))
    done = list(order.items.exclude(quantity=None).values_list("done_quantity", flat=True))
    if lacking := done.count(None):
        counts = {"figure": Decimal(lacking), "limit": Decimal(len(done))}
        found.append(Justification(order=order, matter=Matter.UNMEASURED, **counts))
    return found


def justify(actor: Person | None, needs: Iterable[Justification], reason: str | None) -> None:
    """Record the reason for each of `needs`, or refuse and say what they are.

    None is from a program that was written before reasons were asked. Unless there is a contract
    it goes through, and the order prints that no reason was given.
    """
    needs = list(needs)
    if not needs:
        return
    order, text = needs[0].order, (reason or "").strip()
    if not text and (reason is not None or order.has_contract):
        raise ValidationError({"reason": " ".join([*map(str, needs), _("Say why.")])})
    for each in needs:
        each.reason, each.given_by = text, str(actor or "")
        each.given_on = order.office.regional.today()
        save_as(each, actor)
