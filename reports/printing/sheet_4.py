"""Sheet 4, the inspection result. It is compiled from the other three, and never typed."""

from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.pdf import Document
from design.plans.sheets import sheet_3
from inspections.visits.sheets import sheets_1_and_2, visit_to_print
from inventory.choices import Rank
from inventory.loading.kinds import Scope
from inventory.models import Office, Road, Site
from reports import register
from reports.models import RiskSettings
from reports.rendering import pdf
from reports.rendering.content import Column, Fact, LazyRows, Report, Row, Table
from reports.rendering.options import filter_facts, office_of, road_of

MOST_NAMED = 20


def results_report(scope: Scope) -> Report:
    office, road = office_of(scope), road_of(scope)
    sites = register.active_sites(office, road)
    by_rank, unplanned = _by_rank(sites)
    names_roads = not road and office.roads.count() > 1
    tables = [_site_table(office, sites, by_rank.totals["cost"], unplanned, names_roads), by_rank]
    only_road = road or (None if names_roads else office.roads.defer("centre_line").first())
    return _sheet_4(office, only_road, tables, scope.options.get("fiscal_year"))


def four_sheets(site: Site, fiscal_year: int | None = None) -> Document:
    sites = Site.objects.filter(pk=site.pk)
    table = _site_table(site.office, sites, _by_rank(sites)[0].totals["cost"], 0, names_roads=False)
    sheet_4 = _sheet_4(site.office, site.road, [table], fiscal_year, Fact(_("Site"), site.code))
    sections = [*sheets_1_and_2(site, visit_to_print(site)), sheet_3(site), pdf.section(sheet_4)]
    return Document(_("%(site)s: sheets 1 to 4") % {"site": site}, f"{site}-sheets", sections)


def _sheet_4(
    office: Office, road: Road | None, tables: list[Table], year: int | None, *more: Fact
) -> Report:
    return Report(
        name="results",
        title=_("Inspection Result"),
        series=_("Asset Inventory Sheet 4"),
        office=office,
        as_of=office.regional.today(),
        filters=[*filter_facts(office, road, year), *more],
        tables=tables,
        subject=[road.code] if road else [],
    )


def _cost_column(width: int) -> Column:
    return Column("cost", _("Rehabilitation Cost"), "money", width, True, missing=_("No plan"))


def _stale_note(office: Office, sites: QuerySet[Site]) -> str:
    """Name the sites whose rank is printed, though the dashboard counts it as unknown."""
    settings = RiskSettings.of(office)
    stale = sites.filter(rank__in=[Rank.C, Rank.D]).exclude(settings.is_rank_known())
    if not (codes := list(stale.order_by(*register.ALONG_THE_ROAD).values_list("code", flat=True))):
        return ""
    note = ngettext(
        "%(count)d rank C or D is more than %(days)d days old, and may be worse now: %(sites)s.",
        "%(count)d ranks C or D are more than %(days)d days old, and may be worse now: %(sites)s.",
        len(codes),
    )
    named = ", ".join(codes[:MOST_NAMED] + ["…"] * (len(codes) > MOST_NAMED))
    return note % {"count": len(codes), "days": settings.stale_days, "sites": named}


def _site_table(
    office: Office, sites: QuerySet[Site], total: Decimal | None, unplanned: int, names_roads: bool
) -> Table:
    def fetch(ids: Sequence[int]) -> list[Row]:
        parts = register.standing_parts(ids)
        values = register.with_plan(Site.objects.filter(pk__in=ids)).values_list(
            *("pk", "road__code", "code", "s_no", "rank", "plan__total"),
            *("from_m", "until_m", "side", "name"),
        )
        rows: dict[int, Row] = {
            pk: [
                *[road] * names_roads,
                s_no,
                register.site_link(code, register.location_text(*location)),
                ", ".join(part.label for part in parts[pk]) or None,
                rank or None,
                cost,
            ]
            for pk, road, code, s_no, rank, cost, *location in values
        }
        return [rows[pk] for pk in ids if pk in rows]

    columns = [
        *[Column("road", _("Road"), width=10)] * names_roads,
        Column("s_no", _("S.No."), "whole", 8),
        Column("location", _("Location"), width=26),
        Column("measures", _("Implemented Measures"), missing=_("None")),
        Column("rank", _("Rank"), "rank", 10, missing=_("Not rated")),
        _cost_column(20),
    ]
    note = ngettext(
        "%(count)d site of rank A or B has no approved plan, so the total leaves it out.",
        "%(count)d sites of rank A or B have no approved plan, so the total leaves them out.",
        unplanned,
    )
    notes = [note % {"count": unplanned} if unplanned else "", _stale_note(office, sites)]
    return Table(
        "sites",
        _("Sites"),
        columns,
        LazyRows(
            list(sites.order_by(*register.ALONG_THE_ROAD).values_list("pk", flat=True)), fetch
        ),
        note=" ".join(filter(None, notes)),
        empty=_("No site is registered here yet. This sheet fills as sites are added and rated."),
        known_totals={"cost": total},
    )


def _by_rank(sites: QuerySet[Site]) -> tuple[Table, int]:
    """Return the totals, and how many sites of rank A or B have no plan."""
    groups = register.with_plan(sites).order_by().values_list("rank")
    found = {
        each[0]: each[1:] for each in groups.annotate(Count("pk"), Count("plan"), cost=Sum("paisa"))
    }
    rows: list[Row] = []
    unplanned = 0
    for rank, meaning in [*Rank.choices, ("", _("Unknown: it has never been rated"))]:
        if rank in found:
            count, planned, paisa = found[rank]
            cost = register.from_paisa(int(paisa)) if planned else None
            rows.append([rank or None, str(meaning), count, count - planned, cost])
            unplanned += count - planned if rank in (Rank.A, Rank.B) else 0
    columns = [
        Column("rank", _("Rank"), "rank", 10, missing=_("Not rated")),
        Column("meaning", _("Meaning")),
        Column("sites", _("Sites"), "whole", 10, True),
        Column("unplanned", _("With no plan"), "whole", 14, True),
        _cost_column(20),
    ]
    return Table("ranks", _("Totals by rank"), columns, rows), unplanned
