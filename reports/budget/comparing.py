"""Saved programmes side by side."""

from collections.abc import Sequence
from dataclasses import replace
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.calendars import fiscal_year_text
from inventory.loading.kinds import Scope
from reports.budget import charts, tables
from reports.budget.options import Repeated
from reports.budget.outcome import ZERO, ProgrammeLine
from reports.budget.report import years_text
from reports.models import Programme
from reports.register import site_link
from reports.rendering.content import Column, Fact, LazyRows, Link, Report, Row, Table
from reports.risk.assumptions import assumption_facts

MOST_COMPARED = 4


class UUIDsField(forms.UUIDField):
    widget = Repeated

    def clean(self, value: list[str]) -> list[UUID]:
        return [forms.UUIDField().clean(each) for each in value if each]


class ComparisonOptions(forms.Form):
    saved = UUIDsField(
        label=gettext_lazy("The UUID of a saved programme"),
        required=False,
        help_text=gettext_lazy("Once for each. By default the latest four."),
    )


def _chosen(scope: Scope) -> list[Programme]:
    saved, uuids = scope.narrow(Programme.objects.in_brief()), set(scope.options["saved"])
    if len(uuids) > MOST_COMPARED:
        raise ValidationError(_("Up to %(most)d can be compared.") % {"most": MOST_COMPARED})
    found = list(
        saved.filter(uuid__in=uuids) if uuids else saved.filter(office=scope.office)[:MOST_COMPARED]
    )
    if len(found) < len(uuids):
        raise ValidationError(_("There is no such programme."))
    if not found:
        raise ValidationError(_("No scenario is saved yet. Work out a programme, and save it."))
    if len({each.office_id for each in found}) > 1:
        raise ValidationError(_("Compare the programmes of one office."))
    return found[::-1]


def comparison_report(scope: Scope) -> Report:
    chosen = _chosen(scope)
    office, latest = chosen[0].office, chosen[-1].summary
    ways = [(Link(each.name, each.get_absolute_url()), each.summary.chosen) for each in chosen]
    worst_first = [
        (_("%(name)s, worst first") % {"name": each.name}, each.summary.worst_first)
        for each in chosen
    ]
    nothing = (_("Doing nothing"), latest.nothing)
    bases = [(each.summary.assumptions, each.summary.nothing.forecast) for each in chosen]
    is_alike = all(basis == bases[-1] for basis in bases)
    differ = _(
        "These were worked out from different sites, ratings or assumptions. “Doing nothing” and "
        "the assumptions shown are those of the latest."
    )
    return Report(
        name="scenarios",
        title=_("Scenarios Compared"),
        office=office,
        as_of=max(each.summary.as_of for each in chosen),
        filters=[Fact(_("Programmes"), ", ".join(each.name for each in chosen))],
        warning="" if is_alike else differ,
        tables=[
            replace(tables.comparison([*ways, *worst_first, nothing]), title=_("What each buys")),
            _budgets(chosen),
            _differences(chosen),
        ],
        charts=charts.forecast_charts([*ways, nothing]),
        assumptions=assumption_facts(latest.assumptions, office.regional),
        is_wide=True,
    )


def _budgets(chosen: Sequence[Programme]) -> Table:
    columns = [
        Column("name", _("Programme")),
        Column("road", _("Road"), missing=_("All roads")),
        Column("years", _("Fiscal years")),
        Column("as_of", _("Worked out on"), "day"),
        Column("budget", _("Budget"), "money"),
        Column("available", _("For plans"), "money"),
    ]
    rows: list[Row] = [
        [
            *(each.name, each.road.code if each.road else None),
            *(years_text(each.first_year, each.last_year, each.office), each.summary.as_of),
            sum(each.summary.terms.budgets, ZERO),
            sum((year.available for year in each.summary.years), ZERO),
        ]
        for each in chosen
    ]
    return Table("budgets", _("Their budgets"), columns, rows)


def _differences(chosen: Sequence[Programme]) -> Table:
    regional = chosen[0].office.regional
    plans = {line.code: line for each in chosen for line in each.lists.lines}
    starts = [
        {e.code: each.first_year + e.start for e in each.lists.lines if e.start is not None}
        for each in chosen
    ]

    def rows(lines: Sequence[ProgrammeLine]) -> list[Row]:
        return [
            [
                *(site_link(line.code), line.rank or None, sum(line.costs, ZERO)),
                *(
                    fiscal_year_text(years[line.code], regional) if line.code in years else None
                    for years in starts
                ),
            ]
            for line in lines
        ]

    columns = [
        Column("site", _("Site"), width=10),
        Column("rank", _("Rank"), "rank", 8, missing=_("Not rated")),
        Column("cost", _("Cost"), "money", 14),
        *(
            Column(f"start_{number}", each.name, missing=_("Not funded"))
            for number, each in enumerate(chosen, 1)
        ),
    ]
    differing = [
        line for code, line in plans.items() if len({each.get(code) for each in starts}) > 1
    ]
    return Table(
        "differences", _("Plans that start in different years"), columns, LazyRows(differing, rows)
    )
