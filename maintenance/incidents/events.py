"""Telling a slide from the other events that share a list with it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.columns import Cells, Rewrite, Words
from common.tables.limits import MAX_HEADING_ROWS
from common.tables.sheets import Sheet
from common.tables.spelling import squash
from inventory.choices import Hazard
from maintenance.incidents.choices import IncidentKind

_HAZARDS = {
    Hazard.ROCKFALL: r"(?:rock|stone|boulder)s?(?: and debris)? ?fall|falling (?:rock|stone)",
    Hazard.DEBRIS_FLOW: r"debris flow|mud ?(?:flow|slide)|\bledo\b|लेदो",
    Hazard.LANDSLIDE: r"land ?sli[dp]|pahiro|(?<!हिम)पहिरो",
    Hazard.BANK_EROSION: r"wash(?:ed )?(?:out|away) by .{0,30}(?:river|khola)|river cutting",
}
_OF_A_SLOPE = re.compile("|".join([*_HAZARDS.values(), r"debris|\brock|boulder|slope|slide"]), re.I)
# These never bring a slope down, so a column that holds one lists events, and not their causes.
_NO_TRIGGERS = (
    r"(?:forest |wild ?)?fire|thunderbolt|lightning|snake ?bite|animal (?:incident|terror|attack)"
    r"|epidemic|drowning|high altitude|cold wave|boat capsize|(?:road |traffic )?accident"
    r"|आगलागी|डढेलो|चट्याङ|सर्पदंश|महामारी|(?:सडक )?दुर्घटना"
)
_OTHERS = (
    rf"{_NO_TRIGGERS}|(?:flash )?flood(?:ed|ing)?|inundation|earthquake|heavy rain(?:fall)?"
    r"|(?:snow )?avalanche|(?:wind|hail|snow) ?storm|snow ?fall|tree|strike|protest|precaution"
    r"|बाढी|भूकम्प|हिमपहिरो|हावाहुरी"
)
_PLACE = r"s?(?: at .*)?"  # As in `Fire at Bharatpur-5`.
_ANY_OTHER = re.compile(f"(?:{_OTHERS}){_PLACE}", re.I)
_NO_TRIGGER = re.compile(f"(?:{_NO_TRIGGERS}){_PLACE}", re.I)


def other_event(name: str) -> ValidationError:
    return ValidationError(_("“%(event)s” is no slide or fall.") % {"event": name})


def hazard_in(text: str) -> str:
    """Return the hazard that a sentence names first, or ""."""
    found = {
        m.start(): key for key, words in _HAZARDS.items() if (m := re.search(words, text, re.I))
    }
    return found[min(found)].value if found else ""


def tells_of_another_event(text: str) -> bool:
    """Tell whether a sentence names an event such as a crash, and nothing that came off a slope."""
    return bool(re.search(rf"(?<!\w)(?:{_OTHERS})s?(?!\w)", text, re.I)) and not _OF_A_SLOPE.search(
        text
    )


def kind_in(text: str) -> str:
    """Return the kind of incident that a closure's reason tells of."""
    if not tells_of_another_event(text):
        return IncidentKind.SLOPE.value
    return (IncidentKind.PRECAUTION if "precaution" in text.lower() else IncidentKind.OTHER).value


def is_another_event(name: str, *, or_trigger: bool = True) -> bool:
    """Tell whether this is the bare name of an event that is no slide, perhaps with its place."""
    return bool((_ANY_OTHER if or_trigger else _NO_TRIGGER).fullmatch(name))


def headings_over_events(sheets: Sequence[Sheet]) -> list[str]:
    """Find the columns that say what happened, whatever their headings, by their other events."""
    headings = []
    for sheet in sheets:
        top = max(
            sheet.rows[:MAX_HEADING_ROWS], key=lambda row: sum(map(_is_name, row)), default=[]
        )
        for index, heading in enumerate(top):
            cells = {cell for row in sheet.rows for cell in row[index : index + 1]} - {heading}
            if (others := list(filter(is_another_event, cells))) and (
                re.search(r"(?i)event|disaster|incident|title|घटना|विपद्", heading)
                or any(is_another_event(each, or_trigger=False) for each in others)
                or any(hazard_in(each) for each in cells if len(each) < 15)
            ):
                headings.append(heading)
    return headings


def _is_name(cell: str) -> bool:
    return cell[:1].isalpha()


@dataclass(frozen=True)
class Hazards(Words):
    """A column of hazards. Another kind of event makes a bad row, and can't be left out."""

    def is_blank(self, text: str) -> bool:
        return super().is_blank(text) or text.lower() in ("unknown", "other")

    def rewriter(self, cells: Cells) -> Rewrite:
        look_up = super().rewriter(cells)
        told = {squash(word) for word, key in cells.answers.words.items() if key in Hazard.values}

        def rewrite(text: str) -> str:
            if squash(text) not in told and is_another_event(text):
                if not is_another_event(text, or_trigger=False):
                    look_up(text)  # So that the page offers to take a flood as bank erosion.
                raise other_event(text)
            event, _at, _place = text.partition(" at ")
            return look_up(event if hazard_in(event) and squash(text) not in told else text)

        return rewrite
