"""What every format is read into: rows of text."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any

NO_VALUE = "#VALUE!"  # Stands for a formula that failed, or was never worked out.


class Exact(str):
    """A cell that the file stores as a number or date, so that its spelling is in no doubt."""

    __slots__ = ()


@dataclass
class Sheet:
    """Row n, as a spreadsheet numbers them, is `rows[n - 1]`. Rows differ in length."""

    name: str
    rows: list[list[str]]
    delimiter: str = ""  # Of a text file.
    is_hidden: bool = False
    is_layer: bool = False  # Of a GIS file: the field names, then a row for each feature.
    hidden_rows: set[int] = field(default_factory=set)  # By their numbers.


def cell_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return Exact(f"{cell:.15g}")  # What a spreadsheet shows: 3 for 3.0, and no binary noise.
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return Exact(f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}")
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    return Exact(cell.isoformat() if isinstance(cell, date) else cell)
