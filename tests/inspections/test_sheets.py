import subprocess

import pytest

from common import pdf
from inspections.visits import sheets
from tests.builders import pdf_text


def test_the_sheets_hold_every_field_of_the_guide_in_its_order(rate, tmp_path):
    parts = [
        {
            "part": "gabion-wall",
            "condition": 4,
            "answers": {"rust": "severe"},
            "dimensions": "H 4 m",
        }
    ]
    visit = rate(parts=parts, description="Wet toe", evaluation="Rebuild it", adequacy="adequate")
    content = sheets.visit_document(visit).pdf()
    (tmp_path / "sheets.pdf").write_bytes(content)
    read = subprocess.run(["pdftotext", "-raw", tmp_path / "sheets.pdf", "-"], capture_output=True)
    text = " ".join(read.stdout.decode().split())
    for words in [
        *["General Information", "Region Bagmati", "Management office Bharatpur", "Test road"],
        *["S.No. 1", "2+000", "2+060", "5 m, Right", "Gabion wall", "Prepared by The inspector"],
        *["20 Oct 2026", "3 Kartik 2083 BS", "Checked by The engineer", "general view"],
        *["Portion to which attention should be paid", "General description Wet toe", "1 / 2"],
        *["Evaluation of Existing Countermeasure", "plan view", "Cross-section", "H 4 m"],
        *["Wire is rusted or broken: Severe", "4 Poor", "Rebuild it", "Adequate", "B:", "2 / 2"],
    ]:
        assert words in text
        text = text[text.index(words) :]
    size = subprocess.run(["pdfinfo", tmp_path / "sheets.pdf"], capture_output=True, text=True)
    assert "(A4)" in size.stdout


def test_an_unchecked_sheet_says_so(submitted):
    assert "Not checked" in pdf_text(sheets.visit_document(submitted).pdf())


def test_typed_markup_prints_as_text(send_visit):
    typed = '<link rel="attachment" href="file:///etc/hostname"><b>bold</b>'
    content = sheets.visit_document(send_visit(description=typed)).pdf()
    assert typed in pdf_text(content)
    assert b"EmbeddedFile" not in content


@pytest.mark.parametrize("url", ["file:///etc/hostname", f"{pdf.ORIGIN}/static/../../manage.py"])
def test_the_renderer_reads_only_our_own_assets(url):
    with pytest.raises(ValueError, match="Not an asset"):
        pdf.read_asset(url, {})


def test_without_pango_the_same_sheets_are_a_printable_page(checked, pages, viewer, monkeypatch):
    monkeypatch.setattr(pdf, "is_available", lambda: False)
    reply = pages(viewer).get(f"/visits/{checked.uuid}/sheets/")
    assert reply["Content-Type"].startswith("text/html")
    assert "Evaluation of Existing Countermeasure" in reply.text
    assert "Print, or save as PDF" in reply.text
