"""The rain watch: the level of each gauge and stretch at a moment, and the rain of a period."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.models import Gauge, RainLimits, ScheduleRules
from inspections.rain_sums import records
from inspections.rain_sums.levels import LOOKS_BACK, Limits, Status, amount_text
from inspections.rain_sums.scale import WATCH_HOURS, Level
from inspections.rain_sums.spans import HOUR, Series, Sum, moment_at, seconds
from inspections.weather.stretches import Length, Network
from inventory.models import Office, Road


@dataclass(frozen=True)
class StretchLevel:
    """A length of road, by the worst of its gauges. With no `length`, a gauge that covers none."""

    length: Length | None
    gauge: Gauge | None = None
    status: Status | None = None

    @property
    def name(self) -> str:
        return str(self.length or _("Near %(gauge)s") % {"gauge": self.gauge})

    @property
    def key(self) -> str:
        return self.length.key if self.length else f"gauge {self.gauge and self.gauge.pk}"

    @property
    def level(self) -> Level:
        return self.status.level if self.status else Level.UNKNOWN

    @property
    def reason(self) -> str:
        return f"{self.gauge}: {self.status.reason}" if self.status else _("No gauge covers it.")

    @property
    def read_at(self) -> datetime | None:
        return self.status.read_at if self.status else None


class PeriodRain(NamedTuple):
    """What one gauge read in a period."""

    gauge: Gauge
    total: Sum | None
    most: dict[int, Sum]  # The largest sums that ended in it, by their hours.
    level: Level  # The worst.
    level_at: datetime  # When that was first reached.

    @property
    def amount(self) -> str:
        return amount_text(self.total)


class RainWatch:
    """An office's rain as of `at`, by default now. With `since`, also from then until `at`."""

    def __init__(
        self, office: Office, at: datetime | None = None, since: datetime | None = None
    ) -> None:
        self.office, self.at = office, at or timezone.now()
        self.rules, self.settings = ScheduleRules.of(office), RainLimits.of(office)
        self.limits = Limits(self.settings)
        self.start, self.end = seconds(since or self.at), seconds(self.at)
        self.gauges = list(office.gauges.in_use().defer("forecast"))

    @cached_property
    def series(self) -> dict[int, Series]:
        keys = [gauge.pk for gauge in self.gauges]
        return records.series_of(self.rules, keys, self.start - LOOKS_BACK, self.end)

    @cached_property
    def statuses(self) -> dict[int, Status]:
        return {pk: Status(series, self.limits, self.end) for pk, series in self.series.items()}

    @cached_property
    def network(self) -> Network:
        return Network(self.rules, self.gauges)

    def _worst(self, length: Length, gauges: Sequence[Gauge]) -> StretchLevel:
        def badness(gauge: Gauge) -> tuple[int, float, int]:
            status = self.statuses[gauge.pk]
            excess = status.breach.rain.hundredths / status.breach.limit if status.breach else 0
            return status.level.rank, excess, -(status.last or 0)

        gauge = max(gauges, key=badness, default=None)
        return StretchLevel(length, gauge, self.statuses[gauge.pk] if gauge else None)

    def level_of(
        self, road: Road, from_m: int | None = None, until_m: int | None = None
    ) -> StretchLevel:
        """Find the level of a road, or of a part of it."""
        length = Length(road, from_m, until_m)
        return self._worst(length, self.network.gauges_of(length))

    @cached_property
    def levels(self) -> list[StretchLevel]:
        """Every stretch, the worst first. An alarm at a gauge that covers none is there too."""
        found, covering = [], set()
        for length in self.network.lengths():
            gauges = self.network.gauges_of(length) if self.gauges else []
            covering.update(gauges)
            found.append(self._worst(length, gauges))
        apart = (
            StretchLevel(None, g, self.statuses[g.pk]) for g in self.gauges if g not in covering
        )
        found += [each for each in apart if each.level.is_alarm]
        return sorted(found, key=lambda each: -each.level.rank)

    def rain_on(
        self, road: Road | None = None, from_m: int | None = None, until_m: int | None = None
    ) -> list[PeriodRain]:
        """Sum up the period at each gauge of the office, a road or a part of it, wettest first."""
        gauges = self.network.gauges_of(Length(road, from_m, until_m)) if road else self.gauges
        found = map(self._period_at, gauges)
        return sorted(found, key=lambda each: -each.total.hundredths if each.total else 1)

    def _period_at(self, gauge: Gauge) -> PeriodRain:
        series = self.series[gauge.pk]
        ends = sorted({end for end, _start in series.ending_in(self.start, self.end)})
        most = {}
        for hours in WATCH_HOURS:
            if sums := [*filter(None, (series.between(end - hours * HOUR, end) for end in ends))]:
                most[hours] = max(sums)
        statuses = (Status(series, self.limits, at) for at in [self.start, *ends, self.end])
        worst = max(statuses, key=lambda each: each.level.rank)
        total = series.between(self.start, self.end)
        return PeriodRain(gauge, total, most, worst.level, moment_at(worst.moment))
