"""Rows of a table as text, for pages and PDFs."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from common.calendars import western_text
from common.money import amount_text, grouped, plain_number
from common.regional import Regional
from reports.rendering.content import Column, Row, Table
from reports.rendering.estimates import estimate_text, two_figures


class ShownCell(NamedTuple):
    text: str
    css: str
    address: str = ""
    rank: str | None = None


class ShownRow(NamedTuple):
    number: int
    cells: list[ShownCell]
    remarks: list[str]


def cell_text(column: Column, value: Any, regional: Regional) -> str:
    if value is None:
        return column.missing
    if column.is_estimate:
        is_money = column.type == "money"
        return estimate_text(value, regional) if is_money else plain_number(two_figures(value))
    match column.type:
        case "money":
            return amount_text(value, regional)
        case "number":
            return grouped(f"{value:.2f}", regional)
        case "day":
            return western_text(value)
    return str(value)


def _cell(column: Column, value: Any, regional: Regional) -> ShownCell:
    css = ["figure-cell"] * column.is_figure + ["missing"] * (value is None)
    return ShownCell(
        cell_text(column, value, regional),
        " ".join([*css, f"cell-{column.key}"]),
        getattr(value, "address", ""),
        value if column.type == "rank" else None,
    )


def shown_table(
    table: Table, rows: Iterable[Row], regional: Regional, first_number: int = 0
) -> dict[str, Any]:
    """Lay rows out as text. Context for `rows`, which are some or all of the table's."""
    columns = [column for column in table.columns if not (column.is_remark or column.is_detail)]
    shown, keys = [], {column.key for column in columns}
    for number, row in enumerate(rows, first_number):
        pairs = list(zip(table.columns, row, strict=True))
        cells = [_cell(column, value, regional) for column, value in pairs if column.key in keys]
        remarks = [str(value) for column, value in pairs if column.is_remark and value]
        shown.append(ShownRow(number, cells, remarks))
    lead = next((index for index, column in enumerate(columns) if column.is_summed), 0)
    totals = [
        _cell(column, table.totals[column.key], regional) if column.is_summed else ShownCell("", "")
        for column in columns[lead:]
    ]
    return {
        "table": table,
        "columns": [(column, column.title(regional)) for column in columns],
        "rows": shown,
        "total": {"label": _("Total"), "span": lead, "cells": totals} if lead else None,
    }
