"""Sheets 1 and 2, for printing and for the visit's page."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from common.pdf import Document, Section
from inspections.models import Inspection
from inspections.visits.checklists import checklist_for
from inspections.visits.choices import Adequacy, Answer, PhotoRole, Status
from inspections.visits.content import CarriedRating, PartContent, Signed
from inspections.visits.services.review import signing
from inventory.models import Site
from inventory.parts import Part
from inventory.sites.snapshots import Heading
from inventory.terrain.location_maps import location_map


class AnswerRow(NamedTuple):
    question: str
    answer: str
    answer_text: str


class PartRow(NamedTuple):
    label: str
    content: PartContent
    lines: list[AnswerRow]
    carried: CarriedRating | None = None  # Where the visit gave it no condition.


def part_rows(parts: list[PartContent], signed: Signed) -> list[PartRow]:
    """Give a row to each part on the sheet, then to each that was left out."""
    questions, carried = signed.questions, {each.part: each for each in signed.carried}
    on_sheet = {content.part for content in parts}
    rows = []
    for content in [*parts, *(PartContent(part=key) for key in carried if key not in on_sheet)]:
        part = Part.from_key(content.part)
        wording = {key: key for key in content.answers} | dict(questions.get(part.kind, {}))
        # In the checklist's order, since PostgreSQL does not keep the order of stored keys.
        keys = dict.fromkeys([*checklist_for(part.kind).questions, *sorted(content.answers)])
        lines = [
            AnswerRow(_(wording[key]), answer, str(Answer(answer).label))
            for key in keys
            if (answer := content.answers.get(key))
        ]
        rows.append(PartRow(part.label, content, lines, carried.get(content.part)))
    return rows


def visit_to_print(site: Site) -> Inspection | None:
    """Choose the latest checked visit, or else the latest that is waiting for its check."""
    visits = site.inspections.filter(is_unreachable=False, is_superseded=False)
    return (visits.filter(status=Status.CHECKED) or visits.filter(status=Status.SUBMITTED)).first()


def visit_context(visit: Inspection) -> dict[str, Any]:
    signed, photos = signing(visit), visit.shown_photos
    return {
        "visit": visit,
        "signed": signed,
        "heading": signed.heading,
        "rows": part_rows(visit.parts, signed),
        "carried_adequacy": signed.carried_adequacy and Adequacy(signed.carried_adequacy).label,
        "photos": {
            role.name.lower(): [photo for photo in photos if photo.role == role]
            for role in PhotoRole
        },
        "all_photos": photos,
    }


def sheets_1_and_2(site: Site, visit: Inspection | None) -> list[Section]:
    """Lay out a visit's two sheets. With no visit they are blank, for filling in by hand."""
    if visit:
        context = visit_context(visit)
    else:
        heading = Heading.of(site)
        parts = [
            PartContent(part=each.part.key, dimensions=each.dimensions)
            for each in site.standing_countermeasures
        ]
        signed = Signed(heading=heading, location=location_map(site))
        context = {"signed": signed, "heading": heading, "all_photos": []}
        context["rows"] = part_rows(parts, context["signed"])
    return [
        Section(f"inspections/sheet_{number}.html", context, context["all_photos"])
        for number in (1, 2)
    ]


def visit_document(visit: Inspection) -> Document:
    title = _("%(site)s: sheets 1 and 2") % {"site": visit.site}
    return Document(title, f"{visit.site}-{visit.date}", sheets_1_and_2(visit.site, visit))
