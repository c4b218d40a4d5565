"""The priority list, in which each row explains itself."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.calendars import western_text
from common.money import grouped, plain_number
from common.pages.views import PAGE_SIZE
from common.regional import Regional
from inventory.choices import Condition
from inventory.loading.kinds import Scope
from inventory.models import Site
from maintenance.incidents.hours import total_hours
from maintenance.models import Incident
from reports import register
from reports.models import RiskSettings
from reports.rendering.content import Column, LazyRows, Report, Row, Table
from reports.rendering.options import filter_facts, office_of, road_of
from reports.risk.assumptions import assumption_facts, percent_text, short_money
from reports.risk.formulas import Assumptions
from reports.risk.ordering import Entry, Group, Ordering, trials


def priority_report(scope: Scope) -> Report:
    office, road = office_of(scope), road_of(scope)
    settings = RiskSettings.of(office)
    assumed, sites = settings.assumptions, register.active_sites(office, road)
    order = Ordering(sites, assumed, max(PAGE_SIZE, settings.top_places))
    totals = _totals(order.groups, assumed)
    unknown = sum(group.sites for group in order.groups if not group.exposure.condition)
    summary = [_("Sites come by rank, then by annual risk, then by road and station.")]
    if unknown:
        summary.append(
            ngettext(
                "%(count)d site has never been rated. Its risk is unknown, and is in no total.",
                "%(count)d sites have never been rated. Their risk is unknown, and is in no total.",
                unknown,
            )
            % {"count": unknown}
        )
    sensitivity, verdict = _sensitivity(order.leaders, order.first, settings)
    return Report(
        name="priority",
        title=_("Priority List"),
        office=office,
        as_of=office.regional.today(),
        filters=filter_facts(office, road, scope.options.get("fiscal_year")),
        summary=[*summary, verdict] if order.count else [],
        tables=[_site_table(order, settings, totals), sensitivity],
        assumptions=assumption_facts(assumed, office.regional),
        is_wide=True,
        subject=[road.code] if road else [],
    )


def figures(
    entry: Entry, assumed: Assumptions
) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
    """Return annual risk, cost and benefit."""
    risk = assumed.annual_risk(entry.exposure)
    if entry.paisa is None or entry.after is None:
        return risk, None, None
    return risk, register.from_paisa(entry.paisa), assumed.benefit(entry.exposure, entry.after)


def _totals(groups: Sequence[Group], assumed: Assumptions) -> dict[str, Any]:
    known = [each for each in groups if each.exposure.condition]
    costs = [each.paisa for each in groups if each.paisa is not None]
    risks = [each.sites * (assumed.annual_risk(each.exposure) or 0) for each in known]
    gains = [
        count * (assumed.benefit(each.exposure, after) or 0)
        for each in known
        for after, count in each.planned.items()
    ]
    return {
        "annual_risk": sum(risks) if risks else None,
        "cost": register.from_paisa(sum(costs)) if costs else None,
        "benefit": sum(gains) if gains else None,
    }


def _site_table(order: Ordering, settings: RiskSettings, totals: dict[str, Any]) -> Table:
    assumed, regional = settings.assumptions, settings.office.regional

    def fetch(places: Sequence[int]) -> list[Row]:
        is_first_page = len(places) <= PAGE_SIZE and max(places, default=0) < PAGE_SIZE
        ordered = order.first if is_first_page else order.whole
        places = [place for place in places if place < len(ordered)]
        ids = [ordered[place].site_id for place in places]
        sites = Site.objects.defer("hazards", "description").in_bulk(ids)
        slides = Incident.objects.distinct_slides().filter(site__in=ids).order_by()
        incidents: dict[int | None, list[Incident]] = {}
        for slide in slides.only("road", "site", "closed_hours", "closed_spans"):
            incidents.setdefault(slide.site_id, []).append(slide)
        rows: list[Row] = []
        for place in places:
            entry = ordered[place]
            if (site := sites.get(entry.site_id)) is None:
                continue
            risk, cost, benefit = figures(entry, assumed)
            here = incidents.get(site.pk, [])
            rows.append(
                [
                    place + 1,
                    register.site_link(site.code),
                    register.location_text(site.from_m, site.until_m, site.side, site.name),
                    entry.rank or None,
                    *(risk, cost, benefit),
                    round(benefit / cost, 2) if cost and benefit is not None else None,
                    *(len(here), total_hours(here)),
                    explanation(site, settings),
                    arithmetic(entry, assumed, regional),
                ]
            )
        return rows

    columns = [
        Column("order", _("Order"), "whole", 6),
        Column("site", _("Site"), width=8),
        Column("location", _("Location")),
        Column("rank", _("Rank"), "rank", 8, missing=_("Not rated")),
        Column("annual_risk", _("Annual risk"), "money", 12, True, missing=_("Unknown")),
        Column("cost", _("Cost"), "money", 12, True, missing=_("No plan")),
        Column("benefit", _("Benefit"), "money", 14, True),
        Column("ratio", _("Benefit ÷ cost"), "number", 8),
        Column("incidents", _("Incidents"), "whole", 8),
        Column("closed_hours", _("Hours closed"), "number", 6),
        Column("why", _("Why"), is_remark=True),
        Column("arithmetic", _("Arithmetic"), is_remark=True),
    ]
    return Table(
        "sites",
        _("Sites in order"),
        columns,
        LazyRows(range(order.count), fetch),
        note=_("Incidents are all those on record at the site. They do not change its place."),
        empty=_("No site is registered here yet. The list fills as sites are added and rated."),
        known_totals=totals,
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


def arithmetic(entry: Entry, assumed: Assumptions, regional: Regional) -> str:
    site = entry.exposure
    risk, _cost, benefit = figures(entry, assumed)
    if site.condition is None or risk is None:
        return _("With no condition, risk and benefit can’t be worked out.") if entry.rank else ""
    facts = {
        "restoration": short_money(assumed.restoration[site.consequence], regional),
        "days": plain_number(assumed.days_closed[site.consequence]),
        "aadt": grouped(assumed.traffic(site), regional),
        "vehicle_day": short_money(assumed.vehicle_day, regional),
        "loss": short_money(assumed.loss(site), regional),
        "chance": percent_text(assumed.chance[site.condition]),
        "risk": short_money(risk, regional),
    }
    text = _(
        "Loss = %(restoration)s + %(days)s days × %(aadt)s vehicles × %(vehicle_day)s = %(loss)s. "
        "Risk = %(chance)s × loss = %(risk)s a year."
    )
    if benefit is None or entry.after is None:
        return text % facts
    gain = _("Benefit = loss × %(failures).4f discounted failures avoided at condition %(after)d.")
    failures = assumed.failures_avoided(site.condition, entry.after)
    return f"{text % facts} {gain % {'failures': failures, 'after': entry.after}}"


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
