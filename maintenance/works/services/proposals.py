"""Work orders that are made in one step from findings and full dams."""

from collections.abc import Sequence
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.errors import ConflictError
from common.locks import lock_offices
from inspections.models import Inspection, Rating
from inventory.access import require
from inventory.choices import Role
from inventory.models import Countermeasure, Person, Site
from inventory.stations import stretch_text
from inventory.writing import lock_as
from maintenance.models import MaintenanceRules, WorkItem, WorkOrder
from maintenance.works import dams, findings, repairs
from maintenance.works.services.orders import propose

MOST_FINDINGS = 500


def _item(site: Site, part: str, repair: repairs.Repair) -> WorkItem:
    return WorkItem(
        site=site, part=part, repair=repair.key, work=str(repair.text), unit=repair.unit
    )


def _propose_routine(actor: Person | None, title: str, items: Sequence[WorkItem]) -> WorkOrder:
    """Propose an order for the one site of `items`, or else for the stretch that holds them."""
    sites = list({item.site for item in items if item.site})
    office = sites[0].office
    days = timedelta(days=MaintenanceRules.of(office).repair_days)
    order = WorkOrder(road=sites[0].road, title=title[:200], due=office.regional.today() + days)
    order.site = sites[0] if len(sites) == 1 else None
    order.from_m, order.until_m = min(s.from_m for s in sites), max(s.until_m for s in sites)
    return propose(actor, order, items)


def _items_for(rating: Rating) -> list[WorkItem]:
    site, items = rating.inspection.site, []
    for repair in repairs.suggest(rating.kind, rating.answers):
        item = _item(site, rating.part, repair)
        if repair.key == repairs.REMOVE_DEPOSIT and rating.countermeasure:
            state = dams.state_of(rating.countermeasure)
            if state.open_order or state.is_far:
                continue
            item.quantity = state.volume_m3
        items.append(item)
    return items or [_item(site, rating.part, repairs.REPAIRS["assess"])]


@transaction.atomic
def order_repairs(actor: Person | None, ratings: Sequence[Rating]) -> WorkOrder:
    """Propose one routine order with the suggested repairs of the `ratings` that have none."""
    if not ratings:
        raise ValidationError(_("Choose at least one finding."))
    if len(ratings) > MOST_FINDINGS:
        message = _("One work order takes up to %(most)d findings. Choose a shorter stretch.")
        raise ValidationError(message % {"most": MOST_FINDINGS})
    if len({rating.inspection.site.road_id for rating in ratings}) > 1:
        raise ValidationError(_("A work order is for one road. Choose the road first."))
    office = ratings[0].inspection.office
    require(actor, Role.ENGINEER, office)
    lock_offices([office])
    handed_in = Rating.objects.filter(
        pk__in=[rating.pk for rating in ratings], inspection__in=Inspection.objects.counting()
    )
    waiting = set(findings.with_no_order(handed_in).values_list("pk", flat=True))
    ratings = [rating for rating in ratings if rating.pk in waiting]
    if not ratings:
        message = _("These findings have a work order already, or their visit no longer stands.")
        raise ConflictError(message, code="ordered")
    sites = {rating.inspection.site for rating in ratings}
    if len(sites) == 1:
        title = _("Repair: %(parts)s") % {"parts": ", ".join(map(str, ratings))}
    else:
        stretch = stretch_text(min(s.from_m for s in sites), max(s.until_m for s in sites))
        title = ngettext(
            "Repairs at %(count)d site, %(stretch)s",
            "Repairs at %(count)d sites, %(stretch)s",
            len(sites),
        ) % {"count": len(sites), "stretch": stretch}
    return _propose_routine(
        actor, title, [item for rating in ratings for item in _items_for(rating)]
    )


@transaction.atomic
def order_removal(actor: Person | None, countermeasure: Countermeasure) -> WorkOrder:
    """Propose that a dam be emptied. A repeat returns the order that is open."""
    lock_as(actor, countermeasure, Role.ENGINEER)
    state = dams.state_of(countermeasure)
    if state.open_order:
        return state.open_order
    if state.latest is None:
        raise ValidationError(_("Record how full it is first."))
    item = _item(
        countermeasure.site, countermeasure.part.key, repairs.REPAIRS[repairs.REMOVE_DEPOSIT]
    )
    item.quantity = state.volume_m3
    return _propose_routine(
        actor, _("Remove the deposit: %(dam)s") % {"dam": countermeasure}, [item]
    )
