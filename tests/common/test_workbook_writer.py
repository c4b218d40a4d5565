import io
from datetime import date
from decimal import Decimal

from openpyxl import load_workbook

from common.tables.writing import Export


def test_text_stays_text_and_numbers_and_dates_keep_their_type():
    texts = ["=1+1", "{=SUM(A1)}", "https://example.org", "<r>a & b</r>", "007", "पहिरो"]
    row = [*texts, Decimal("1250.50"), date(2026, 10, 21), None]
    content = Export("a/b", list("abcdefghi"), [row]).file("xlsx")
    cells = load_workbook(io.BytesIO(content))["a b"][2]
    assert [(cell.value, cell.data_type) for cell in cells[:6]] == [(text, "s") for text in texts]
    assert (cells[6].value, cells[7].value.date(), cells[8].value) == (1250.5, row[7], None)
