"""Adding up readings that may overlap, so that no rain is counted twice.

Times are seconds since 1970 and rain is in hundredths of a millimetre, so every sum is exact.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from operator import le
from typing import Any, NamedTuple

import numpy as np

HOUR, DAY = 3600, 86_400
EPOCH = date(1970, 1, 1)
Period = tuple[int, int]  # Its end and then its start, which is the order that they sort in.
Spans = dict[Period, int]
Runs = list[list[Any]]


def seconds(moment: datetime) -> int:
    return int(moment.timestamp())


def moment_at(second: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=second)


def day_at(second: int) -> date:
    return EPOCH + timedelta(days=second // DAY)


def midnight(day: date) -> int:
    return (day - EPOCH).days * DAY


def hundredths(mm: Decimal) -> int:
    return round(mm * 100)


def millimetres(amount: int) -> Decimal:
    return Decimal(amount) / 100


def pack(day: date, spans: Mapping[Period, int]) -> Runs:
    """Write a day's readings as runs: the second of the first one's end, each length, amounts."""
    runs: Runs = []
    zero, last = midnight(day), None
    for length, end, amount in sorted((e - s, e, amount) for (e, s), amount in spans.items()):
        if last != (length, end - length):
            runs.append([end - zero, length, []])
        runs[-1][2].append(amount)
        last = length, end
    return runs


def unpack(day: date, runs: Runs) -> Iterator[tuple[Period, int]]:
    zero = midnight(day)
    for first, length, amounts in runs:
        end, stop = zero + first, zero + first + length * len(amounts)
        periods = zip(range(end, stop, length), range(end - length, stop, length), strict=False)
        yield from zip(periods, amounts, strict=True)


class Sum(NamedTuple):
    hundredths: int
    is_whole: bool  # Otherwise it has a gap, and at least this much fell.

    @property
    def mm(self) -> Decimal:
        return millimetres(self.hundredths)


class Series:
    """One gauge's readings. Those in `daily` are a morning's, and those in `partial` have gaps."""

    def __init__(
        self, spans: Spans, daily: Iterable[Period] = (), partial: Iterable[Period] = ()
    ) -> None:
        periods = sorted(spans)
        self.ends = [end for end, _start in periods]
        self.starts = [start for _end, start in periods]
        self.amounts = [spans[period] for period in periods]
        self.daily, self.partial = set(daily), set(partial)
        self._is_plain = not self.partial and all(map(le, self.ends, self.starts[1:]))

    @classmethod
    def of_logs(cls, logs: Sequence[tuple[date, Runs]]) -> "Series":
        """Read logs in their order, in which a later one replaces a reading of the same period."""
        series = cls({})
        for day, runs in logs:  # Most follow one another, and need no sorting.
            zero = midnight(day)
            for first, length, amounts in runs:
                end, stop = zero + first, zero + first + length * len(amounts)
                if series.ends and end - length < series.ends[-1]:
                    return cls({period: mm for log in logs for period, mm in unpack(*log)})
                series.ends += range(end, stop, length)
                series.starts += range(end - length, stop - length, length)
                series.amounts += amounts
        return series

    @property
    def spans(self) -> Spans:
        return dict(zip(zip(self.ends, self.starts, strict=True), self.amounts, strict=True))

    def places(self, start: int, end: int) -> slice:
        """Find the readings that end after `start`, and no later than `end`."""
        return slice(bisect_right(self.ends, start), bisect_right(self.ends, end))

    def between(self, start: int, end: int) -> Sum | None:
        """Add up the readings that lie wholly in a period. None if there is none.

        Of readings that overlap, those count that give the most rain without overlapping.
        """
        stop = bisect_right(self.ends, end)
        if self._is_plain:
            first = bisect_left(self.starts, start)
            read = sum(self.ends[first:stop]) - sum(self.starts[first:stop])
            return Sum(sum(self.amounts[first:stop]), read == end - start) if read else None
        first, best, is_read = bisect_right(self.ends, start), [(0, 0)], False
        for index in range(first, stop):  # Weighted interval scheduling, on rain and then time.
            period, most = (self.ends[index], self.starts[index]), best[-1]
            if period[1] >= start:
                amount, read = best[bisect_right(self.ends, period[1], first, index) - first]
                read += 0 if period in self.partial else period[0] - period[1]
                most, is_read = max(most, (amount + self.amounts[index], read)), True
            best.append(most)
        return Sum(best[-1][0], best[-1][1] == end - start) if is_read else None

    def last_end(self, moment: int) -> int | None:
        stop = bisect_right(self.ends, moment)
        return self.ends[stop - 1] if stop else None

    def ending_in(self, start: int, end: int) -> list[Period]:
        places = self.places(start, end)
        return list(zip(self.ends[places], self.starts[places], strict=True))

    def is_daily_at(self, end: int) -> bool:
        return self.daily.issuperset(self.ending_in(end - 1, end))

    def cuts_a_reading(self, moment: int) -> bool:
        """Tell whether a timed reading began before a moment and ended after it."""
        later = self.ending_in(moment, moment + DAY)
        return any(period[1] < moment and period not in self.daily for period in later)

    def ends_that_may_reach(self, limits: Mapping[int, int]) -> list[int]:
        """Find quickly each end at which a sum might reach its limit, which is given by length."""
        ends = np.array(self.ends, dtype=np.int64)
        so_far = np.concatenate([[0], np.cumsum(self.amounts)])
        upto, may = so_far[np.searchsorted(ends, ends, "right")], np.zeros(len(ends), dtype=bool)
        for length, limit in limits.items():
            may |= upto - so_far[np.searchsorted(ends, ends - length, "right")] >= limit
        return sorted(set(ends[may].tolist()))
