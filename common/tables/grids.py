"""From the bytes of a text file or a workbook, known by content, to sheets of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables import limits
from common.tables.sheets import Sheet
from common.tables.text import decode
from common.tables.workbooks import WORKBOOK_SIGNATURES, read_workbook
from common.tables.writing import unguard_formula

DELIMITERS = ",;\t|"
SAMPLE_CHARACTERS = 50_000
_PADDING = " \t\r\n\xa0\u200b\u202f\u2009\u3000\ufeff"


def read_sheets(
    content: bytes, is_heading: Callable[[str], bool] = lambda text: False
) -> list[Sheet]:
    """CSV, TSV, XLSX, XLS or ODS. `is_heading` helps to tell the delimiter of a text file.

    Dates that a workbook stores as dates arrive in ISO form. A cell that is merged over several
    rows is repeated in each.
    """
    limits.check_file_size(len(content))
    if content.startswith(WORKBOOK_SIGNATURES):
        return read_workbook(content)
    text = decode(content).lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or re.match(r"\s*(<[?!a-zA-Z]|%PDF)", text[:200]):
        raise _no_table()
    if stated := re.match(r'"?sep=(.)"?[,;]*(?=[\r\n])', text):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda each: _fit(text, each, is_heading))
    return [Sheet("", _rows(text, delimiter), delimiter)]


def _no_table() -> ValidationError:
    return ValidationError(
        _("This is neither a CSV file nor a workbook. Save it as XLSX, or as CSV in UTF-8.")
    )


def _fit(text: str, delimiter: str, is_heading: Callable[[str], bool]) -> tuple[int, ...]:
    sample = io.StringIO(text[:SAMPLE_CHARACTERS], newline="")
    rows = list(islice(csv.reader(sample, delimiter=delimiter, skipinitialspace=True), 60))
    headings = max((sum(map(is_heading, row[:100])) for row in rows), default=0)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    return headings, widths.total(), count, width


def _rows(text: str, delimiter: str) -> list[list[str]]:
    if len(text) > limits.MAX_CELLS:  # One endless line would be split before it could be counted.
        limits.check_extent(0, 0, text.count(delimiter) // 2)
    # A space after a closing quotation mark is harmless, but stops the strict reader.
    mark = re.escape(delimiter)
    text = re.sub(
        rf'((?:^|{mark}) *"[^"\r\n{mark}][^"\r\n]*") +(?={mark}|\r|$)', r"\1", text, flags=re.M
    )
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows: list[list[str]] = []
    empty: list[str] = []
    count = filled = 0
    try:
        for cells in reader:
            if not any(cells):
                rows.append(empty)
                limits.check_extent(len(rows) // 4, 0, 0)  # Excel pads to 1,048,576 rows.
                continue
            while not cells[-1]:
                cells.pop()
            count, filled = count + len(cells), filled + 1
            limits.check_extent(filled, len(cells), count)
            rows.append([_unwrapped(cell.strip(_PADDING)) for cell in cells])
    except csv.Error as error:
        raise ValidationError(
            _("Row %(row)d can't be read (%(cause)s). Is a quotation mark left open?")
            % {"row": len(rows) + 1, "cause": error}
        ) from error
    return rows


def _unwrapped(cell: str) -> str:
    if cell.startswith('="') and cell.endswith('"') and '"' not in cell[2:-1]:
        return cell[2:-1]  # How programs keep Excel from dropping a leading zero.
    return unguard_formula(cell)
