"""A form's sheet, written row by row. A formula is stored with its value, for previews."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from common.money import spreadsheet_format
from common.regional import Regional
from common.tables.workbook_writer import HEADING_LOOK, Workbook, keep_headings

HEADING_ROW = 4
LINE_HEIGHT = 15  # Points.


class Figure(NamedTuple):
    value: Decimal | str | None  # Text stands where there is no figure.
    formula: str = ""
    is_money: bool = False


def money(value: Decimal | str | None, formula: str = "") -> Figure:
    return Figure(value, formula, is_money=True)


Cell = str | int | Decimal | Figure | None


class FormSheet:
    """Three lines of titles, the headings, and then rows. `columns` are headings with widths."""

    def __init__(
        self,
        workbook: Workbook,
        name: str,
        regional: Regional,
        titles: Sequence[str],
        columns: Sequence[tuple[str, int]],
        figures: str,
    ) -> None:
        self.style, self.regional = workbook.style, regional
        self.sheet = workbook.new_sheet(name)
        self.widths = [width for _heading, width in columns]
        self.row = HEADING_ROW  # The last one written, as a spreadsheet counts.
        for row, title in enumerate(titles):
            look = {} if row else {"bold": True, "font_size": 13}
            self.sheet.write_string(row, 0, title, self.style(**look))
        for column, (heading, width) in enumerate(columns):
            self.sheet.set_column(column, column, width)
            align = "right" if chr(ord("A") + column) in figures else "left"
            style = self.style(**HEADING_LOOK, align=align, text_wrap=True, border=1)
            self.sheet.write_string(HEADING_ROW - 1, column, heading, style)
        self._fit(HEADING_ROW, [heading for heading, _width in columns])
        keep_headings(self.sheet, HEADING_ROW - 1)
        self.sheet.set_landscape()

    def at(self, cells: str) -> str:
        """Name cells of this sheet, for a formula on another."""
        return f"'{self.sheet.name}'!{cells}"

    def add(self, *cells: Cell, **look: Any) -> int:
        """Write the next row, and return its number."""
        self.row += 1
        for column in range(len(self.widths)):
            cell = cells[column] if column < len(cells) else None
            self._write(column, cell, {"border": 1, "border_color": "#bbbbbb", **look})
        self._fit(self.row, cells)
        return self.row

    def add_line(self, text: str, formula: str = "") -> None:
        """Write a sentence below the table."""
        self.row += 1
        if formula:
            self.sheet.write_formula(self.row - 1, 1, formula, self.style(italic=True), text)
        else:
            self.sheet.write_string(self.row - 1, 1, text, self.style(italic=True))

    def _fit(self, row: int, cells: Sequence[Cell]) -> None:
        """Give wrapped text its height, which not every program works out."""
        pairs = zip(cells, self.widths, strict=False)
        lines = [len(cell) // width + 1 for cell, width in pairs if isinstance(cell, str)]
        self.sheet.set_row(row - 1, LINE_HEIGHT * min(max(lines, default=1), 20))

    def _write(self, column: int, cell: Cell, look: Mapping[str, Any]) -> None:
        place = self.row - 1, column
        if isinstance(cell, str) and cell:
            self.sheet.write_string(*place, cell, self.style(text_wrap=True, **look))
        elif isinstance(cell, int):
            self.sheet.write_number(*place, cell, self.style(align="left", **look))
        else:
            self._write_figure(place, cell if isinstance(cell, Figure) else Figure(cell), look)

    def _write_figure(self, place: tuple[int, int], cell: Figure, look: Mapping[str, Any]) -> None:
        if cell.is_money:
            size = cell.value if isinstance(cell.value, Decimal) else Decimal(0)
            look = {**look, "num_format": spreadsheet_format(size, self.regional)}
        style = self.style(align="right", **look)
        if cell.formula:
            shown = "" if cell.value is None else cell.value
            self.sheet.write_formula(*place, cell.formula, style, shown)
        elif isinstance(cell.value, Decimal):
            self.sheet.write_number(*place, cell.value, style)
        elif cell.value:
            self.sheet.write_string(*place, cell.value, style)
        else:
            self.sheet.write_blank(*place, None, style)


def quoted(text: str) -> str:
    """Write text for a formula, in pieces as long as a spreadsheet allows."""
    pieces = (text[start : start + 120].replace('"', '""') for start in range(0, len(text), 120))
    return "&".join(f'"{piece}"' for piece in pieces)
