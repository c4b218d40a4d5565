"""Writes rows in the formats that offices have, with no code of the product's."""

import csv
import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import openpyxl
import xlwt


def text(rows, delimiter=",", encoding="utf-8", line_end="\n"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator=line_end).writerows(rows)
    return buffer.getvalue().encode(encoding)


def xlsx(*sheets, merged=(), hidden=()):
    """`merged` holds ranges of the first sheet, such as `A2:A3`, and `hidden` its rows' numbers."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for number, rows in enumerate(sheets, 1):
        sheet = workbook.create_sheet(f"Sheet{number}")
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for cells in merged:
        workbook.worksheets[0].merge_cells(cells)
    for number in hidden:
        workbook.worksheets[0].row_dimensions[number].hidden = True
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def xls(rows, hidden=()):
    workbook = xlwt.Workbook(encoding="utf-8")
    sheet = workbook.add_sheet("Sheet1")
    as_date = xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for r, row in enumerate(rows):
        sheet.row(r).hidden = r + 1 in hidden
        for c, cell in enumerate(row):
            if cell != "":
                sheet.write(r, c, cell, *[as_date] * isinstance(cell, date))
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def ods_cell(cell, more=""):
    if isinstance(cell, date):
        value = f'office:value-type="date" office:date-value="{cell}"'
    elif isinstance(cell, int | float):
        value = f'office:value-type="float" office:value="{cell}"'
    elif cell:
        value = 'office:value-type="string"'
    else:
        return "<table:table-cell/>"
    return (
        f"<table:table-cell {value} {more}><text:p>{escape(str(cell))}</text:p></table:table-cell>"
    )


def ods(rows, hidden=()):
    """A row may be its own XML."""
    collapsed = ' table:visibility="collapse"'
    body = "".join(
        row
        if isinstance(row, str)
        else f"<table:table-row{collapsed * (n in hidden)}>{''.join(map(ods_cell, row))}"
        "</table:table-row>"
        for n, row in enumerate(rows, 1)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet1">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": content,
        }
    )


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
