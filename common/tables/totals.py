"""Checking a table's totals against the rows that they add up."""

from bisect import bisect_left, insort
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.tables.body import ADD_ON, TOTAL, speaks_of_add_ons
from common.tables.questions import Answers

IGNORE = "ignore"
ROUNDING = Decimal("0.005")  # Of a number that is shown with two decimals.


class Entry(NamedTuple):
    number: int
    value: Decimal | None  # None begins a section.
    kind: str = ""  # Of a row that is no data.
    text: str = ""


def rounding_of(value: Decimal) -> Decimal:
    """How far rounding may have moved a number that was typed as this."""
    return Decimal("0.5") if value == int(value) else ROUNDING * 10


def check_totals(
    entries: Sequence[Entry], heading: str, answers: Answers, slack: Decimal = ROUNDING
) -> None:
    """A total must be the sum of the rows since some section began, or of them all.

    Rows of VAT and the like may count or not. `slack` is how far each row may be rounded.
    """
    whole = sum((each.value or 0 for each in entries if not each.kind), Decimal(0))
    sums, starts = [Decimal(0)] * 2, ([Decimal(0)], [Decimal(0)])  # Without add-ons, and with.
    count = 0
    for number, value, kind, text in sorted(entries, key=lambda each: each.number):
        if value is not None and kind in ("", ADD_ON):
            sums = [sums[0] + (0 if kind else value), sums[1] + value]
            count += 1
            continue
        if value is not None and kind == TOTAL:
            reach = rounding_of(value) + slack * (count + 1)
            fits = abs(value - whole) <= reach or any(
                (at := bisect_left(begun, reached - value - reach)) < len(begun)
                and begun[at] <= reached - value + reach
                for reached, begun in zip(sums, starts, strict=True)
            )
            if not fits and not speaks_of_add_ons(text):
                since = next((sums[0] - s for s in reversed(starts[0]) if s != sums[0]), Decimal(0))
                _ask(number, heading, value, since, answers)
                return
        for reached, begun in zip(sums, starts, strict=True):
            insort(begun, reached)


def _ask(number: int, heading: str, total: Decimal, rows: Decimal, answers: Answers) -> None:
    question = _(
        "Row %(row)d gives %(total)s as the total of “%(heading)s”, but the rows above it add up "
        "to %(sum)s. Mend the file, unless it is only the total that is wrong."
    )
    shown = {name: f"{n.normalize():f}" for name, n in {"total": total, "sum": rows}.items()}
    choices = {IGNORE: _("The rows are right. Ignore the totals")}
    facts = shown | {"row": number, "heading": heading}
    answers.ask("totals", question % facts, choices, is_of_layout=False)
