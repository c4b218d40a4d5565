"""Telling people of each rise to `watch` or `danger`, and taking back one that was a mistake."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from functools import partial
from typing import Any

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common.jobs.periodic import AsOf
from common.locks import office_lock
from common.templatetags.common import moment
from inspections.models import RainAlarm
from inspections.notices.services import NoticeText, notify, staff, withdraw_notices
from inspections.rain_sums.levels import Status
from inspections.rain_sums.scale import Level
from inspections.rain_sums.spans import hundredths, moment_at, seconds
from inspections.schedule.services.sweep import sweep_triggers
from inspections.weather.watch import RainWatch, StretchLevel
from inventory.choices import Role
from inventory.models import Office

CORRECTED_WITHIN = timedelta(days=2)  # After that an alarm is past, and is not taken back.
NAMED_IN_A_TITLE = 3


def follow_rain(office: Office) -> None:
    """Bring the tasks and the alarms up to date, after rain was saved."""
    sweep_triggers(office)
    raise_alarms(office)


def follow_load(offices: Sequence[Office], **_signal: Any) -> None:
    for office in offices:
        raise_alarms(office)


def sweep_alarms(as_of: AsOf) -> None:
    """Watch each office. A fault in one office's records holds up no other office."""
    failures = []
    for office in Office.objects.all():
        try:
            raise_alarms(office)
        except Exception as failure:
            failure.add_note(f"In the office {office}")
            failures.append(failure)
    if failures:
        raise failures[0]


def raise_alarms(office: Office) -> None:
    """Tell of the rises since the last time. The lock is taken only if there is work."""
    if _Round(office).has_work:
        with office_lock(office):
            _Round(office).carry_out()


class _Round:
    """The levels now, set against what people were last told."""

    def __init__(self, office: Office) -> None:
        self.office, self.now = office, timezone.now()
        recent = Q(raised_at__gte=self.now - CORRECTED_WITHIN)
        alarms = RainAlarm.objects.filter(recent | ~Q(stretches={}), office=office)
        self.watch = RainWatch(office, self.now, since=self.now - CORRECTED_WITHIN)
        has_alarm = any(each.level.is_alarm for each in self.watch.statuses.values())
        levels = self.watch.levels if has_alarm else []
        high = {each.key: each for each in levels if each.level.is_alarm}
        self.untrue: list[RainAlarm] = []
        self.sunk: list[RainAlarm] = []
        told: dict[str, int] = defaultdict(int)
        for alarm in alarms.select_related("gauge"):
            if not self._holds(alarm):
                self.untrue.append(alarm)
                continue
            left = {
                key: min(Level(level), high[key].level, key=lambda each: each.rank)
                for key, level in alarm.stretches.items()
                if key in high
            }
            told.update({key: max(told[key], level.rank) for key, level in left.items()})
            if left != alarm.stretches:
                alarm.stretches = left
                self.sunk.append(alarm)
        self.risen: dict[object, list[StretchLevel]] = defaultdict(list)
        for key, each in high.items():
            if each.level.rank > told[key]:
                self.risen[each.gauge].append(each)

    @property
    def has_work(self) -> bool:
        return bool(self.untrue or self.sunk or self.risen)

    def _holds(self, alarm: RainAlarm) -> bool:
        """Tell whether the readings, as they are now, would have raised it."""
        if alarm.gauge_id is None:
            return False
        series = self.watch.series.get(alarm.gauge_id)
        if series is None or not timedelta() <= self.now - alarm.raised_at <= CORRECTED_WITHIN:
            return True
        then = (
            Status(series, self.watch.limits, seconds(at))
            for at in (alarm.read_at, alarm.raised_at)
        )
        return any(status.level.rank >= Level(alarm.level).rank for status in then)

    def carry_out(self) -> None:
        link = reverse("rain-watch")
        for alarm in self.untrue:
            withdraw_notices(self.office, _key(alarm), partial(_withdrawal, alarm), link=link)
            alarm.delete()
        RainAlarm.objects.bulk_update(self.sunk, ["stretches"])
        for risen in self.risen.values():
            status = risen[0].status
            assert status
            assert status.breach
            alarm = RainAlarm.objects.create(
                office=self.office,
                gauge=risen[0].gauge,
                level=status.level,
                read_at=moment_at(status.breach.end),
                raised_at=self.now,
                stretches={each.key: each.level for each in risen},
            )
            if not self._has_daily_notice(status):
                stretches = [each.length.stretch for each in risen if each.length]
                theirs = [stretch.assignee_id for stretch in stretches if stretch]
                people = staff(self.office) | staff(self.office, Role.INSPECTOR).filter(
                    pk__in=theirs
                )
                notify(self.office, people, _key(alarm), partial(_rise, alarm, risen), link=link)

    def _has_daily_notice(self, status: Status) -> bool:
        """Tell whether the schedule's own notice of a morning's reading says as much."""
        rules, breach = self.watch.rules, status.breach
        limit = rules.rain_mm if status.level == Level.DANGER else rules.watch_mm
        is_daily = breach and status.series.is_daily_at(breach.end)
        return bool(breach and is_daily and breach.rain.hundredths >= hundredths(limit))


def _key(alarm: RainAlarm) -> str:
    return f"rain-level:{alarm.pk}"


def _rise(alarm: RainAlarm, risen: list[StretchLevel]) -> NoticeText:
    names = [each.name for each in risen]
    named = ", ".join(names[:NAMED_IN_A_TITLE]) + ("…" if names[NAMED_IN_A_TITLE:] else "")
    facts = {
        "level": alarm.get_level_display(),
        "stretches": named,
        "time": moment(alarm.read_at, alarm.office.regional),
    }
    text = _("Read up to %(time)s. This is advice: a person decides whether to close the road.")
    return NoticeText(
        _("Rain, %(level)s: %(stretches)s") % facts, f"{risen[0].reason} {text % facts}"
    )


def _withdrawal(alarm: RainAlarm) -> NoticeText:
    text = _("The reading or the limit that it rested on was corrected. See the rain watch.")
    return NoticeText(_("Withdrawn: %(subject)s") % {"subject": alarm}, text)
