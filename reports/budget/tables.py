"""The tables of a programme."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from common.calendars import fiscal_year_text
from common.regional import Regional
from inventory.choices import Condition
from inventory.sites.models import site_label
from inventory.stations import station_text
from reports.budget.outcome import ZERO, Lists, ProgrammeLine, PutOff, Result, Summary
from reports.register import site_link
from reports.rendering.content import Column, LazyRows, Row, Table
from reports.risk.assumptions import short_money


def why_text(line: ProgrammeLine) -> str:
    sentences = {
        "pinned": _("Pinned: %(reason)s"),
        "rank-a": _("Rank A is served first"),
        "begun": _("Its first part is ordered or funded"),
        "benefit": _("Good value for the money"),
        "left-over": _("Rank B with no known benefit, from money left over"),
        "excluded": _("Excluded: %(reason)s"),
        "pinned-later": _("Pinned to a later year: %(reason)s"),
        "unrated": _("The site has no rating, so the benefit is unknown"),
        "no-benefit": _("It leaves the site in no better condition"),
        "too-long": _("Its shares run beyond the programme’s last year"),
        "too-dear": _("It costs more than any year has for it. Spreading it over years may help"),
        "crowded-out": _("Pinned plans, or works already begun, took the money that it needs"),
        "built": _("The site’s last works are built, and await their visit"),
        "outbid": _("The money ran out: it went to rank A, or to plans that gain more with it"),
    }
    said = [sentences[line.why] % {"reason": line.reason}]
    if line.later and line.why in ("rank-a", "begun"):
        said = [_("It waits. %(why)s") % {"why": later_text(line)}]
    if line.choices > 1:
        chosen = _("Chosen from %(count)d alternatives")
        shown = chosen if line.start is not None else _("The site has %(count)d alternatives")
        said.append(shown % {"count": line.choices})
    return ". ".join(said)


def later_text(line: ProgrammeLine) -> str:
    """Say why a funded plan does not start in the first year."""
    sentences = {
        "pinned": _("Pinned to a later year: %(reason)s"),
        "begun": _("Its earlier part has the money of the years before"),
        "too-dear": _("It needs more at once than the first year has for plans"),
        "crowded-out": _("Pinned plans, or works already begun, took the money that it needs"),
        "rank-a": _("Other plans of rank A leave too little of the first year’s money"),
        "outbid": _("Other plans gain more with the money of the earlier years"),
    }
    return sentences[line.later] % {"reason": line.reason}


def _site_columns() -> list[Column]:
    return [
        Column("site", _("Site"), width=10),
        Column("station", _("Station"), width=8),
        Column("rank", _("Rank"), "rank", 8, missing=_("Not rated")),
    ]


def _plan_cells(line: ProgrammeLine) -> list[Any]:
    return [site_link(line.code), station_text(line.from_m), line.rank or None, line.title]


def funded(summary: Summary, lists: Lists, regional: Regional) -> Table:
    def rows(spending: Sequence[Any]) -> list[Row]:
        return [
            [
                fiscal_year_text(summary.terms.first_year + year, regional),
                *_plan_cells(line),
                why_text(line) + _part_text(line, year),
                cost,
                benefit,
            ]
            for year, line, cost, benefit in spending
        ]

    columns = [
        Column("year", _("Year"), width=8),
        *_site_columns(),
        Column("plan", _("Plan")),
        Column("why", _("Why"), width=20),
        Column("cost", _("Cost"), "money", 12, True),
        Column("benefit", _("Benefit"), "money", 10, True, is_estimate=True),
    ]
    spending = lists.spending()
    is_known = any(benefit is not None for *_rest, benefit in spending)
    return Table(
        "funded",
        _("Funded plans"),
        columns,
        LazyRows(spending, rows),
        note=_(
            "Costs are at the prices of the estimates. A benefit is discounted for its delay, and "
            "stands in the year in which the works end."
        ),
        empty=_("No plan is funded."),
        known_totals={
            "cost": sum(summary.chosen.spent, ZERO),
            "benefit": summary.chosen.benefit if is_known else None,
        },
    )


def _part_text(line: ProgrammeLine, year: int) -> str:
    if len(line.costs) == 1:
        return ""
    facts = {"part": year - (line.start or 0) + 1, "parts": len(line.costs)}
    return " " + _("(part %(part)d of %(parts)d)") % facts


def budget(summary: Summary, regional: Regional) -> Table:
    """Tabulate each year's budget.

    What comes off the budget has a column only where there is any.
    """
    headings = {
        "budget": _("Budget"),
        "ordered": _("Ordered already"),
        "commitments": _("Other commitments"),
        "reserve": _("Reserve"),
        "escalation": _("Escalation"),
        "available": _("For plans"),
    }
    taken = [key for key in list(headings)[1:-1] if any(getattr(y, key) for y in summary.years)]
    keys = ["budget", *taken, "available"] if taken else ["budget"]
    columns = [
        Column("year", _("Year"), width=8),
        *(Column(key, headings[key], "money", is_summed=True) for key in keys),
        Column("cost", _("Funded"), "money", is_summed=True),
        Column("left", pgettext("money", "Left"), "money", is_summed=True),
    ]
    rows: list[list[Any]] = [
        [
            fiscal_year_text(summary.terms.first_year + index, regional),
            *(getattr(year, key) for key in keys),
            spent,
            year.available - spent,
        ]
        for index, (year, spent) in enumerate(zip(summary.years, summary.chosen.spent, strict=True))
    ]
    return Table("years", _("Budget by year"), columns, rows)


def unfunded(lists: Lists) -> Table:
    def rows(lines: Sequence[ProgrammeLine]) -> list[Row]:
        return [[*_plan_cells(e), why_text(e), sum(e.costs, ZERO), e.benefit] for e in lines]

    lines = [line for line in lists.lines if line.start is None]
    known = [line.benefit for line in lines if line.benefit is not None]
    columns = [
        *_site_columns(),
        Column("plan", _("Plan")),
        Column("why", _("Why not"), width=26),
        Column("cost", _("Cost"), "money", 12, True),
        Column("benefit", _("Benefit"), "money", 10, True, _("Unknown"), is_estimate=True),
    ]
    totals: dict[str, Any] = {
        "cost": sum((cost for line in lines for cost in line.costs), ZERO),
        "benefit": sum(known, ZERO) if known else None,
    }
    return Table("unfunded", _("Not funded"), columns, LazyRows(lines, rows), known_totals=totals)


def unestimated(summary: Summary, lists: Lists, regional: Regional) -> Table:
    columns = [
        *_site_columns(),
        Column("annual_risk", _("Annual risk"), "money", 0, True, _("Unknown"), is_estimate=True),
        Column("allowance", _("Rough allowance"), "money", is_summed=True),
    ]
    basis = _("Each is the assumed cost of restoring the site.")
    if summary.allowance is not None:
        basis = _("Each is %(amount)s: the office’s own figure, or else its median plan.") % {
            "amount": short_money(summary.allowance, regional)
        }
    note = _("An allowance is no estimate, and is in none of the programme’s totals.")

    def rows(sites: Sequence[Any]) -> list[Row]:
        return [[site_link(code), station_text(at), *rest] for code, at, *rest in sites]

    risks = [site.annual_risk for site in lists.unestimated if site.annual_risk is not None]
    return Table(
        "unestimated",
        _("Rank A or B with no estimate"),
        columns,
        LazyRows(lists.unestimated, rows),
        note=f"{note} {basis}",
        known_totals={
            "annual_risk": sum(risks, ZERO) if risks else None,
            "allowance": sum((site.allowance for site in lists.unestimated), ZERO),
        },
    )


def failed_put_off(summary: Summary, lists: Lists, regional: Regional) -> Table:
    def rows(sites: Sequence[PutOff]) -> list[Row]:
        found: list[Row] = []
        for site in sites:
            line = None if site.line is None else lists.lines[site.line]
            start = line and line.start
            year = fiscal_year_text(summary.terms.first_year + start, regional) if start else None
            link = site_link(site.code, site_label(site.code, site.name))
            found.append([link, year, why_put_off(line), shares_text(site.spread) or None])
        return found

    columns = [
        Column("site", _("Site"), width=18),
        Column("year", _("Starts in"), width=10, missing=_("Not funded")),
        Column("why", _("Why")),
        Column("spread", _("Shares that would start it now"), width=20),
    ]
    title = _("Failed sites that are put off")
    return Table("put-off", title, columns, LazyRows(lists.put_off, rows))


def why_put_off(line: ProgrammeLine | None) -> str:
    if line is None:
        return _("It has no approved plan")
    return later_text(line) if line.later else why_text(line)


def shares_text(shares: Sequence[int]) -> str:
    return ", ".join(f"{share}%" for share in shares)


def routine(summary: Summary) -> Table:
    need, given = summary.routine, summary.terms.routine_budget
    columns = [
        Column("orders", _("Open work orders"), "whole"),
        Column("unpriced", _("Of those, with no estimate"), "whole"),
        Column("cost", _("Estimated"), "money"),
        Column("budget", _("Its own budget"), "money", missing=_("Not given")),
        Column("short", _("Short by"), "money"),
    ]
    short = None if given is None else max(ZERO, need.cost - given)
    row: Row = [need.orders, need.unpriced, need.cost, given, short]
    note = _("This is a budget head of its own, and takes nothing from the budget above.")
    return Table("routine", _("Routine maintenance"), columns, [row], note=note)


def comparison(ways: Sequence[tuple[str, Result]]) -> Table:
    columns = [
        Column("way", _("Way of spending")),
        Column("plans", _("Plans"), "whole", 8),
        Column("cost", _("Cost"), "money", 14),
        Column("benefit", _("Benefit"), "money", 14, is_estimate=True),
        Column("risk_removed", _("Annual risk removed"), "money", 14, is_estimate=True),
        Column("rank_a_left", _("Rank A left"), "whole", 10),
        Column("days_closed", _("Days closed over the forecast"), "number", 14),
    ]
    rows: list[list[Any]] = [
        [
            *(name, way.plans, sum(way.spent, ZERO), way.benefit, way.risk_removed),
            *(way.rank_a_left, round(sum(way.forecast.days_closed), 2)),
        ]
        for name, way in ways
    ]
    note = _(
        "“Worst first” spends the same budget down the priority list. Days closed add up over the "
        "sites, even where one storm would close several at once."
    )
    return Table("comparison", _("Compared"), columns, rows, note=note)


def forecast(summary: Summary, regional: Regional) -> Table:
    columns = [
        Column("year", _("Year"), width=8),
        *(Column(f"condition_{e}", f"{e} {label}", "number") for e, label in Condition.choices),
        Column("days_closed", _("Days closed"), "number", 12),
        Column("worst_first", _("Days closed, worst first"), "number", 14),
        Column("nothing", _("Days closed, doing nothing"), "number", 14),
    ]
    ways = [way.forecast for way in (summary.chosen, summary.worst_first, summary.nothing)]
    rows: list[list[Any]] = [
        [
            fiscal_year_text(summary.terms.first_year + year, regional),
            *(round(each, 2) for each in [*sites, *(way.days_closed[year] for way in ways)]),
        ]
        for year, sites in enumerate(ways[0].conditions)
        if any(sites)
    ]
    note = _(
        "The expected number of rated sites in each condition, if no other works are done. A "
        "failed site counts as failed until it is repaired."
    )
    return Table("forecast", _("Forecast"), columns, rows, note=note, is_annex=True)
