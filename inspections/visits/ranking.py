"""From ratings to a site's condition, and from that to its rank."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from inspections.visits.choices import Adequacy

RANKS = {  # By condition, then consequence.
    5: {"low": "B", "medium": "A", "high": "A"},
    4: {"low": "C", "medium": "B", "high": "A"},
    3: {"low": "C", "medium": "C", "high": "B"},
    2: {"low": "D", "medium": "D", "high": "C"},
    1: {"low": "D", "medium": "D", "high": "D"},
}
CONDITION_OF_WANTING_WORKS = 4  # A sound wall may be too low.


def suggested_rank(condition: int | None, consequence: str) -> str:
    return RANKS[condition][consequence] if condition else ""


def worst_condition(conditions: Iterable[int | None], adequacy: str) -> int | None:
    is_wanting = adequacy in (Adequacy.INADEQUATE, Adequacy.ABSENT)
    floor = CONDITION_OF_WANTING_WORKS if is_wanting else None
    return max(filter(None, [*conditions, floor]), default=None)


def place_in_day(given: time | None, others: Iterable[time], handed_in: time | None) -> time:
    """Give a visit the time by which it sorts among the `others` of its site and day.

    One with no time comes after all that the office had, and no earlier than when it was
    `handed_in`, if that was on its own day. Of two with one time, the later to arrive is the later.
    """
    start = given or handed_in or time.min
    if given:
        others = [each for each in others if each.replace(microsecond=0) == given]
    last = max(others, default=None)
    if last is None or last < start:
        return start
    return max(last, (datetime.combine(date.min, last) + timedelta(microseconds=1)).time())


@dataclass
class Standing:
    """What is known of a site after the visits given to `add`, which come in order of date."""

    conditions: dict[str, int] = field(default_factory=dict)
    adequacy: str = ""
    rated_on: date | None = None

    def add(self, day: date, conditions: dict[str, int], adequacy: str = "") -> None:
        self.conditions |= conditions
        self.adequacy = adequacy or self.adequacy
        if conditions or adequacy:
            self.rated_on = day

    def condition(self, removed_parts: Collection[str]) -> int | None:
        standing = (rating for key, rating in self.conditions.items() if key not in removed_parts)
        return worst_condition(standing, self.adequacy)
