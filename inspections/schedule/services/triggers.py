"""Storms and earthquakes: the tasks that they call for now, set against those that exist."""

import math
from collections import defaultdict
from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import cached_property, partial
from typing import Any
from uuid import uuid4

from django.db.models import Count, Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.digests import digest_of
from common.locks import office_lock
from common.money import plain_number
from inspections.models import Cause, Earthquake, Event, Gauge, Notice, RainReading, ScheduleRules
from inspections.notices.services import NoticeText, notify, staff, unaware, withdraw_notices
from inspections.rain_sums.storms import rolling_storms
from inspections.schedule.coverage import Coverage
from inspections.schedule.models.tasks import Reason, TaskStatus
from inspections.schedule.services import task_rules
from inspections.schedule.services.announcing import announce, retract, withdrawal_words
from inspections.schedule.services.task_rules import Exposure, save_event
from inventory.models import Site

Reach = dict[int, Exposure]


class Triggers:
    """Opens and withdraws an office's tasks for its storms and earthquakes."""

    def __init__(self, rules: ScheduleRules, now: datetime) -> None:
        self.rules, self.office = rules, rules.office
        self.now, self.today = now, now.date()
        self.first_day = self.today - timedelta(days=rules.lookback_days)
        self.coverage = Coverage(rules)
        self.readings = RainReading.objects.filter(gauge__office=self.office)

    def run(self) -> None:
        self._storms()
        self._earthquakes()
        self._withdraw_warnings()
        self._warn_of_heavy_rain()

    def sites_reached(self, event: Event) -> set[int]:
        """Find the sites that a storm or an earthquake reaches, with or without a task."""
        if quake := event.earthquake:
            km = 0 if quake.is_deleted else self.rules.earthquake_reach_km(quake.magnitude)
            return set(self._earthquake_reach(quake, km))
        day = date.fromisoformat(event.key)
        readings = self.readings.filter(date=day).select_related("gauge")
        rolling = self._rolling(day, day)[day]
        return set(self._storm_reach([*readings, *rolling]))

    def _events(self, reason: Reason) -> list[Event]:
        """Find the events that may still open tasks, or lose them to a correction."""
        events = Event.objects.filter(office=self.office, reason=reason)
        with_open_tasks = Cause.objects.filter(
            task__office=self.office, task__status=TaskStatus.OPEN, task__reason=reason
        )
        recent = Q(date__range=(self.first_day, self.today))
        return list(events.filter(recent | Q(pk__in=with_open_tasks.values("event"))))

    @cached_property
    def _state_of_sites(self) -> object:
        ties = Gauge.tied_sites.through.objects.aggregate(Max("pk"), Count("pk"))
        return Site.history.aggregate(Max("history_id")), Site.objects.aggregate(Max("pk")), ties

    def _reconcile(self, event: Event, facts: object, reach: Callable[[], Reach], why: str) -> None:
        """Make an event's tasks match the sites that it reaches, if anything has changed.

        `facts` is all that `reach` depends on besides the sites. `why` explains a withdrawal.
        """
        is_live = self.first_day <= event.date <= self.today and event.occurred_at <= self.now
        state = (facts, self._state_of_sites, event.occurred_at.timestamp(), is_live and self.today)
        basis = digest_of(state)
        if basis == event.basis:
            return
        row, claim = Event.objects.filter(pk=event.pk), uuid4().hex
        row.update(basis=claim)  # A visit that changes meanwhile clears it, so it is done again.
        wanted = reach()
        causes = Cause.objects.filter(event=event, is_withdrawn=False).order_by()
        known = {pk: Exposure(*rest) for pk, *rest in causes.values_list("site", *Exposure._fields)}
        task_rules.withdraw(event, known.keys() - wanted.keys(), why)
        revised = [pk for pk in known.keys() & wanted.keys() if known[pk] != wanted[pk]]
        for ids in task_rules.batches(revised):
            rows = causes.filter(site__in=ids).values_list("pk", "task", "site")
            again = [
                Cause(pk=pk, task_id=task, event=event, site_id=site, **wanted[site]._asdict())
                for pk, task, site in rows
            ]
            with office_lock(self.office):
                Cause.objects.bulk_create(
                    again,
                    update_conflicts=True,
                    unique_fields=["pk"],
                    update_fields=["gauge", "rain_mm", "distance_km"],
                )
        if is_live:
            new = {pk: detail for pk, detail in wanted.items() if pk not in known}
            task_rules.open_tasks(self.rules, event, new, self.today)
            announce(event)
        retract(event)
        row.filter(basis=claim).update(basis=basis)

    def _is_storm(self, reading: RainReading) -> bool:
        limit = self.rules.modelled_mm if reading.gauge.is_modelled else self.rules.rain_mm
        return reading.rain_mm >= limit

    def _rolling(self, first: date, last: date) -> dict[date, list[RainReading]]:
        """Give each storm in timed rain as part of a day's reading, entered as it was reached."""
        found, storms = defaultdict(list), rolling_storms(self.rules, first, last)
        gauges = self.office.gauges.in_bulk() if storms else {}
        for day, of_day in storms.items():
            found[day] = [
                RainReading(gauge=gauges[pk], date=day, rain_mm=mm, is_partial=True, entered_at=at)
                for pk, at, mm in of_day
            ]
        return found

    def _storms(self) -> None:
        """An event is named after its rain day, so a storm's hours and its morning share one."""
        rules = self.rules
        events = {date.fromisoformat(event.key): event for event in self._events(Reason.RAIN)}
        heavy = self.readings.filter(
            date__range=(self.first_day, self.today),
            rain_mm__gte=min(rules.rain_mm, rules.modelled_mm),
        )
        last_day = max(self.today, rules.rain_day(self.now))
        rolling = self._rolling(self.first_day, last_day)
        begun = [day for day in rolling if any(r.entered_at <= self.now for r in rolling[day])]
        days = {*events, *begun, *heavy.values_list("date", flat=True)}
        for day in days:
            if not self.first_day <= day <= last_day:
                rolling |= self._rolling(day, day)
        by_day = defaultdict(list)
        for reading in self.readings.filter(date__in=days).select_related("gauge"):
            by_day[reading.date].append(reading)
        for day in sorted(days):
            readings, event = by_day[day], events.get(day)
            storms = [each for each in readings if self._is_storm(each)]
            reached_at = min((each.entered_at for each in rolling[day]), default=None)
            is_known = event and event.occurred_at == reached_at
            if reached_at and (is_known or not storms or day > self.today):
                dated = self.office.regional.local(reached_at).date()
                facts = {"occurred_at": reached_at, "due": rules.due_after(Reason.RAIN, dated)}
                event = save_event(rules, Reason.RAIN, str(day), date=dated, **facts)
            elif storms:
                # One that was telephoned in before its day had ended counts from then.
                entered_at = max(min(each.entered_at for each in storms), rules.moment(day))
                moment = min(rules.end_of_rain_day(day), entered_at)
                facts = {"occurred_at": moment, "due": rules.due_after(Reason.RAIN, day)}
                event = save_event(rules, Reason.RAIN, str(day), date=day, **facts)
            readings += rolling[day]  # After the mornings, which so come first for a site.
            if event:
                read = [(r.gauge_id, r.gauge.position, r.rain_mm, r.is_partial) for r in readings]
                limits = (rules.rain_mm, rules.modelled_mm, rules.gauge_reach_km)
                why = _("The rain that it rested on was corrected, or no longer counts here.")
                self._reconcile(event, (read, limits), partial(self._storm_reach, readings), why)

    def _storm_reach(self, readings: list[RainReading]) -> Reach:
        """Give each site its nearest gauge in the storm. One that was read beats the model."""
        storms = [each for each in readings if self._is_storm(each)]
        measured: set[int] = set()
        if any(each.gauge.is_modelled for each in storms):
            whole = (each for each in readings if not each.is_partial)
            measured = self.coverage.covered_by(r.gauge for r in whole if not r.gauge.is_modelled)
        reach: Reach = {}
        for reading in sorted(storms, key=lambda each: each.gauge.is_modelled):
            for pk, km in self.coverage.of(reading.gauge).items():
                detail = Exposure(reading.gauge_id, reading.rain_mm, _rounded(km))
                if reading.gauge.is_modelled and pk in measured:
                    continue
                if pk not in reach or _how_far(detail) < _how_far(reach[pk]):
                    reach[pk] = detail
        return reach

    def _earthquakes(self) -> None:
        rules = self.rules
        events = {event.earthquake_id: event for event in self._events(Reason.EARTHQUAKE)}
        recent = Q(occurred_at__range=(rules.moment(self.first_day), self.now), is_deleted=False)
        earthquakes = Earthquake.objects.filter(recent | Q(pk__in=events), office=self.office)
        for earthquake in earthquakes.order_by("occurred_at"):
            km = 0 if earthquake.is_deleted else rules.earthquake_reach_km(earthquake.magnitude)
            if not km and earthquake.pk not in events:
                continue
            day = self.office.regional.local(earthquake.occurred_at).date()
            facts: dict[str, Any] = {
                "date": day,
                "occurred_at": earthquake.occurred_at,
                "due": rules.due_after(Reason.EARTHQUAKE, day),
                "earthquake_id": earthquake.pk,
            }
            event = save_event(rules, Reason.EARTHQUAKE, str(earthquake.pk), **facts)
            reach = partial(self._earthquake_reach, earthquake, km)
            why = _("The earthquake that it rested on was deleted or revised.")
            self._reconcile(event, (earthquake.position, earthquake.magnitude, km), reach, why)

    def _earthquake_reach(self, earthquake: Earthquake, reach_km: float) -> Reach:
        near = self.coverage.within(earthquake.position, reach_km)
        return {pk: Exposure(distance_km=_rounded(km)) for pk, km in near.items()}

    def _withdraw_warnings(self) -> None:
        """Take back the warnings of heavy rain whose readings were corrected or taken away."""
        rules = self.rules
        recent = Notice.objects.standing().filter(
            office=self.office,
            key__startswith="watch:",
            created_at__gte=timezone.now() - timedelta(days=rules.lookback_days),
        )
        untrue = recent.exclude(
            reading__rain_mm__gte=rules.watch_mm, reading__rain_mm__lt=rules.rain_mm
        )
        for key, link, mm in set(untrue.values_list("key", "link", "reading__rain_mm")):
            if mm is not None and mm >= rules.rain_mm:  # The storm's own notice takes its place.
                recent.filter(key=key).update(is_replaced=True)
            else:
                withdraw_notices(self.office, key, partial(_unwatch_words, key), link=link)

    def _warn_of_heavy_rain(self) -> None:
        heavy = self.readings.filter(
            date__range=(self.first_day, self.today),
            rain_mm__gte=self.rules.watch_mm,
            rain_mm__lt=self.rules.rain_mm,
            gauge__is_modelled=False,
        )
        for reading in heavy.select_related("gauge").order_by("date"):
            key = watch_key(reading.gauge_id, reading.date)
            people = unaware(staff(self.office), self.office, key)
            if people and (count := len(self.coverage.of(reading.gauge))):
                say = partial(self._watch_words, reading, count)
                link = reading.gauge.get_absolute_url()
                notify(self.office, people, key, say, link=link, reading=reading)

    def _watch_words(self, reading: RainReading, count: int) -> NoticeText:
        text = _(
            "That is under the %(limit)s mm that opens tasks by itself. "
            "Sites that this gauge covers: %(count)d."
        )
        facts = {"limit": plain_number(self.rules.rain_mm), "count": count}
        return NoticeText(headline(reading), text % facts)


def watch_key(gauge_id: int, day: date) -> str:
    return f"watch:{gauge_id}:{day}"


def _unwatch_words(key: str) -> NoticeText:
    _kind, gauge_id, day = key.split(":")
    gauge = Gauge.objects.filter(pk=int(gauge_id)).first()
    names = [Reason.RAIN.label, gauge, western_text(date.fromisoformat(day))]
    return withdrawal_words(", ".join(str(name) for name in names if name))


def headline(reading: RainReading) -> str:
    facts = {"mm": plain_number(reading.rain_mm), "gauge": reading.gauge}
    return _("%(mm)s mm at %(gauge)s on %(date)s") % (facts | {"date": western_text(reading.date)})


def _rounded(km: float | None) -> float | None:
    return None if km is None else round(km, 1)


def _how_far(detail: Exposure) -> float:
    return math.inf if detail.distance_km is None else detail.distance_km
