"""What the exports of KoboToolbox and ODK add to a table."""

import re
from collections.abc import Sequence
from dataclasses import replace

from common.tables.columns import GEOPOINT, Date, Typed
from common.tables.headings import Header, Match, Vocabulary
from common.tables.sheets import Sheet

ROWS_SAMPLED = 50
_MARKERS = {
    "_id",
    "_uuid",
    "_index",
    "_submission_time",
    "KEY",
    "SubmissionDate",
    "meta-instanceID",
}
_GEOPOINT_PART = re.compile(r"(?:_.+_|.+[-/:])(latitude|longitude)", re.IGNORECASE)
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d|$)")
_REVIEWS = ("ReviewState", "_validation_status")
_LAST_CHOICE = (1, 0, 1000, 1)  # As a `Match.rank`.


def read_as_survey(sheet: Sheet, header: Header, vocabulary: Vocabulary) -> Header:
    """Find questions inside their groups, and tell a form's `start` and geopoint from a station."""
    is_survey = any(match.text in _MARKERS for match in header.matches)
    rows = sheet.rows[header.end : header.end + ROWS_SAMPLED]
    matches = []
    for match in header.matches:
        if not vocabulary.is_told(match):
            cells = [row[match.index] for row in rows if any(row[match.index : match.index + 1])]
            match = _by_content(_by_name(match, vocabulary, is_survey), cells, vocabulary)
        matches.append(match)
    return replace(header, matches=matches)


def _by_name(match: Match, vocabulary: Vocabulary, is_survey: bool) -> Match:
    if part := _GEOPOINT_PART.fullmatch(match.text):
        name = part[1]
    elif is_survey and match.text.startswith(("_", "meta")):
        return replace(match, column="")  # The server's `_id` is no number of ours.
    elif is_survey and not match.column:
        name = re.split(r"[/:-]", match.text)[-1]
    else:
        return match
    if match.column or not (inner := vocabulary.match(match.index, [name])).column:
        return match
    return replace(inner, text=match.text, rank=(1, *inner.rank[1:]))


def _by_content(match: Match, cells: Sequence[str], vocabulary: Vocabulary) -> Match:
    column = vocabulary.columns.get(match.column)
    if not cells or (column and (isinstance(column.type, Date) or column.name == "latitude")):
        return match
    if "latitude" in vocabulary.columns and all(map(GEOPOINT.fullmatch, cells)):
        return replace(match, column="latitude", rank=_LAST_CHOICE)
    is_form_time = match.text.lower() in ("start", "end") and all(map(_TIMESTAMP.match, cells))
    if is_form_time and column and isinstance(column.type, Typed):
        return replace(match, column="")
    return match


def rejected_rows(sheet: Sheet, header: Header) -> set[int]:
    """The numbers of the submissions that a reviewer turned down."""
    return {
        number
        for match in header.matches
        if match.text in _REVIEWS
        for number, row in enumerate(sheet.rows, 1)
        if re.search(r"rejected|not.approved", "".join(row[match.index : match.index + 1]), re.I)
    }
