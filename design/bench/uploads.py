"""A list of numbers from an uploaded table."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.reading import read_grid

MAX_ROWS = 1000


def column_text(content: bytes) -> str:
    """The cells as if they had been pasted, so that the person sees what was read."""
    rows = [row for row in read_grid(content) if any(row)]
    if not 0 < len(rows) <= MAX_ROWS:
        message = _("The file must have one row for each value, and at most %(most)d rows.")
        raise ValidationError(message % {"most": MAX_ROWS})
    return "\n".join("\t".join(row).strip() for row in rows)
