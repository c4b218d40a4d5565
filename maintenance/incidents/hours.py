"""Adding up hours closed. A road that two slides close at once is closed only once."""

import math
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.utils import timezone

Span = list[Any]  # Its start and end in seconds since 1970. The end is None while it lasts.


def _hours(seconds: float) -> Decimal:
    return round(Decimal(seconds / 3600), 2)


def hours_in(spans: Iterable[Span]) -> Decimal:
    """Count the hours that any of these spans covers. One that lasts counts until now."""
    now, seconds, reached = timezone.now().timestamp(), 0.0, -math.inf
    for start, end in sorted((start, now if end is None else end) for start, end in spans):
        seconds += max(0, end - max(start, reached))
        reached = max(reached, end)
    return _hours(seconds)


def net_hours(incidents: Iterable[Any]) -> dict[int, Decimal | None]:
    """Share out the hours closed by incident, each hour going to the closure that began first.

    The shares add up to the time for which the roads were closed. A closure with no time of day
    can't be laid beside the others, and counts in full. One of unknown length has None.
    """
    now = timezone.now().timestamp()
    shares: dict[int, Decimal | None] = {}
    spans = []
    for each in incidents:
        shares[each.pk] = each.closed_hours
        for start, end in each.closed_spans:
            spans.append((each.road_id, start, each.pk, now if end is None else end))
    seconds: dict[int, float] = defaultdict(float)
    counted_until: dict[int, float] = {}
    for road, start, key, end in sorted(spans):
        since = max(start, counted_until.get(road, start))
        counted_until[road] = max(since, end)
        seconds[key] += counted_until[road] - since
    so_far = 0.0
    for key, share in seconds.items():  # The running total is rounded, so no error adds up.
        shares[key] = _hours(so_far + share) - _hours(so_far)
        so_far += share
    return shares


def total_hours(incidents: Iterable[Any]) -> Decimal | None:
    """Return for how long these incidents closed their roads, or None if none of them says."""
    known = [hours for hours in net_hours(incidents).values() if hours is not None]
    return sum(known, Decimal(0)) if known else None
