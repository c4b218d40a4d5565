"""The manual in docs/, served by the product so that it can be read with no internet."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

_HERE = Path(__file__).parent
FOLDER = _HERE / "docs" if (_HERE / "docs").is_dir() else _HERE.parent / "docs"  # Wheel, checkout.
CONTENTS = "README.md"
PAGE_BY_VIEW = {  # The first whose key begins the name of a page's view is that page's help.
    "inventory.loading.views": "files.md",
    "inventory.people.views.offices": "managers.md",
    "inventory.people.views.accounts": "managers.md",
    "inventory.ground": "ground.md",
    "inventory.terrain": "terrain.md",
    "inventory": "engineers.md",
    "inspections.visits.views": "engineers.md",
    "inspections.field.views": "inspectors.md",
    "inspections.patrols": "inspectors.md",
    "inspections": "schedule.md",
    "design": "design.md",
    "maintenance": "maintenance.md",
    "reports": "budget.md",
    "config.operations.phones": "phones.md",
    "config.operations.views": "running.md",
    "config.operations.backups.views": "running.md",
}


def help_link(request: HttpRequest) -> dict[str, Any]:
    """Return context for base.html."""
    view = request.resolver_match.func.__module__ if request.resolver_match else ""
    page = next((page for start, page in PAGE_BY_VIEW.items() if view.startswith(start)), CONTENTS)
    return {"help_url": reverse("manual", args=[page])}


@cache
def files() -> dict[str, Path]:
    return {path.relative_to(FOLDER).as_posix(): path for path in FOLDER.rglob("*.*")}


def anchor(heading: str) -> str:
    """Name a heading as GitHub does, so that one link works in both places."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


@cache
def rendered(name: str) -> tuple[str, SafeString]:
    """Return a page's title and HTML."""
    from markdown_it import MarkdownIt

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    text = re.sub(r"<!--.*?-->", "", files()[name].read_text("utf-8"), flags=re.DOTALL)
    tokens, title = markdown.parse(text), ""
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", anchor(following.content))
            title = title or following.content
        elif token.type == "table_open":
            token.attrSet("class", "table")
        elif token.type == "fence":
            token.attrSet("tabindex", "0")  # It scrolls sideways on a phone.
        elif token.attrs.pop("style", None) == "text-align:right":
            token.attrSet("class", "figure-cell")
    return title, mark_safe(markdown.renderer.render(tokens, markdown.options, {}))


@login_not_required
def manual(request: HttpRequest, name: str) -> HttpResponseBase:
    if name not in files():
        raise Http404
    if not name.endswith(".md"):
        return FileResponse(files()[name].open("rb"))
    title, html = rendered(name)
    return render(request, "config/manual.html", {"title": title, "html": html})
