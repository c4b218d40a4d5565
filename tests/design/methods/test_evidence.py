import json
from pathlib import Path

from design.methods.evidence import pages, published_counts, validation_page
from tests.design.methods.reference_cases import FOLDER

DOCS = Path(__file__).parents[3] / "docs"


def test_committed_pages_are_current():
    for name, text in pages(FOLDER).items():
        assert "No licensed engineer has checked" in text
        committed = (DOCS / name).read_text(encoding="utf-8")
        assert committed == text, "Run the command that the page names."


def test_readme_counts_the_methods_that_met_a_published_number():
    counts = published_counts(FOLDER).values()
    readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
    assert f"Only {sum(map(bool, counts))} of the {len(counts)} were" in readme


def test_table_shows_what_the_code_gives_and_marks_a_disagreement(tmp_path):
    case = {
        "name": "three peaks",
        "input": {"annual_peaks_m3_s": [100, 200, 300], "return_period_years": 2},
        "expect": {
            "mean_m3_s": {"value": 1, "printed": 250},
            "std_dev_m3_s": {"value": 100, "printed": 100},
            "normal_deviate": {"value": 0},
        },
    }
    (tmp_path / "flood-frequency.json").write_text(json.dumps({"cases": [case]}))
    page = validation_page(tmp_path)
    assert "| `mean_m3_s` | 250 | 1 | 200 | **-20.0%** |" in page
    assert "| `std_dev_m3_s` | 100 | 100 | 100 | +0.0% |" in page
    assert "normal_deviate" not in page
    assert "**1 of the " in page
    assert "(methods.md#flood-frequency) | yes | 2 | 1 |" in page
    assert "(methods.md#scour) | **no** | 0 |" in page
