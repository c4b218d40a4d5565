"""The cells of an XLSX, XLS or ODS workbook, which calamine reads."""

import io
import logging
import zipfile
import zlib
from typing import Any
from xml.parsers.expat import ExpatError

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from common.tables import limits
from common.tables.sheets import NO_VALUE, Sheet, cell_text
from common.tables.workbook_outlines import DamagedError, Outline, outline_workbook

WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # XLSX and ODS; XLS.
_DAMAGE = (DamagedError, CalamineError, ExpatError, zipfile.BadZipFile, zlib.error, EOFError)
logger = logging.getLogger(__name__)


def read_workbook(content: bytes) -> list[Sheet]:
    """Only what the libraries raise is the file's fault. A fault of ours stays an error."""
    try:
        outlines = outline_workbook(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            _sheet(workbook.get_sheet_by_name(about.name), about, outlines[about.name])
            for about in workbook.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
    except PasswordError as error:
        raise ValidationError(_("The workbook has a password. Save it without one.")) from error
    except BaseException as error:
        # A panic of calamine, which is Rust, has a class that can't be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        logger.warning("A workbook could not be read: %r", error.__cause__ or error)
        raise ValidationError(_("This workbook is damaged, or is no workbook.")) from error


def _sheet(source: Any, about: Any, outline: Outline) -> Sheet:
    rows = source.to_python(skip_empty_area=False)
    for index, row in enumerate(rows):
        rows[index] = [cell_text(cell) for cell in row]
    for row, column in outline.failed:
        rows.extend([] for _each in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = NO_VALUE
    spanned = 0
    for (top, left), (bottom, _right) in outline.merged or source.merged_cell_ranges or []:
        if top < len(rows) and left < len(rows[top]):
            below = rows[top + 1 : bottom + 1]
            spanned += len(below)
            limits.check_extent(0, 0, spanned)
            for row in below:
                if any(row) and left < len(row):  # A tall cell by itself is still one row.
                    row[left] = rows[top][left]
    is_hidden = about.visible != SheetVisibleEnum.Visible
    return Sheet(about.name, rows, is_hidden=is_hidden, hidden_rows=outline.hidden_rows)
