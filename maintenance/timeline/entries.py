"""A site's one timeline."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, time
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from common.geodesy import distance_m
from common.money import money_text, plain_number
from inspections.models import Cause, Earthquake, RainReading, ScheduleRules
from inspections.patrols.models import Outcome
from inventory.models import Site
from maintenance.incidents.rainfall import Gauges
from maintenance.models import DamFill, Reading, WorkOrder


@dataclass(frozen=True)
class TimelineEntry:
    date: date  # Local.
    title: str
    link: str
    detail: str = ""
    clock: time | None = None
    condition: int | None = None
    is_alarming: bool = False


class TimelineSource(NamedTuple):
    key: str
    label: StrOrPromise
    entries: Callable[[Site], Iterable[TimelineEntry]]


def timeline_of(site: Site, key: str = "") -> list[tuple[TimelineSource, TimelineEntry]]:
    """List a site's entries, newest first, from every source or from the one that `key` names."""
    chosen = [source for source in SOURCES if key in ("", source.key)]
    rows = [(source, entry) for source in chosen for entry in source.entries(site)]
    return sorted(rows, key=lambda row: (row[1].date, row[1].clock or time.min))[::-1]


def _joined(*parts: object) -> str:
    return " · ".join(str(part) for part in parts if part)


def _visits(site: Site) -> Iterable[TimelineEntry]:
    visits = site.inspections.select_related("prepared_by").oldest_first()
    for visit in visits.defer("signed", "plan_sketch", "section_sketch"):
        status = _("Revised") if visit.is_superseded else visit.get_status_display()
        yield TimelineEntry(
            visit.date,
            _("Could not reach the site") if visit.is_unreachable else _("Visit"),
            visit.get_absolute_url(),
            _joined(status, visit.prepared_by or _("Imported")),
            visit.time,
            visit.condition,
        )


def _patrols(site: Site) -> Iterable[TimelineEntry]:
    sightings = site.sightings.exclude(outcome=Outcome.NOT_SEEN)
    for each in sightings.select_related("patrol__patrolled_by"):
        at = site.office.regional.local(each.seen_at)
        yield TimelineEntry(
            at.date(),
            each.get_outcome_display(),
            each.patrol.get_absolute_url(),
            _joined(_("Seen from the road"), each.patrol.patrolled_by, each.note),
            at.time().replace(second=0, microsecond=0),
            is_alarming=each.outcome == Outcome.LOOK_CLOSER,
        )


def _storms(site: Site) -> Iterable[TimelineEntry]:
    """List each day on which a gauge that covers the site read enough for a notice.

    Timed rain makes no such reading, so its storms are those that called for a visit.
    """
    gauges = Gauges(site.office)
    rules = gauges.rules
    heavy = RainReading.objects.filter(
        gauge__in=gauges.at(site.position, site.pk),
        rain_mm__gte=min(rules.watch_mm, rules.modelled_mm),
    )
    days: dict[date, RainReading] = {}
    for each in heavy.select_related("gauge").order_by("date", "gauge__is_modelled", "-rain_mm"):
        if each.rain_mm >= (rules.modelled_mm if each.gauge.is_modelled else rules.watch_mm):
            days.setdefault(each.date, each)
    causes = Cause.objects.filter(site=site, is_withdrawn=False, gauge__isnull=False)
    for cause in causes.select_related("event", "gauge"):
        facts = {"gauge": cause.gauge, "date": cause.event.date, "rain_mm": cause.rain_mm}
        days.setdefault(date.fromisoformat(cause.event.key), RainReading(**facts, is_partial=True))
    for reading in days.values():
        title = _("%(amount)s of rain") % {"amount": reading.amount}
        yield TimelineEntry(
            reading.date, title, reading.gauge.get_absolute_url(), str(reading.gauge)
        )


def _earthquakes(site: Site) -> Iterable[TimelineEntry]:
    rules = ScheduleRules.of(site.office)
    if site.position is None or not rules.earthquake_distances:
        return
    strong = Earthquake.objects.standing().filter(
        office=site.office, magnitude__gte=rules.earthquake_distances[0][0]
    )
    for earthquake in strong:
        km = distance_m(site.position, earthquake.position) / 1000
        if km <= rules.earthquake_reach_km(earthquake.magnitude):
            at = site.office.regional.local(earthquake.occurred_at)
            away = _("%(km).0f km away") % {"km": km}
            yield TimelineEntry(
                at.date(), str(earthquake), earthquake.get_absolute_url(), away, at.time()
            )


def _incidents(site: Site) -> Iterable[TimelineEntry]:
    for incident in site.incidents.slope_events():
        hours = incident.hours_closed
        closed = hours and _("%(hours)s h") % {"hours": plain_number(round(hours, 1))}
        yield TimelineEntry(
            incident.date,
            f"{incident.what}, {incident.station}",
            incident.get_absolute_url(),
            _joined(incident.get_blockage_display(), closed),
            incident.time,
            is_alarming=True,
        )


def _readings(site: Site) -> Iterable[TimelineEntry]:
    """List each day of readings, with each point's last, and each record of a dam's fill."""
    points = site.points.in_bulk()
    readings = Reading.objects.filter(point__in=points)
    rows = readings.values_list("date", "point", "total", "alarm", named=True)
    for day, group in groupby(rows, key=lambda row: row.date):
        same_day = list(group)
        last = {points[row.point]: row.total for row in same_day}
        alarmed = next((row for row in same_day if row.alarm), None)
        yield TimelineEntry(
            day,
            _("A reading passed its limit") if alarmed else _("Readings"),
            points[(alarmed or same_day[0]).point].get_absolute_url(),
            _joined(*(f"{p.name} {plain_number(total)} {p.unit}" for p, total in last.items())),
            is_alarming=bool(alarmed),
        )
    for fill in DamFill.objects.filter(countermeasure__site=site).select_related("countermeasure"):
        facts = {"dam": fill.countermeasure, "percent": fill.percent}
        title = _("%(dam)s is %(percent)d%% full") % facts
        yield TimelineEntry(fill.date, title, fill.countermeasure.get_absolute_url(), fill.note)


def _plans(site: Site) -> Iterable[TimelineEntry]:
    for plan in site.plans.order_by("pk").defer("signed_data", "plan_sketch", "section_sketch"):
        detail = _joined(plan.get_status_display(), money_text(plan.total, site.office.regional))
        yield TimelineEntry(
            plan.approved_on or plan.planned_on, plan.title, plan.get_absolute_url(), detail
        )


def _works(site: Site) -> Iterable[TimelineEntry]:
    for order in WorkOrder.objects.at(site).order_by("pk"):
        cost = order.actual_cost
        spent = cost is not None and money_text(cost, site.office.regional)
        yield TimelineEntry(
            order.done_on or order.ordered_on or order.proposed_on,
            str(order),
            order.get_absolute_url(),
            _joined(order.get_status_display(), order.crew, spent),
        )


# Within one day, and with no times, a later source is shown as the later event.
SOURCES = [
    TimelineSource("storm", gettext_lazy("Storm"), _storms),
    TimelineSource("earthquake", gettext_lazy("Earthquake"), _earthquakes),
    TimelineSource("incident", gettext_lazy("Incident"), _incidents),
    TimelineSource("reading", gettext_lazy("Reading"), _readings),
    TimelineSource("patrol", gettext_lazy("Patrol"), _patrols),
    TimelineSource("visit", gettext_lazy("Visit"), _visits),
    TimelineSource("plan", gettext_lazy("Plan"), _plans),
    TimelineSource("works", gettext_lazy("Works"), _works),
]
