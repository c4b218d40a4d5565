import re
from pathlib import Path
from urllib.parse import unquote

import pytest

from config import manual

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("doc", PAGES, ids=lambda doc: str(doc.relative_to(ROOT)))
def test_every_link_leads_somewhere(doc):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", doc.read_text("utf-8")):
        path, _mark, heading = unquote(link).partition("#")
        target = doc.parent / path if path else doc
        assert target.exists(), link
        if heading:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.MULTILINE)
            assert heading in map(manual.anchor, headings), link


def test_the_contents_list_every_page():
    contents = (ROOT / "docs/README.md").read_text("utf-8")
    assert {page.name for page in PAGES[1:] if f"({page.name})" not in contents} == {"README.md"}
    assert set(manual.PAGE_BY_VIEW.values()) <= manual.files().keys()


def test_a_page_links_to_its_own_part_of_the_manual(pages, viewer, client, site):
    assert 'href="/manual/engineers.md"' in pages(viewer).get("/sites/TR-1/").text
    assert '<h2 id="condition-and-rank">' in client.get("/manual/engineers.md").text
    assert client.get("/manual/../pyproject.toml").status_code == 404
