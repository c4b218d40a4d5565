"""A programme as a director reads it: one page of summary, and a page for each top site."""

from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from common.calendars import fiscal_year_text
from common.pdf import Section
from design.models import Plan
from inspections.models import Photo
from inventory.models import Office
from inventory.sites.models import site_label
from reports.budget import tables
from reports.budget.outcome import ZERO, Dossier, Lists, PutOff, Summary
from reports.rendering.content import Alert, Link, Report
from reports.rendering.html import shown_table
from reports.risk.arithmetic import Working
from reports.risk.assumptions import short_money
from reports.risk.record import Seasons

MOST_ALERTS = 3
SUMMARY_ROWS = 14  # Years and sites together, so that the summary keeps to one page.


def alerts(office: Office, summary: Summary, lists: Lists, *, offers: bool) -> list[Alert]:
    """Flag the failed sites that are put off, first those that a spread would start."""
    first = sorted(lists.put_off, key=lambda site: not site.spread)[:MOST_ALERTS]
    found = [_alert(office, summary, lists, site, offers=offers) for site in first]
    if more := lists.put_off[MOST_ALERTS:]:
        said = _("More failed sites are put off: %(count)d. Their table gives each reason.")
        found.append(Alert(said % {"count": len(more)}))
    return found


def _alert(office: Office, summary: Summary, lists: Lists, site: PutOff, *, offers: bool) -> Alert:
    line, regional = None if site.line is None else lists.lines[site.line], office.regional
    facts = {"site": site_label(site.code, site.name), "why": tables.why_put_off(line).rstrip(".")}
    said = _("%(site)s has failed, and is not funded. %(why)s.")
    if line and line.start:
        facts["year"] = fiscal_year_text(summary.terms.first_year + line.start, regional)
        said = _("%(site)s has failed, and waits until %(year)s. %(why)s.")
    if not (line and site.spread):
        return Alert(said % facts)
    facts["shares"] = tables.shares_text(site.spread)
    facts["cost"] = short_money(sum(line.costs, ZERO), regional)
    offer = _("It could start now if its %(cost)s were spread over the years as %(shares)s.")
    plan = Plan.objects.current().filter(site__road__office=office, site__code=site.code).first()
    remedy = None
    if plan and offers:
        query = urlencode({"shares": ", ".join(map(str, site.spread))})
        remedy = Link(_("Spread it so"), f"{reverse('plan-rule', args=[plan.uuid])}?{query}")
    return Alert(f"{said} {offer}" % facts, remedy)


def _site_context(report: Report, summary: Summary, lists: Lists, site: Dossier) -> dict[str, Any]:
    line, assumed, terms = lists.lines[site.line], summary.assumptions, summary.terms
    working = _working(report.office, summary, site)
    seasons, own = working.seasons, site.exposure.own
    removed = assumed.risk_removed(site.exposure, site.plan.effect)
    failure, closures, life = assumed.parts(site.exposure)
    first = own.first_season if own else None
    return {
        "report": report,
        "site": site,
        "line": line,
        "label": site_label(line.code, site.name),
        "why": tables.why_text(line),
        "years": [
            (fiscal_year_text(terms.first_year + year, report.regional), cost)
            for year, cost in (() if line.start is None else enumerate(line.costs, line.start))
        ],
        "annual_risk": assumed.annual_risk(site.exposure),
        "failure_risk": failure,
        "closure_risk": closures if seasons.on_record(first) else None,
        "life_risk": life,
        "seasons": seasons.text(first),
        "working": working,
        "removed": None if site.plan.benefit is None else removed,
        "dearer": sum(line.costs, ZERO) * terms.escalation_percent / 100,
    }


def workings(office: Office, summary: Summary, lists: Lists) -> list[str]:
    """Write out the arithmetic of each top site."""
    return [
        f"{site_label(lists.lines[site.line].code, site.name)}: "
        + _working(office, summary, site).whole(site.plan.effect)
        for site in lists.dossiers
    ]


def _working(office: Office, summary: Summary, site: Dossier) -> Working:
    (now,), eventful, quiet = site.seasons
    seasons = Seasons(now, set(eventful), set(quiet))
    return Working(site.exposure, summary.assumptions, office.regional, seasons)


def pages(report: Report, summary: Summary, lists: Lists) -> list[Section]:
    sites = [_site_context(report, summary, lists, site) for site in lists.dossiers]
    named = Photo.objects.filter(uuid__in=[site.photo for site in lists.dossiers if site.photo])
    photos = {photo.uuid: photo for photo in named.filter(is_set_aside=False)}
    years = tables.budget(summary, report.regional)
    context = {"report": report, "sites": sites[: SUMMARY_ROWS - len(years.rows)]}
    sections = [
        Section(
            "reports/request.html",
            context | {"part": shown_table(years, years.rows, report.regional)},
        )
    ]
    for site in sites:
        photo = photos.get(site["site"].photo)
        sections.append(
            Section("reports/request_site.html", site | {"photo": photo}, [photo] if photo else [])
        )
    return sections
