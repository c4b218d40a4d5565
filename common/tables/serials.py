"""Telling a column that only counts its rows from one that names records."""

import re
from collections.abc import Iterable
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.rows import Row, Table
from common.tables.spelling import plain, squash

_HEADINGS = {
    *("sno", "sn", "slno", "srno", "serialno", "serialnumber", "serial", "no", "number", "id"),
    *("index", "itemno", "क्रसं", "सिनं", "क्रस", "सिन", "क्रमसंख्या"),
}
_ITEM = re.compile(r"\(?(?:\d+(?:\.\d+)*(?:\W?[a-z])?|[a-z]|[ivx]+|[क-ह])[.)]?", re.IGNORECASE)


def is_serial_heading(heading: str) -> bool:
    """`s_no` is our own word for a site's number, whereas an office's `S.No` may be either."""
    halves = re.split(r" / | \(", heading)
    return heading.lower() != "s_no" and any(squash(half) in _HEADINGS for half in halves)


def counts_rows(cells: Iterable[str]) -> bool:
    """True for 1, 2, 3, also with a few gaps or a fresh start, and for 1.1, 1.2 or a, b."""
    texts = [re.sub(r"\.0*$", "", plain(cell)) for cell in cells if cell]
    if not texts or not all(len(text) < 12 and _ITEM.fullmatch(text) for text in texts):
        return False
    if not all(text.isdecimal() for text in texts):
        return True
    steps = list(pairwise([0, *map(int, texts)]))
    counting = sum(after in (before + 1, 1) and after != before for before, after in steps)
    is_dense = len(steps) > 1 and all(0 < after - before <= 2 for before, after in steps)
    return is_dense or (counting * 2 > len(steps) and all(a != b for a, b in steps))


def check_namesake(table: Table, row: Row, saved_name: str, name: str) -> None:
    """Refuse a row whose `code` may only count it, if the record with that code is another."""
    code = row.cells["code"]
    is_other = saved_name and name and squash(saved_name) != squash(name)
    if is_other and is_serial_heading(table.match(row, "code").name) and _ITEM.fullmatch(code):
        message = _(
            "%(code)s is “%(name)s” already, and this may be only a row’s number. "
            "Give it a code of its own, under the heading code."
        )
        raise ValidationError({"code": message % {"code": code, "name": saved_name}})
