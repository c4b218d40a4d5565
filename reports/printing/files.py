"""The `results` table: sheet 4."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.money import round_money
from common.tables.columns import Column, Number, Words
from common.tables.reading import Row
from common.tables.values import parse_number
from common.tables.writing import Export
from design.plans.services.imports import PlanImport
from inspections.models import Inspection
from inspections.visits.services.ranks import save_imported_ranks
from inventory.choices import Rank
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.options import RoadOption
from inventory.loading.site_numbers import find_sites
from inventory.loading.tables import TableLoader
from inventory.models import Site
from inventory.stations import stretch_text
from reports import register
from reports.rendering.content import LazyRows
from reports.rendering.content import Row as ReportRow

NOTHING = ["no plan", "not rated", "nil", "none", "unrated"]  # As sheets print an empty cell.
COLUMNS = [
    columns.ROAD,
    replace(columns.SITE, repeats=False),
    replace(columns.LOCATION, repeats=False, is_extra=False),
    Column("measures", also=["implemented measures", *columns.COUNTERMEASURES.also]),
    Column(
        "rank",
        also=["priority rank", "priority", "ranking", "श्रेणी", "प्राथमिकता"],
        type=Words(Rank.choices, {rank: [f"rank {rank}"] for rank in Rank.values}, blanks=NOTHING),
    ),
    Column(
        "cost",
        also=[
            "rehabilitation cost",
            "estimated cost",
            "total cost",
            "amount",
            "लागत",
            "अनुमानित लागत",
        ],
        type=Number(dict.fromkeys(NOTHING, "")),
        unit="money",
        adds_up=True,
    ),
]


class ResultLoader(TableLoader):
    """An old sheet 4 gives each site its rank, and its cost as a lump-sum plan."""

    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.plans = PlanImport(self.actor, self.scope.roads.values())
        self.report.overwritten = self.plans.replaced
        self.ranks: dict[Site, str] = {}
        signed = self.scope.narrow(Inspection.objects.in_force()).filter(is_imported=False)
        self.signed = set(signed.values_list("site", flat=True))

    def ask(self) -> None:
        if not {"rank", "cost"} & set(self.table.headings):
            raise ValidationError(_("The file has neither a column rank nor a column cost."))
        find_sites(self)

    def check(self, row: Row) -> Outcome:
        site = self.site_of(row)
        self.once(site.pk, row, site)
        rank = row.optional("rank", str)
        planned = row.optional("cost", lambda text: self._plan(site, parse_number(text)))
        changes = [_("a lump-sum plan")] if planned in (Outcome.NEW, Outcome.CHANGED) else []
        replaces = planned == Outcome.CHANGED
        if rank and rank != site.rank:
            if site.pk in self.signed:
                note = _("%(site)s keeps rank %(rank)s, from a visit that was signed here.")
                self.report.notes.append(note % {"site": site, "rank": site.rank or "–"})
            else:
                self.ranks[site] = rank
                changes.insert(0, f"rank: {site.rank or '–'} → {rank}")
                replaces |= bool(site.rank)
        self.change = "; ".join(changes)
        if not changes:
            return Outcome.UNCHANGED
        return Outcome.CHANGED if replaces else Outcome.NEW

    def _plan(self, site: Site, cost: Decimal) -> Outcome | None:
        return self.plans.add_lump_sum(site, round_money(cost)) if cost else None

    def finish(self) -> None:
        note = _("%(site)s keeps its signed plan as the current one. The cost is beside it.")
        self.report.notes += [note % {"site": site} for site in self.plans.kept_aside]

    def save(self) -> None:
        save_imported_ranks(self.actor, self.ranks, self.reason)
        self.plans.save(self.reason)


def _rows(ids: Sequence[int]) -> list[ReportRow]:
    parts = register.standing_parts(ids)
    sites = register.with_plan(Site.objects.filter(pk__in=ids)).order_by(*register.ALONG_THE_ROAD)
    values = sites.values_list(
        "pk", "road__code", "s_no", "from_m", "until_m", "rank", "plan__total"
    )
    return [
        [road, s_no, stretch_text(start, end), ";".join(p.key for p in parts[pk]), rank, cost]
        for pk, road, s_no, start, end, rank, cost in values
    ]


def export_results(scope: Scope) -> Export:
    ids = list(scope.sites().order_by(*register.ALONG_THE_ROAD).values_list("pk", flat=True))
    return Export("results", [column.name for column in COLUMNS], LazyRows(ids, _rows))


KIND = Kind(
    name="results",
    label=gettext_lazy("Inspection result (sheet 4)"),
    columns=COLUMNS,
    load=ResultLoader.run,
    load_options=RoadOption,
    export=export_results,
    export_options=RoadOption,
)
