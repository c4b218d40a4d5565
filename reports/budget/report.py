"""A programme as a report: worked out for a budget, or as it was saved."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from common.calendars import date_text, fiscal_year_text
from common.money import plain_number
from inventory.loading.kinds import Scope
from inventory.models import Office, Road
from reports.budget import charts, request, tables
from reports.budget.needs import read_needs
from reports.budget.options import ProgrammeOptions, terms_of
from reports.budget.outcome import ZERO, Lists, Result, Summary, Terms
from reports.budget.planning import work_out
from reports.budget.services import is_out_of_date
from reports.budget.tracking import tracking_tables
from reports.models import Programme
from reports.register import from_paisa
from reports.rendering.content import Fact, Report
from reports.rendering.estimates import money_estimate
from reports.rendering.kinds import ReportKind
from reports.rendering.options import checked_fiscal_year, filter_facts, office_of, road_of
from reports.risk.assumptions import assumption_facts, evidence_facts, short_money


class Worked(NamedTuple):
    office: Office
    road: Road | None
    summary: Summary
    lists: Lists
    saved: Programme | None = None

    @classmethod
    def of(cls, saved: Programme) -> "Worked":
        return cls(saved.office, saved.road, saved.summary, saved.lists, saved)


def find_programme(scope: Scope) -> Worked | None:
    """Find a programme: for the budget that is given; else the one that is named; else the approved
    one.
    """
    saved = scope.narrow(Programme.objects.select_related("office", "road"))
    if uuid := scope.options["saved"]:
        if named := saved.filter(uuid=uuid).first():
            return Worked.of(named)
        raise ValidationError({"saved": _("There is no such programme.")})
    office, road = office_of(scope), road_of(scope)
    if scope.options["budget"]:
        terms = terms_of(office, scope.options)
        return Worked(office, road, *work_out(read_needs(office, road, terms.first_year), terms))
    year = checked_fiscal_year(office, scope.options["fiscal_year"])
    approved = Programme.objects.in_force().covering(year).filter(office=office, road=road).first()
    return Worked.of(approved) if approved else None


def programme_report(scope: Scope) -> Report:
    if worked := find_programme(scope):
        report, saved = report_of(worked), worked.saved
        if saved and saved.is_scenario and is_out_of_date(saved):
            changed = _(
                "Ranks, plans, work orders or assumptions have changed since this was worked out."
            )
            return replace(report, warning=f"{report.warning}. {changed}")
        return report
    office, road = office_of(scope), road_of(scope)
    terms = terms_of(office, scope.options)
    needs = read_needs(office, road, terms.first_year)
    plans = needs.candidates
    whole = from_paisa(sum(max(sum(plan.costs) for plan in site.choices) for site in plans))
    whole += max(needs.ordered.values(), default=ZERO)
    pinned = max((plan.rule.fiscal_year or 0 for plan in plans), default=0) - terms.first_year
    years = max(0, pinned) + max((len(plan.costs) for plan in plans), default=1)
    terms = Terms(first_year=terms.first_year, budgets=[whole] * years)
    warning = _("No budget was given and none is approved, so this shows the whole need.")
    return replace(report_of(Worked(office, road, *work_out(needs, terms))), warning=warning)


def ways_of_spending(summary: Summary) -> list[tuple[str, Result]]:
    return [
        (_("This programme"), summary.chosen),
        (_("Worst first"), summary.worst_first),
        (_("Doing nothing"), summary.nothing),
    ]


def years_text(first: int, last: int, office: Office) -> str:
    years = dict.fromkeys(fiscal_year_text(year, office.regional) for year in (first, last))
    return " – ".join(years)


def report_of(worked: Worked) -> Report:
    office, road, summary, lists, saved = worked
    regional, terms, ways = office.regional, summary.terms, ways_of_spending(summary)
    is_approved = saved is not None and not saved.is_scenario
    filters = [
        filter_facts(office, road)[0],
        Fact(_("Fiscal years"), years_text(terms.first_year, terms.last_year, office)),
    ]
    warning = _("Scenario: not approved")
    if saved:
        filters.append(Fact(_("Programme"), saved.name))
    if saved and saved.approved_on:
        signed = f"{saved.approved_by}, {date_text(saved.approved_on, regional)}"
        filters.append(Fact(_("Approved by"), signed))
        warning = saved.get_status_display() if saved.status == saved.Status.REPLACED else ""
    evidence = evidence_facts(summary.assumptions) if summary.weighs_record else []
    has_sites = any(map(sum, summary.nothing.forecast.conditions))
    removes_risk = lists.lines and summary.curves["chosen"][-1][1] > 0
    return Report(
        name="programme",
        title=_("Rehabilitation Programme"),
        office=office,
        as_of=summary.as_of,
        filters=filters,
        warning=warning,
        alerts=request.alerts(office, summary, lists, offers=not is_approved),
        summary=_sentences(worked),
        annex_notes=[_proof(summary), *request.workings(office, summary, lists)]
        if lists.lines
        else [],
        front=lambda report: request.pages(report, summary, lists),
        tables=[
            tables.funded(summary, lists, regional),
            tables.budget(summary, regional),
            *(tracking_tables(saved) if saved and is_approved else []),
            tables.failed_put_off(summary, lists, regional),
            tables.unfunded(lists),
            tables.unestimated(summary, lists, regional),
            tables.routine(summary),
            tables.comparison(ways),
            tables.forecast(summary, regional),
        ],
        charts=[
            *([charts.risk_against_budget(summary, regional)] if removes_risk else []),
            *(charts.forecast_charts(ways) if has_sites else []),
        ],
        assumptions=[
            *assumption_facts(summary.assumptions, regional, evidence),
            Fact(_("Emergency reserve"), f"{plain_number(terms.reserve_percent)}%"),
            Fact(_("Price escalation, each year"), f"{plain_number(terms.escalation_percent)}%"),
        ],
        is_wide=True,
        subject=[road.code] if road else [],
    )


def _proof(summary: Summary) -> str:
    if summary.gap <= 1e-7:
        return _("With rank A served first, no other choice gives more: this is proven.")
    proof = _("With rank A served first, this is proven to be within %(gap).2f%% of the best.")
    return proof % {"gap": max(0.01, 100 * summary.gap)}


def _sentences(worked: Worked) -> Sequence[str]:
    summary, lists, chosen = worked.summary, worked.lists, worked.summary.chosen

    def money(amount: Decimal) -> str:
        return money_estimate(amount, worked.office.regional)

    def counted(sentence: str, count: int, **more: Any) -> str:
        return sentence % {"count": count, **more} if count else ""

    if not lists.lines:
        said = [_("There is no approved plan to fund. Cost and approve plans on the sites’ pages.")]
    else:
        funded = _(
            "%(count)d of %(plans)d plans are funded, for %(cost)s. Their benefit is %(benefit)s, "
            "against %(worst_first)s if the same budget went to the worst first."
        )
        facts = {"count": chosen.plans, "plans": len(lists.lines), "benefit": money(chosen.benefit)}
        facts["cost"] = short_money(sum(chosen.spent, ZERO), worked.office.regional)
        facts["worst_first"] = money(summary.worst_first.benefit)
        said = [funded % facts]
    losing = sum(
        line.start is not None and line.benefit is not None and line.benefit < sum(line.costs)
        for line in lists.lines
    )
    unknown = summary.unrated_sites + summary.stale_sites
    said += [
        counted(
            ngettext(
                "%(count)d site of rank A is left without works.",
                "%(count)d sites of rank A are left without works.",
                chosen.rank_a_left,
            ),
            chosen.rank_a_left,
        ),
        _clearing(worked),
        counted(
            ngettext(
                "%(count)d funded plan costs more than its benefit.",
                "%(count)d funded plans cost more than their benefit.",
                losing,
            ),
            losing,
        ),
        counted(
            _("Sites never rated: %(never)d. With a stale rating: %(stale)d."),
            unknown,
            never=summary.unrated_sites,
            stale=summary.stale_sites,
        ),
    ]
    return [sentence for sentence in [*said, *overruns(summary, worked.office)] if sentence]


def overruns(summary: Summary, office: Office) -> list[str]:
    """Name each year whose budget is exceeded before any plan is funded."""
    over = _("In %(year)s, commitments and reserve exceed the budget by %(amount)s.")
    return [
        over
        % {
            "year": fiscal_year_text(number, office.regional),
            "amount": short_money(-year.uncommitted, office.regional),
        }
        for number, year in enumerate(summary.years, summary.terms.first_year)
        if year.uncommitted < 0
    ]


def _clearing(worked: Worked) -> str:
    clearing, regional = worked.summary.clearing, worked.office.regional
    facts: dict[str, Any] = {"years": clearing.years}
    said = []
    if clearing.budget is not None:
        facts["budget"] = short_money(clearing.budget, regional)
        facts["least"] = short_money(clearing.at_least, regional)
        facts["left_out"] = sum(
            line.rank == "A" and line.why in ("excluded", "pinned-later", "built")
            for line in worked.lists.lines
        )
        said.append(
            _(
                "%(budget)s a year funds the plans of rank A within %(years)d years, but for "
                "%(left_out)d that are excluded, pinned to a later year or awaiting a visit."
            )
            if facts["left_out"]
            else _("%(budget)s a year funds every plan of rank A within %(years)d years.")
        )
        if clearing.at_least < clearing.budget * Decimal("0.999"):
            said.append(_("Whole plans must fit whole years; below %(least)s nothing could."))
    elif clearing.plans:
        said.append(_("No budget clears rank A in %(years)d years: a plan’s shares run longer."))
    if lacking := [site.allowance for site in worked.lists.unestimated if site.rank == "A"]:
        facts["allowance"] = money_estimate(sum(lacking, ZERO), regional)
        said.append(_("Rank A sites with no estimate may need about %(allowance)s more in all."))
    return " ".join(sentence % facts for sentence in said)


PROGRAMME = ReportKind("programme", gettext_lazy("Programme"), programme_report, ProgrammeOptions)
