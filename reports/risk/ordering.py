"""The order of priority: rank, then annual risk, then road and station."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet, Sum

from design.models import Plan
from design.plans.models import EFFECT_FIELDS
from inventory.choices import Condition, Rank
from inventory.models import Road, Site
from maintenance.models import Incident
from reports import register
from reports.models import RiskSettings, SiteAssumptions
from reports.risk.formulas import Assumptions, Effect, Exposure
from reports.risk.record import read_evidence

_PLACE_OF_RANK = {rank: place for place, rank in enumerate([*Rank.values, ""])}


class Entry(NamedTuple):
    site_id: int
    rank: str
    exposure: Exposure
    paisa: int | None  # The total of its current plan.
    effect: Effect | None  # Of that plan.


def read_entries(sites: QuerySet[Site], settings: RiskSettings) -> list[Entry]:
    """Read the sites to be ordered. By road and station."""
    exposure, effect, evidence = cache(Exposure), cache(Effect), read_evidence(sites, settings)
    rows = register.with_plan(sites).order_by(*register.ALONG_THE_ROAD)
    return [
        Entry(
            pk,
            rank,
            exposure(condition, consequence, aadt, *evidence.get(pk, ())),
            paisa,
            None if paisa is None else effect(*stated),
        )
        for pk, rank, condition, consequence, aadt, paisa, *stated in rows.values_list(
            *("pk", "rank", "condition", "consequence", "road__aadt", "paisa"),
            *(f"plan__{name}" for name in EFFECT_FIELDS),
        )
    ]


def particular_sites(sites: QuerySet[Site]) -> QuerySet[Site]:
    """Keep the sites whose figures differ from those of their `Group`."""
    sources: list[QuerySet[Any]] = [
        Incident.objects.slope_events().filter(site__isnull=False),
        SiteAssumptions.objects.overruling(),
        Plan.objects.stating_effect(),
    ]
    first, *rest = (each.order_by().values("site") for each in sources)
    return sites.filter(pk__in=first.union(*rest))


def precedence(rank: str, annual_risk: Decimal | None) -> tuple[int, Decimal]:
    """Give the key that sorts a site by priority.

    A site whose risk is unknown comes last within its rank.
    """
    return _PLACE_OF_RANK[rank], Decimal(1) if annual_risk is None else -annual_risk


def in_order(entries: Sequence[Entry], assumptions: Assumptions) -> list[Entry]:
    """Sort entries by priority.

    `entries` come by road and station, and keep that order among equals.
    """
    kinds = {(entry.rank, entry.exposure) for entry in entries}
    keys = {kind: precedence(kind[0], assumptions.annual_risk(kind[1])) for kind in kinds}
    places = {key: place for place, key in enumerate(sorted(set(keys.values())))}
    place_of = {kind: places[key] for kind, key in keys.items()}
    return sorted(entries, key=lambda entry: place_of[entry.rank, entry.exposure])


def by_life(entries: Sequence[Entry], assumptions: Assumptions) -> list[Entry]:
    """Sort entries by risk to life, the unknown last. Equals keep their order."""
    risk = cache(assumptions.life_risk)
    return sorted(entries, key=lambda e: (risk(e.exposure) is None, -(risk(e.exposure) or 0)))


class Group(NamedTuple):
    """Sites that are alike in all but their place, their record and their plan."""

    rank: str
    exposure: Exposure
    sites: int
    paisa: int | None
    planned: dict[int, int]  # How many have a plan, by the condition that it leaves.


def read_groups(sites: QuerySet[Site]) -> Iterator[Group]:
    """Count the sites that are alike in rank and exposure.

    Grouped as the index `site_standing` runs, so that the database has nothing to sort.
    """
    planned = {
        f"to_{after}": Count("pk", filter=Q(plan__resulting_condition=after))
        for after in Condition.values
    }
    kinds = register.with_plan(sites).values_list("road", "rank", "condition", "consequence")
    rows = list(kinds.order_by().annotate(count=Count("pk"), total=Sum("paisa"), **planned))
    aadt = dict(Road.objects.filter(pk__in={row[0] for row in rows}).values_list("pk", "aadt"))
    for road, rank, condition, consequence, count, paisa, *counts in rows:
        after = {each: n for each, n in zip(Condition.values, counts, strict=True) if n}
        exposure = Exposure(condition, consequence, aadt[road])
        yield Group(rank, exposure, count, paisa and int(paisa), after)


class Ordering:
    """The first page of a large register needs only its totals and its first ranks."""

    def __init__(self, sites: QuerySet[Site], settings: RiskSettings, first_places: int) -> None:
        self._sites, self._settings = sites, settings
        self.particular = read_entries(particular_sites(sites), settings)
        self.groups = list(read_groups(sites))
        self.count = sum(group.sites for group in self.groups)
        ranks: list[str] = []
        for rank in _PLACE_OF_RANK:
            if sum(group.sites for group in self.groups if group.rank in ranks) < first_places:
                ranks.append(rank)
        self.leaders = read_entries(sites.filter(rank__in=ranks), settings)  # By road and station.
        self.first = in_order(self.leaders, settings.assumptions)

    @cached_property
    def whole(self) -> list[Entry]:
        return in_order(read_entries(self._sites, self._settings), self._settings.assumptions)


class Trial(NamedTuple):
    """The top places with one assumption changed."""

    field: str
    is_doubled: bool
    site_ids: list[int]


def trials(entries: Sequence[Entry], settings: RiskSettings) -> Iterator[Trial]:
    """Halve and double each assumption that the order depends on, one at a time."""
    count = settings.top_places
    ranks = sorted(_PLACE_OF_RANK[entry.rank] for entry in entries)[:count]
    seen: dict[tuple[str, Exposure], int] = defaultdict(int)
    contenders = []
    for entry in entries:
        if _PLACE_OF_RANK[entry.rank] <= ranks[-1]:
            seen[entry.rank, entry.exposure] += 1
            contenders += [entry] * (seen[entry.rank, entry.exposure] <= count)
    usual = settings.assumptions
    for name in ("chance", "restoration", "days_closed", "vehicle_day", "unknown_aadt"):
        value = getattr(usual, name)
        for key in value if isinstance(value, dict) else [None]:
            for factor in (Decimal("0.5"), Decimal(2)):
                changed = value * factor if key is None else value | {key: value[key] * factor}
                if name == "chance":
                    changed[key] = min(changed[key], Decimal(1))
                top = in_order(contenders, usual.model_copy(update={name: changed}))[:count]
                field = name if key is None else f"{name}_{key}"
                yield Trial(field, factor > 1, [entry.site_id for entry in top])
