"""A list of numbers from an uploaded table."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.grids import read_sheets

MAX_ROWS = 1000


def column_text(content: bytes) -> str:
    """Write a file's cells as if they had been pasted, so that the person sees what was read."""
    sheets = [each for each in read_sheets(content) if any(map(any, each.rows))]
    if len(sheets) > 1:
        raise ValidationError(_("The workbook has several sheets. Paste the column from one."))
    rows = [row for sheet in sheets for row in sheet.rows if any(row)]
    if not 0 < len(rows) <= MAX_ROWS:
        message = _("The file must have one row for each value, and at most %(most)d rows.")
        raise ValidationError(message % {"most": MAX_ROWS})
    return "\n".join("\t".join(row).strip() for row in rows)
