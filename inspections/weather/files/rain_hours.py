"""Keeping the values of a rainfall file that are parts of days, as timed rain."""

from collections import defaultdict
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from common.history import save_many_as
from inspections.models import Gauge, RainLog
from inspections.rain_sums import records
from inspections.rain_sums.spans import DAY, Spans, hundredths, seconds
from inspections.weather.models.timed import Source
from inventory.models import Person


class Hours:
    def __init__(self) -> None:
        self.read: dict[str, Spans] = defaultdict(dict)  # By the gauge's key.
        self.changed: list[RainLog] = []
        self._starts: dict[int, int] = {}

    def begin(self, moments: list[datetime], step: timedelta, *, is_running: bool) -> None:
        """Start on a column. A running total's rise after a gap is the rain of the whole gap."""
        ends, length = sorted(set(map(seconds, moments))), max(int(step.total_seconds()), 1)
        self._starts = {end: end - length for end in ends[:1]}
        for before, end in pairwise(ends):
            self._starts[end] = max(before, end - (DAY if is_running else length))

    def add(self, gauge: Gauge, moment: datetime, mm: Decimal) -> None:
        end = seconds(moment)
        self.read[gauge.key][end, self._starts[end]] = hundredths(mm)

    def compare(self, gauge: Gauge) -> None:
        self.changed += records.changed_logs(gauge, Source.FILE, self.read.pop(gauge.key, {}))

    def save(self, actor: Person | None, reason: str) -> None:
        save_many_as(self.changed, actor, reason, fields=records.LOG_FIELDS)
