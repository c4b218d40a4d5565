from pathlib import Path

from design.methods.reference import reference_page


def test_committed_page_is_current():
    page = (Path(__file__).parents[3] / "docs" / "methods.md").read_text(encoding="utf-8")
    assert page == reference_page(), "Run: python -m design.methods.reference docs/methods.md"
    assert "No licensed engineer has checked these methods" in page
