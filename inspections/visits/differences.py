"""Every difference between a visit and a kept version, for the page and for the phone."""

from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from common.calendars import date_text
from common.regional import Regional
from inspections.models import Inspection, KeptCopy, Photo
from inspections.visits.checklists import checklist_for
from inspections.visits.choices import Adequacy, Answer
from inspections.visits.content import PartContent, VisitContent
from inspections.visits.services.versions import photos_of
from inventory.choices import Condition
from inventory.parts import Part


@dataclass(frozen=True)
class Entry:
    """What one version has in one place of the sheets."""

    text: str = ""
    sketch: list[dict[str, Any]] = field(default_factory=list)
    thumbnail: str = ""
    preview: str = ""


@dataclass(frozen=True)
class Difference:
    label: str
    in_copy: Entry
    in_visit: Entry

    @property
    def entries(self) -> list[Entry]:
        return [self.in_copy, self.in_visit]


Entries = dict[tuple[str, str], Entry]  # By label, and by a key among those that share a label.


def differences(visit: Inspection, kept: KeptCopy) -> list[Difference]:
    regional = visit.office.regional
    theirs = _entries(kept.version, photos_of(visit, kept), regional)
    ours = _entries(visit.content, photos_of(visit), regional)
    pairs = {key: (theirs.get(key, Entry()), ours.get(key, Entry())) for key in theirs | ours}
    return [Difference(label, *pair) for (label, _key), pair in pairs.items() if pair[0] != pair[1]]


def _entries(content: VisitContent, photos: dict[str, Photo | None], regional: Regional) -> Entries:
    texts = {
        _("Date"): date_text(content.date, regional),
        _("Time"): content.time.isoformat().removesuffix(":00") if content.time else "",
        _("Could not reach the site"): _("Yes") if content.is_unreachable else "",
        _("General description"): content.description,
        _("Do the works do their job?"): content.adequacy and Adequacy(content.adequacy).label,
        _("Comprehensive evaluation"): content.evaluation,
    }
    entries = {(label, ""): Entry(str(text)) for label, text in texts.items()}
    for part in content.parts:
        entries |= _part_entries(part)
    entries[_("Front or plan sketch"), ""] = Entry(sketch=content.plan_sketch)
    entries[_("Cross-section sketch"), ""] = Entry(sketch=content.section_sketch)
    return entries | {(_("Photo"), name): _photo_entry(photo) for name, photo in photos.items()}


def _part_entries(content: PartContent) -> Entries:
    part, rating = Part.from_key(content.part), content.condition
    questions = checklist_for(part.kind).questions
    texts = {
        _("Condition"): f"{rating} {Condition(rating).label}" if rating else _("Not rated"),
        _("As last time"): _("Yes") if content.is_as_last_time else "",
        _("Dimensions"): content.dimensions,
        _("Remarks"): content.remarks,
    }
    entries = {(f"{part.label}: {name}", ""): Entry(text) for name, text in texts.items()}
    for key, answer in sorted(content.answers.items()):
        label = f"{part.label}: {_(questions.get(key, key))}"
        entries[label, key] = Entry(str(Answer(answer).label))
    return entries


def _photo_entry(photo: Photo | None) -> Entry:
    if photo is None:
        return Entry(_("Awaited from the phone"))
    text = " · ".join(dict.fromkeys([photo.get_role_display(), str(photo)]))
    return Entry(text, thumbnail=photo.thumbnail_url, preview=photo.preview_url)
