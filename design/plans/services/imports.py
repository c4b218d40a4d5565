"""Estimates that were approved elsewhere. They are checked one by one, then saved together."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import BATCH_SIZE, save_many_as
from design.models import CostSettings, Plan, PlanLine
from design.plans.models import Signed, Status
from design.plans.services.plans import MAX_LINES
from design.rates.add_ons import AddOn
from design.rates.models import this_fiscal_year
from design.rates.pricing import add_up
from inventory.access import require
from inventory.choices import Role
from inventory.loading.kinds import Outcome
from inventory.models import Person, Road, Site
from inventory.sites.snapshots import Heading


def imported_line(work: str, unit: str, quantity: Decimal, unit_price: Decimal) -> PlanLine:
    line = PlanLine(
        work=work, unit=unit, quantity=quantity, unit_price=unit_price, has_own_price=True
    )
    line.clean_fields(exclude=["plan", "design"])
    return line


def _content(lines: Iterable[PlanLine]) -> list[tuple[str, str, Decimal, Decimal]]:
    return sorted((e.work, e.unit, e.quantity, e.unit_price or Decimal(0)) for e in lines)


class PlanImport:
    """At most one estimate for each site of `roads`. `add` and `add_lump_sum` write nothing.

    An estimate that the site has already changes nothing. Another becomes an approved plan, and
    the current one unless that was signed here: `kept_aside` lists those sites.
    """

    def __init__(self, actor: Person | None, roads: Iterable[Road]) -> None:
        self.actor = actor
        self.kept_aside: list[Site] = []
        self._approved: dict[int, list[Plan]] = defaultdict(list)
        plans = Plan.objects.filter(site__road__in=list(roads), status=Status.APPROVED)
        for plan in plans.prefetch_related("lines").iterator(BATCH_SIZE):
            self._approved[plan.site_id].append(plan)
        self._add_ons: dict[int, list[AddOn]] = {}
        self._new: list[tuple[Plan, Sequence[PlanLine]]] = []
        self.replaced: list[Plan] = []

    def add(self, site: Site, lines: Sequence[PlanLine], *, includes_add_ons: bool) -> Outcome:
        if len(lines) > MAX_LINES:
            raise ValidationError(_("A plan can have %(most)d lines.") % {"most": MAX_LINES})
        plan = Plan(site=site, title=_("Imported estimate"), includes_add_ons=includes_add_ons)
        wanted = includes_add_ons, _content(lines)
        return self._add(
            plan, lines, lambda old: (old.includes_add_ons, _content(old.lines.all())) == wanted
        )

    def add_lump_sum(self, site: Site, cost: Decimal) -> Outcome:
        """Add a whole cost as one line. Any approved plan with that total is the same plan."""
        line = imported_line(_("Rehabilitation"), _("lump sum"), Decimal(1), cost)
        plan = Plan(site=site, title=_("Imported lump sum"), includes_add_ons=True)
        return self._add(plan, [line], lambda old: old.total == cost)

    def _add(
        self, plan: Plan, lines: Sequence[PlanLine], is_same: Callable[[Plan], bool]
    ) -> Outcome:
        site, office = plan.site, plan.office
        require(self.actor, Role.MANAGER, office)
        earlier = self._approved[site.pk]
        if any(map(is_same, earlier)):
            return Outcome.UNCHANGED
        if office.pk not in self._add_ons:
            self._add_ons[office.pk] = CostSettings.of(office).add_ons
        add_up(plan, lines, self._add_ons[office.pk])
        plan.status, plan.is_imported = Status.APPROVED, True
        plan.planned_on = plan.approved_on = office.regional.today()
        plan.fiscal_year = this_fiscal_year(office)
        plan.signed_data = Signed(heading=Heading.of(site)).model_dump(mode="json")
        current = next((each for each in earlier if each.is_current), None)
        plan.is_current = current is None or current.is_imported
        self._new.append((plan, lines))
        if not plan.is_current:
            self.kept_aside.append(site)
        elif current:
            current.is_current = False
            self.replaced.append(current)
            return Outcome.CHANGED
        return Outcome.NEW

    @transaction.atomic
    def save(self, reason: str) -> list[Plan]:
        plans = [plan for plan, _lines in self._new]
        save_many_as(self.replaced, self.actor, reason, fields=["is_current"])
        save_many_as(plans, self.actor, reason)
        for plan, lines in self._new:
            for line in lines:
                line.plan = plan
        PlanLine.objects.bulk_create(
            [line for _plan, lines in self._new for line in lines], BATCH_SIZE
        )
        return plans
