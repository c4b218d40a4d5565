"""The text and the fields of a description in HTML, as Google Earth and ArcGIS write it."""

import re
from xml.etree.ElementTree import Element

import tinyhtml5
from django.utils.translation import gettext as _

from common.tables import limits

MOST_TAGS = 5000
_TAG = re.compile(r"(?i)</?(?:html|body|table|tr|td|div|p|br|b|i|a|img|span|font|ul|h\d)\b[^<>]*>")
_PAGE = re.compile(r"(?i)</(?:html|table)>")
_BLOCKS = {"p", "div", "br", "tr", "li", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
_BREAK = "\u2028"  # A line's end in the source of HTML is only a space.


def is_html(text: str, *, in_part: bool) -> bool:
    """Tell whether it is a page or holds a table; or, `in_part`, has any tag."""
    return bool((_TAG if in_part else _PAGE).search(text))


def read_html(html: str) -> tuple[dict[str, str], str]:
    """Return the names and values in its tables, and the rest as plain text."""
    if html.count("<") > MOST_TAGS:
        raise limits.too_large(_("A description has more than %(limit)s HTML tags."), MOST_TAGS)
    root = tinyhtml5.parse(html, namespace_html_elements=False)
    for element in list(root.iter()):
        if not isinstance(element.tag, str) or element.tag in ("head", "script", "style"):
            _empty(element)
        elif element.tag in _BLOCKS:
            element.text, element.tail = (
                _BREAK + (element.text or ""),
                _BREAK + (element.tail or ""),
            )
        elif element.tag in ("td", "th"):
            element.tail = " "
    fields: dict[str, str] = {}
    for table in list(root.iter("table")):
        if table.find(".//table") is None:
            _take_fields(table, fields)
    return fields, _text(root)


def _take_fields(table: Element, fields: dict[str, str]) -> None:
    """Move a table's values to `fields`. Their names stand beside them, or in a row above."""
    rows = list(table.iter("tr"))
    cells = [[_text(cell) for cell in row if cell.tag in ("td", "th")] for row in rows]
    is_across = len(rows) == 2 and len(cells[0]) == len(cells[1]) > 1
    if is_across and (len(cells[0]) > 2 or all(cell.tag == "th" for cell in rows[0])):
        found = [(table, list(zip(*cells, strict=True)))]
    else:
        found = [(r, [(c[0], c[1])]) for r, c in zip(rows, cells, strict=True) if len(c) == 2]
    for element, pairs in found:
        named = {name.rstrip(": "): "" if text == "<Null>" else text for name, text in pairs}
        if all(named) and len(named) == len(pairs) and not named.keys() & fields.keys():
            fields |= named
            _empty(element)


def _empty(element: Element) -> None:
    element.text = ""
    del element[:]


def _text(element: Element) -> str:
    lines = "".join(element.itertext()).split(_BREAK)
    return "\n".join(filter(None, (" ".join(line.split()) for line in lines)))
