"""A gauge's level at a moment: its rolling sums, set against the office's limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.money import plain_number
from inspections.models import RainLimits
from inspections.rain_sums.scale import WATCH_HOURS, Level, length_text
from inspections.rain_sums.spans import DAY, HOUR, Series, Sum, hundredths, moment_at

WEEK_HOURS = 7 * 24
SUM_HOURS = (*WATCH_HOURS, WEEK_HOURS)
LOOKS_BACK = 10 * DAY  # Wet ground's eight days, before a reading that may be two days old.


class Limits:
    """An office's limits, in the units of a `Series`."""

    def __init__(self, settings: RainLimits) -> None:
        self.watch = {hours: hundredths(mm) for hours, mm in settings.watch_mm.items()}
        self.danger, self.wet = hundredths(settings.danger_24h_mm), hundredths(settings.wet_7d_mm)
        self.timed_lasts = settings.timed_stale_hours * HOUR
        self.daily_lasts = settings.daily_stale_hours * HOUR


class Breach(NamedTuple):
    hours: int
    rain: Sum
    limit: int
    end: int


def amount_text(rain: Sum | None) -> str:
    if rain is None:
        return _("no data")
    text = _("%(mm)s mm") if rain.is_whole else _("at least %(mm)s mm")
    return text % {"mm": plain_number(rain.mm)}


@dataclass
class Status:
    """How one gauge stands at `moment`.

    The sums end at its last reading while that is fresh, and at `moment` once it is stale.
    """

    series: Series
    limits: Limits
    moment: int

    def __post_init__(self) -> None:
        last = self.last = self.series.last_end(self.moment)
        self.is_daily = last is not None and self.series.is_daily_at(last)
        self.lasts = self.limits.daily_lasts if self.is_daily else self.limits.timed_lasts
        self.is_fresh = last is not None and self.moment - last <= self.lasts
        self.end = last if last is not None and self.is_fresh else self.moment

    @property
    def read_at(self) -> datetime | None:
        return None if self.last is None else moment_at(self.last)

    @cached_property
    def sums(self) -> dict[int, Sum | None]:
        """The rain by the hours that it fell in. None where nothing was read."""
        return {hours: self._sum(hours, self.end) for hours in SUM_HOURS}

    def _sum(self, hours: int, end: int) -> Sum | None:
        return self.series.between(end - hours * HOUR, end)

    def _breach(self, hours: int, limit: int) -> Breach | None:
        """Find a sum that reaches its limit.

        A sum can't take part of a reading. So where it cuts one, an earlier sum that is still
        fresh stands: 90 mm in 3 hours is not undone by 1 mm in the next ten minutes.
        """
        for end in self._ends(hours):
            rain = self._sum(hours, end)
            if rain and rain.hundredths >= limit:
                return Breach(hours, rain, limit, end)
            if rain and rain.is_whole:
                break
        return None

    def _ends(self, hours: int) -> Iterator[int]:
        series, limits = self.series, self.limits
        yield self.end
        if series.cuts_a_reading(self.end - hours * HOUR):
            recent = series.ending_in(self.moment - limits.timed_lasts - 1, self.end - 1)
            yield from sorted({end for end, _start in recent}, reverse=True)
        if hours == 24 and not self.is_daily:  # Nor is the last morning's reading undone.
            recent = series.ending_in(self.moment - limits.daily_lasts - 1, self.end - 1)
            yield from [period[0] for period in recent if period in series.daily][-1:]

    @cached_property
    def wet_ground(self) -> Sum | None:
        """The week's rain up to 24 hours before, if it makes the ground wet."""
        rain = self._sum(WEEK_HOURS, self.end - DAY)
        return rain if rain and rain.hundredths >= self.limits.wet else None

    @cached_property
    def _judged(self) -> tuple[Level, Breach | None]:
        if storm := self._breach(24, self.limits.danger):
            return Level.DANGER, storm
        breaches = filter(None, (self._breach(*each) for each in self.limits.watch.items()))
        if worst := max(breaches, key=lambda each: each.rain.hundredths / each.limit, default=None):
            return Level.DANGER if self.wet_ground else Level.WATCH, worst
        if self.wet_ground:
            return Level.WET, None
        return Level.NORMAL if self.is_fresh else Level.UNKNOWN, None

    @property
    def level(self) -> Level:
        return self._judged[0]

    @property
    def breach(self) -> Breach | None:
        return self._judged[1]

    @property
    def reason(self) -> str:
        """Say in a sentence or two why it has its level."""
        parts = []
        if breach := self.breach:
            facts = {
                "rain": amount_text(breach.rain),
                "length": length_text(breach.hours * 60),
                "limit": f"{breach.limit / 100:g}",
            }
            parts.append(
                _("Rain in %(length)s: %(rain)s, against a limit of %(limit)s mm.") % facts
            )
        if self.wet_ground:
            wet = _("The ground is wet: %(rain)s in the week before the last 24 hours.")
            parts.append(wet % {"rain": amount_text(self.wet_ground)})
        if not self.is_fresh:
            stale = _("No reading in the last %(length)s.")
            parts.append(stale % {"length": length_text(self.lasts // 60)})
        elif not parts:
            calm = _("No limit is reached. Rain in 24 hours: %(rain)s.")
            parts.append(calm % {"rain": amount_text(self.sums[24])})
        return " ".join(parts)
