"""JSON files, and the list of records that a web service answers with, as a sheet."""

import json
import re
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables import limits
from common.tables.sheets import Sheet, cell_text
from common.tables.text import decode

DEEPEST_ENVELOPE = 3
# People and some programs add these. No line of JSON itself can start so.
COMMENT = r"(?://|#)[^\r\n]*+|/\*(?:[^*]|\*(?!/)){0,4000}+\*/"


def parse_json(content: bytes) -> Any:
    limits.check_file_size(len(content))
    limits.check_extent(content.count(b'"Feature"'), 0, content.count(b"[") + content.count(b"{"))
    text = re.sub(
        rf"(?m)^[ \t]*+(?:{COMMENT})", lambda match: "\n" * match[0].count("\n"), decode(content)
    )
    try:
        return json.loads(text)
    except RecursionError as error:
        raise limits.too_deep() from error
    except json.JSONDecodeError as error:
        message = _("This JSON file is damaged or cut short, at line %(line)d.")
        raise ValidationError(message % {"line": error.lineno}) from error


def records_sheet(data: Any) -> Sheet:
    """Make a row of each record. A nested field is named as `loss.deaths`."""
    lists = list(_lists(data, DEEPEST_ENVELOPE))
    if len(lists) != 1:
        raise ValidationError(_("This JSON file is not GeoJSON, nor one list of records."))
    limits.check_extent(len(lists[0]), 0, 0)
    records = [dict(_fields(record, "", DEEPEST_ENVELOPE)) for record in lists[0]]
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_extent(len(records), len(names), len(records) * len(names))
    rows = [[record.get(name, "") for name in names] for record in records]
    return Sheet("", [names, *rows], is_layer=True)


def field_text(value: Any) -> str:
    return ";".join(map(str, value)) if isinstance(value, list) else cell_text(value)


def _lists(data: Any, depth: int) -> Iterator[list[dict[str, Any]]]:
    if isinstance(data, list) and data and all(isinstance(each, dict) for each in data):
        yield data
    elif isinstance(data, dict) and depth:
        for value in data.values():
            yield from _lists(value, depth - 1)


def _fields(record: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, str]]:
    for name, value in record.items():
        if isinstance(value, dict) and depth:
            yield from _fields(value, f"{prefix}{name}.", depth - 1)
        else:
            yield prefix + name, "" if value is None else field_text(value)
