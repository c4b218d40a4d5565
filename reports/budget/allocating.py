"""What approving a programme gives to sites, and takes from other programmes."""

from collections.abc import Iterator
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from common.history import BATCH_SIZE
from design.models import Plan
from design.rates.dimensions import FOUR_PLACES
from design.rates.models import this_fiscal_year
from reports.models import Allocation, Programme


def replaced_by(programme: Programme) -> list[Programme]:
    """List the programmes that start within its years. Refuse if one is wider than it."""
    rivals = Programme.objects.in_brief().in_force().filter(office=programme.office)
    rivals = rivals.filter(first_year__range=(programme.first_year, programme.last_year))
    if programme.road and (wider := rivals.filter(road=None).first()):
        message = _(
            "“%(name)s” is approved for all roads in these years, and covers this road. Revise "
            "that programme instead."
        )
        raise ValidationError(message % {"name": wider})
    return list(rivals.filter(road=programme.road) if programme.road else rivals)


def _taken_over(programme: Programme) -> QuerySet[Allocation]:
    others = Allocation.objects.filter(programme__office=programme.office, is_withdrawn=False)
    years = Q(fiscal_year__range=(programme.first_year, programme.last_year))
    others = others.filter(years | Q(programme__in=replaced_by(programme)))
    return others.filter(site__road=programme.road) if programme.road else others


def _allocations(programme: Programme) -> Iterator[Allocation]:
    plans = Plan.objects.current() | Plan.objects.alternatives()
    plans = plans.filter(site__road__office=programme.office).order_by()
    facts = {pk: (site, total) for pk, site, total in plans.values_list("pk", "site", "total")}
    for index, line, cost, _benefit in programme.lists.spending():
        if line.plan_id in facts:
            site, total = facts[line.plan_id]
            share = cost / total if total else Decimal(1) / len(line.costs)
            yield Allocation(
                programme=programme,
                site_id=site,
                plan_id=line.plan_id,
                fiscal_year=programme.first_year + index,
                share=share.quantize(FOUR_PLACES),
                amount=programme.summary.years[index].at_its_prices(cost),
            )


def sites_dropped_by(programme: Programme) -> int:
    """Count the sites that have money now, and would lose it by this programme's approval."""
    waiting = Allocation.objects.waiting(this_fiscal_year(programme.office))
    losing = set(waiting.filter(pk__in=_taken_over(programme)).values_list("site", flat=True))
    return len(losing - {each.site_id for each in _allocations(programme)}) if losing else 0


def allocate(programme: Programme) -> None:
    """Give a programme's money to its sites, in place of what they had from its first year on."""
    _taken_over(programme).update(is_withdrawn=True)
    Allocation.objects.bulk_create(_allocations(programme), BATCH_SIZE)
    later = Allocation.objects.filter(fiscal_year__gt=programme.last_year)
    later.filter(site__in=programme.allocations.values("site")).update(is_withdrawn=True)
