"""How each dam is filling, and whether it should be emptied (section 8.3.4 of the road guide)."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from inventory.models import Countermeasure, Person
from maintenance.models import Dam, DamFill, MaintenanceRules, WorkItem, WorkOrder
from maintenance.works.models.dams import DAM_KINDS
from maintenance.works.repairs import REMOVE_DEPOSIT

DAYS_IN_YEAR = 365.25
SHORTEST_TREND_DAYS = 90
LONGEST_FORECAST_YEARS = 50


class DamVerdict(models.TextChoices):
    UNKNOWN = "unknown", _("Not recorded yet")
    ORDERED = "ordered", _("Has a work order")
    EMPTIED = "emptied", _("Emptied; record it again")
    HAS_ROOM = "has-room", _("Has room")
    LEAVE = "leave", _("Far from the road: leave it")
    NEEDS_DISTANCE = "needs-distance", _("Give its distance from the road")
    EMPTY_IT = "empty-it", _("Empty it")


@dataclass(frozen=True)
class DamState:
    countermeasure: Countermeasure
    dam: Dam
    fills: list[DamFill]  # Oldest first.
    removals: list[WorkOrder]
    rules: MaintenanceRules

    @property
    def latest(self) -> DamFill | None:
        return self.fills[-1] if self.fills else None

    @property
    def distance_m(self) -> Decimal | None:
        if self.dam.distance_m is not None:
            return self.dam.distance_m
        offset = self.countermeasure.site.offset_m
        return None if offset is None else abs(offset)

    @property
    def is_far(self) -> bool:
        return self.distance_m is not None and self.distance_m > self.rules.dam_reach_m

    @property
    def volume_m3(self) -> Decimal | None:
        if self.latest is None or self.dam.capacity_m3 is None:
            return None
        return round(self.dam.capacity_m3 * self.latest.percent / 100, 1)

    @property
    def open_order(self) -> WorkOrder | None:
        return next((order for order in self.removals if order.is_open), None)

    @property
    def emptied_on(self) -> date | None:
        return max((order.done_on for order in self.removals if order.done_on), default=None)

    @cached_property
    def percent_a_year(self) -> float | None:
        """Work out the filling rate over the records since it was last emptied or last fell."""
        run: list[DamFill] = []
        for fill in self.fills:
            if self.emptied_on and fill.date < self.emptied_on:
                continue
            run = [fill] if run and fill.percent < run[-1].percent else [*run, fill]
        if not run or (days := (run[-1].date - run[0].date).days) < SHORTEST_TREND_DAYS:
            return None
        return (run[-1].percent - run[0].percent) * DAYS_IN_YEAR / days

    @property
    def full_on(self) -> date | None:
        if not (self.latest and self.percent_a_year and self.latest.percent < 100):
            return None
        years = (100 - self.latest.percent) / self.percent_a_year
        if years > LONGEST_FORECAST_YEARS:
            return None
        return self.latest.date + timedelta(days=round(years * DAYS_IN_YEAR))

    @property
    def verdict(self) -> DamVerdict:
        if self.open_order:
            return DamVerdict.ORDERED
        if self.latest is None:
            return DamVerdict.UNKNOWN
        if self.latest.percent < self.rules.dam_full_percent:
            return DamVerdict.HAS_ROOM
        if self.emptied_on and self.emptied_on >= self.latest.date:
            return DamVerdict.EMPTIED
        if self.distance_m is None:
            return DamVerdict.NEEDS_DISTANCE
        return DamVerdict.LEAVE if self.is_far else DamVerdict.EMPTY_IT


def standing_dams(person: Person | None) -> models.QuerySet[Countermeasure]:
    rows = Countermeasure.objects.visible_to(person)
    rows = rows.filter(kind__in=DAM_KINDS, removed_on=None, site__retired_on=None)
    rows = rows.select_related("site__road__office").defer("site__road__centre_line")
    return rows.order_by("site__road__code", "site__from_m", "pk")


def states_of(countermeasures: Iterable[Countermeasure]) -> list[DamState]:
    """Read the states of many dams in three queries, and one for each office."""
    rows = list(countermeasures)
    dams = {dam.countermeasure_id: dam for dam in Dam.objects.filter(countermeasure__in=rows)}
    fills, removals = defaultdict(list), defaultdict(list)
    for fill in DamFill.objects.filter(countermeasure__in=rows):
        fills[fill.countermeasure_id].append(fill)
    items = WorkItem.objects.filter(repair=REMOVE_DEPOSIT, site__in={each.site_id for each in rows})
    for item in items.select_related("order"):
        removals[item.site_id, item.part].append(item.order)
    rules = {office: MaintenanceRules.of(office) for office in {each.site.office for each in rows}}
    return [
        DamState(
            each,
            dams.get(each.pk) or Dam(countermeasure_id=each.pk),
            fills[each.pk],
            removals[each.site_id, each.part.key],
            rules[each.site.office],
        )
        for each in rows
    ]


def state_of(countermeasure: Countermeasure) -> DamState:
    return states_of([countermeasure])[0]
