"""What is wrong with a sheet that is handed in. The field form's `rules/faults.js` is a copy.

The form stops every fault. The server refuses those in `REFUSALS`, and flags the others: scripts
may send such sheets, and a phone with a wrong clock can't see that a date is still to come.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from inspections.visits.choices import Adequacy, Answer
from inspections.visits.content import VisitContent
from inventory.choices import Condition
from inventory.parts import Part

EARLIEST_DATE = date(1950, 1, 1)
REFUSALS = {  # The field that each names, and its sentence.
    "no-date": ("date", _("This date is before 1950.")),
    "no-reason": ("description", _("Say why the site could not be reached.")),
    "unreached-but-rated": ("parts", _("A site that was not reached can't be rated.")),
    "nothing-rated": ("parts", _("Give the condition of at least one part.")),
    "unrated-defects": ("parts", _("%(part)s has defects but no condition.")),
    "unseen-but-good": ("parts", _("%(part)s was not seen, so it can't be good.")),
}
FLAGGED = ("future", "unrated")


class Fault(NamedTuple):
    code: str
    part: str = ""

    def refusal(self) -> ValidationError:
        field, sentence = REFUSALS[self.code]
        label = self.part and Part.from_key(self.part).label
        return ValidationError({field: str(sentence) % {"part": label}})


def faults_of(content: VisitContent, today: date) -> Iterator[Fault]:
    """Yield the faults of the whole sheet, then those of its parts."""
    if content.date < EARLIEST_DATE:
        yield Fault("no-date")
    if content.date > today:
        yield Fault("future")
    is_rated = any(part.condition for part in content.parts)
    if content.is_unreachable:
        if not content.description.strip():
            yield Fault("no-reason")
        if is_rated or content.adequacy:
            yield Fault("unreached-but-rated")
    elif not is_rated and content.adequacy in ("", Adequacy.ADEQUATE):
        yield Fault("nothing-rated")
    for part in content.parts:
        answers = set(part.answers.values())
        if part.condition is None and (seen := answers - {Answer.NOT_SEEN}):
            yield Fault("unrated" if seen == {Answer.NONE} else "unrated-defects", part.part)
        if part.condition == Condition.GOOD and answers == {Answer.NOT_SEEN}:
            yield Fault("unseen-but-good", part.part)
