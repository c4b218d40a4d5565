"""From any file to rows under known column names, each cell in one spelling."""

import hashlib
from collections.abc import Callable, Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables import gis, limits
from common.tables.columns import Column
from common.tables.grids import read_sheets
from common.tables.headings import Header, Vocabulary, find_header
from common.tables.questions import Answers
from common.tables.rows import Row, Table
from common.tables.sheet_reader import SheetReader
from common.tables.sheets import Sheet
from common.tables.spelling import squash
from common.tables.surveys import read_as_survey

__all__ = ["Column", "Row", "Table", "read_table"]

ALL_SHEETS = "all"


def read_table(
    content: bytes,
    columns: Sequence[Column],
    answers: Answers | None = None,
    adapt: Callable[[list[Sheet]], Sequence[Column]] | None = None,
) -> Table:
    """Without `answers`, a doubt is refused at once. With them, the caller must `settle` them.

    `adapt` sees the cells, and returns the columns to read in their place.
    """
    told = answers or Answers()
    vocabulary = Vocabulary(columns, told.columns)
    if gis.is_gis(content):
        sheets = gis.read_features(content, told)
    else:
        sheets = read_sheets(content, vocabulary.knows)
    if adapt:
        vocabulary = Vocabulary(adapt(sheets), told.columns)
    table = Table()
    chosen = _choose_sheets(sheets, vocabulary, told)
    for sheet, header in chosen:
        name = sheet.name if len(chosen) > 1 else ""
        SheetReader(sheet, header, vocabulary, told, table, name).read()
        limits.check_extent(len(table.rows), 0, 0)
    if answers is None:
        told.settle()
    return table


def _choose_sheets(
    sheets: list[Sheet], vocabulary: Vocabulary, answers: Answers
) -> list[tuple[Sheet, Header]]:
    headed = [
        (sheet, read_as_survey(sheet, header, vocabulary))
        for sheet in sheets
        if (header := find_header(sheet, vocabulary))
    ]
    if not headed:
        raise ValidationError(_("The file is empty."))
    fitting = [(s, h) for s, h in headed if h.found and not vocabulary.missing(h)]
    if not sheets[0].is_layer:  # A summary or a legend shares a few headings with the table.
        most = max((len(header.found) for _sheet, header in fitting), default=0)
        fitting = [(s, h) for s, h in fitting if len(h.found) * 3 > most * 2]
    fitting = [(s, h) for s, h in fitting if any(map(any, s.rows[h.end :]))] or fitting
    fitting = [(s, h) for s, h in fitting if not s.is_hidden] or fitting
    chosen = fitting or [max(headed, key=lambda pair: len(pair[1].found))]
    texts = sorted(squash(match.text) for match in chosen[0][1].matches if match.text)
    answers.layout = hashlib.sha256(" ".join(texts).encode()).hexdigest()[:16]
    if len(headed) > 1:
        choices = {sheet.name: sheet.name for sheet, _header in chosen + headed}
        if len(fitting) > 1:
            choices = {ALL_SHEETS: _("All that have the columns")} | choices
        is_needed = len(fitting) > 1 and not sheets[0].is_layer
        name = answers.ask("sheet", _("Which sheet is to be read?"), choices, is_needed=is_needed)
        named = [(s, h) for s, h in headed if s.name.casefold() == name.casefold()]
        if name and name != ALL_SHEETS and not named:
            message = _("There is no sheet “%(name)s”. There are: %(names)s.")
            raise ValidationError(message % {"name": name, "names": ", ".join(choices)})
        chosen = named or chosen
        read = [sheet.name for sheet, _header in chosen]
        if others := [sheet.name for sheet, _header in headed if sheet.name not in read]:
            message = _("These sheets or layers were not read: %(names)s.")
            answers.note(message % {"names": ", ".join(others)})
    return chosen
