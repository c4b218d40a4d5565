"""The priority list, in which each row explains itself."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from common.calendars import western_text
from common.pages.views import PAGE_SIZE
from inventory.choices import Condition
from inventory.loading.kinds import Scope
from inventory.models import Site
from reports import register
from reports.models import RiskSettings
from reports.rendering.content import Column, LazyRows, Report, Row, Table
from reports.rendering.options import ReportOptions, filter_facts, office_of, road_of
from reports.risk.arithmetic import Working
from reports.risk.assumptions import assumption_facts, evidence_facts
from reports.risk.formulas import Assumptions, Effect, Exposure
from reports.risk.ordering import Entry, Ordering, by_life, trials
from reports.risk.record import read_seasons

PARTS = ("failure_risk", "closure_risk", "life_risk")


class SortOption(forms.Form):
    sort = forms.ChoiceField(
        label=gettext_lazy("Order"),
        choices=[
            ("rank", gettext_lazy("Rank, then annual risk")),
            ("life", gettext_lazy("Risk to life")),
        ],
        required=False,
    )


class PriorityOptions(SortOption, ReportOptions):
    pass


def priority_report(scope: Scope) -> Report:
    office, road = office_of(scope), road_of(scope)
    settings, is_by_life = RiskSettings.of(office), scope.options.get("sort") == "life"
    assumed, sites = settings.assumptions, register.active_sites(office, road)
    order = Ordering(sites, settings, max(PAGE_SIZE, settings.top_places))
    unknown = sum(group.sites for group in order.groups if not group.exposure.condition)
    summary = [_("Sites come by rank, then by annual risk, then by road and station.")]
    if is_by_life:
        summary = [_("Sites come by their risk to life. The programme goes by rank.")]
    if unknown:
        summary.append(
            ngettext(
                "%(count)d site has never been rated. Of its risk, only the closures are known.",
                "%(count)d sites have never been rated. Of their risk, only the closures are "
                "known.",
                unknown,
            )
            % {"count": unknown}
        )
    sensitivity, verdict = _sensitivity(order.leaders, order.first, settings)
    if order.count > 1:
        summary.append(verdict)
    return Report(
        name="priority",
        title=_("Priority List"),
        office=office,
        as_of=office.regional.today(),
        filters=filter_facts(office, road, scope.options.get("fiscal_year")),
        summary=summary if order.count else [],
        tables=[_site_table(order, settings, is_by_life=is_by_life), sensitivity],
        assumptions=assumption_facts(assumed, office.regional, evidence_facts(assumed)),
        is_wide=True,
        subject=[road.code] if road else [],
    )


def figures(
    entry: Entry, assumed: Assumptions
) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
    """Return annual risk, cost and benefit."""
    risk = assumed.annual_risk(entry.exposure)
    if entry.paisa is None or entry.effect is None:
        return risk, None, None
    return risk, register.from_paisa(entry.paisa), assumed.benefit(entry.exposure, *entry.effect)


def _totals(order: Ordering, assumed: Assumptions) -> dict[str, Any]:
    """Add up by groups, and put each particular site's figures in place of its group's."""
    risks: Counter[Exposure] = Counter()
    plans: Counter[tuple[Exposure, Effect]] = Counter()
    for group in order.groups:
        risks[group.exposure] += group.sites
        plans.update({(group.exposure, Effect(after)): n for after, n in group.planned.items()})
    for entry in order.particular:
        plain = entry.exposure._replace(record=None, own=None)
        risks[plain] -= 1
        risks[entry.exposure] += 1
        if entry.effect:
            plans[plain, Effect(entry.effect.after)] -= 1
            plans[entry.exposure, entry.effect] += 1

    def total(figures: Iterable[tuple[Decimal | None, int]]) -> Decimal | None:
        known = [figure * count for figure, count in figures if figure is not None and count]
        return sum(known, Decimal(0)) if known else None

    costs = [each.paisa for each in order.groups if each.paisa is not None]
    parts = [(assumed.parts(site), count) for site, count in risks.items()]
    return {
        "annual_risk": total((assumed.annual_risk(site), n) for site, n in risks.items()),
        "cost": register.from_paisa(sum(costs)) if costs else None,
        "benefit": total(
            (assumed.benefit(site, *effect), n) for (site, effect), n in plans.items()
        ),
        **{key: total((own[index], n) for own, n in parts) for index, key in enumerate(PARTS)},
    }


def _site_table(order: Ordering, settings: RiskSettings, *, is_by_life: bool) -> Table:
    assumed, regional = settings.assumptions, settings.office.regional
    life_order = by_life(order.whole, assumed) if is_by_life else []

    def fetch(places: Sequence[int]) -> list[Row]:
        is_first_page = len(places) <= PAGE_SIZE and max(places, default=0) < PAGE_SIZE
        ordered = life_order or (order.first if is_first_page else order.whole)
        places = [place for place in places if place < len(ordered)]
        ids = [ordered[place].site_id for place in places]
        sites = Site.objects.defer("hazards", "description").in_bulk(ids)
        seasons = read_seasons(settings, {site.road_id for site in sites.values()})
        rows: list[Row] = []
        for place in places:
            entry = ordered[place]
            if (site := sites.get(entry.site_id)) is None:
                continue
            risk, cost, benefit = figures(entry, assumed)
            record, own = entry.exposure.record, entry.exposure.own
            working = Working(entry.exposure, assumed, regional, seasons[site.road_id])
            is_timed = record and (record.hours or record.untimed < record.incidents)
            rows.append(
                [
                    place + 1,
                    register.site_link(site.code),
                    register.location_text(site.from_m, site.until_m, site.side, site.name),
                    entry.rank or None,
                    *(risk, cost, benefit),
                    round(benefit / cost, 2) if cost and benefit is not None else None,
                    record.incidents if record else 0,
                    record.hours if record and is_timed else None,
                    explanation(site, settings),
                    working.whole(entry.effect) if entry.rank or risk is not None else "",
                    *assumed.parts(entry.exposure),
                    len(working.seasons.on_record(own.first_season if own else None)),
                ]
            )
        return rows

    unknown = _("Unknown")
    columns = [
        Column("order", _("Order"), "whole", 6),
        Column("site", _("Site"), width=8),
        Column("location", _("Location")),
        Column("rank", _("Rank"), "rank", 8, missing=_("Not rated")),
        Column("annual_risk", _("Annual risk"), "money", 10, True, unknown, is_estimate=True),
        Column("cost", _("Cost"), "money", 12, True, missing=_("No plan")),
        Column("benefit", _("Benefit"), "money", 10, True, is_estimate=True),
        Column("ratio", _("Benefit ÷ cost"), "number", 8, is_estimate=True),
        Column("incidents", _("Incidents"), "whole", 8),
        Column("closed_hours", _("Hours closed"), "number", 6),
        Column("why", _("Why"), is_remark=True),
        Column("arithmetic", _("Arithmetic"), is_remark=True),
        Column("failure_risk", _("A large failure"), "money", 0, True, unknown, is_detail=True),
        Column("closure_risk", _("Frequent closures"), "money", 0, True, unknown, is_detail=True),
        Column("life_risk", _("Deaths a year"), "chance", 8, True, unknown, is_estimate=True),
        Column("seasons", _("Seasons on record"), "whole", is_detail=True),
    ]
    return Table(
        "sites",
        _("Sites in order"),
        columns,
        LazyRows(range(order.count), fetch),
        note=_(
            "Annual risk is that of a large failure and that of the closures on record. Estimates "
            "are shown to two figures; the workbook has them in full."
        ),
        empty=_("No site is registered here yet. The list fills as sites are added and rated."),
        known_totals=_totals(order, assumed),
        folds_remarks=True,
    )


def explanation(site: Site, settings: RiskSettings) -> str:
    facts: dict[str, Any] = {"rank": site.rank, "reason": site.rank_reason.rstrip(".")}
    if site.rank_set_on:
        sentence = _("Rank %(rank)s was set by hand: %(reason)s.") % facts
    elif site.condition:
        levels = {"low": _("low"), "medium": _("medium"), "high": _("high")}
        facts |= {"condition": site.condition, "level": levels[site.consequence]}
        facts["word"] = str(Condition(site.condition).label).lower()
        sentence = (
            _("Condition %(condition)d (%(word)s) with %(level)s consequence gives rank %(rank)s.")
            % facts
        )
    else:
        return _("It has never been rated, so it needs a visit before it can be placed.")
    if site.rated_on and site.rated_on < settings.stale_before(settings.office.regional.today()):
        stale = _("That rating is from %(date)s and is stale: it may be worse now.")
        return f"{sentence} {stale % {'date': western_text(site.rated_on)}}"
    return sentence


def _sensitivity(
    entries: Sequence[Entry], ordered: Sequence[Entry], settings: RiskSettings
) -> tuple[Table, str]:
    top = [entry.site_id for entry in ordered[: settings.top_places]]
    tried = list(trials(entries, settings))
    changed = [trial for trial in tried if trial.site_ids != top]
    named = Site.objects.filter(pk__in={*top, *(pk for each in changed for pk in each.site_ids)})
    codes = dict(named.values_list("pk", "code"))

    def listed(ids: Sequence[int], but: Sequence[int]) -> str | None:
        return ", ".join(codes[pk] for pk in ids if pk not in but) or None

    rows: list[Row] = []
    for trial in changed:
        moves = [
            _("%(site)s from %(old)d to %(new)d")
            % {"site": codes[pk], "old": top.index(pk) + 1, "new": place + 1}
            for place, pk in enumerate(trial.site_ids)
            if pk in top and top[place] != pk
        ]
        field: Any = RiskSettings._meta.get_field(trial.field)
        rows.append(
            [
                str(capfirst(field.verbose_name)),
                _("Doubled") if trial.is_doubled else _("Halved"),
                listed(trial.site_ids, but=top),
                listed(top, but=trial.site_ids),
                "; ".join(moves) or None,
            ]
        )
    columns = [
        Column("assumption", _("Assumption"), width=20),
        Column("change", _("Change"), width=8),
        Column("enter", _("Enter the top places"), width=18),
        Column("leave", _("Leave them"), width=18),
        Column("moves", _("Move within them")),
    ]
    facts = {"top": len(top), "changed": len(changed), "tried": len(tried)}
    facts["firm"] = sum(all(pk in trial.site_ids for trial in changed) for pk in top)
    verdict = _(
        "Each assumption was halved and doubled in turn. Of the first %(top)d sites, %(firm)d stay "
        "among them every time; %(changed)d of the %(tried)d trials change their order."
    )
    title = _("If an assumption were halved or doubled")
    return Table("sensitivity", title, columns, rows), verdict % facts
