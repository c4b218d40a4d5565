"""From the bytes of a text file to its text."""

from charset_normalizer import from_bytes
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

# Without this list, Windows-1252 is taken for Windows-1250.
ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]


def decode(content: bytes) -> str:
    best = from_bytes(content, cp_isolation=ENCODINGS).best()
    if best is None:
        raise ValidationError(
            _("This file is not text, or it mixes encodings. Save it again as XLSX, or in UTF-8.")
        )
    return str(best)
