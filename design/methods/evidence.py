"""Writes the pages on departures from the sources and on results against published ones.

python -m design.methods.evidence tests/design/methods/cases docs
"""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from design.methods import all_methods, get_method
from design.methods.frame.text import show

AGREEMENT = 0.01
CAVEAT = """\
**No licensed engineer has checked these methods.** A language model wrote them from the sources.
Whoever signs a calculation must check it."""
COMMAND = """\
This page is written by a command:

```sh
python -m design.methods.evidence tests/design/methods/cases docs
```"""
DEPARTURES = f"""\
# Where the methods depart from their sources

{CAVEAT}

The sources have misprints, and some change a verdict. Each method declares what it does otherwise
and why, and its calculation report prints the same list. [Results against published
ones](validation.md) has the figures.

{COMMAND}"""
VALIDATION = f"""\
# Results against published ones

{CAVEAT}

The table has every published value in the reference cases: {{count}} in all, of which Slopekeeper
matches {{agreeing}} within {AGREEMENT:.0%}. The others are in bold. They come from a source's
rounding, or from a misprint or choice listed under [departures](departures.md).

The tests hold Slopekeeper to the *reference* column, which a language model recomputed from the
formulas apart from this code. They also hold it to {{unpublished}} reference values that have no
published counterpart. The published factors for slopes are second-hand: they are quoted from the
verification pages of the xslope project. Each case names its origin in its file.

{COMMAND}"""
_HEADER = "Method", "Case", "Output", "Published", "Reference", "Slopekeeper", "Against published"


def departures_page() -> str:
    blocks = [DEPARTURES]
    for method in all_methods().values():
        listed = "\n".join(f"- {departure}" for departure in method.departures)
        blocks += [f"## {method.title}", f"`{method.slug}`. Source: {method.source}."]
        blocks.append(listed or "It follows its source.")
    return "\n\n".join(blocks) + "\n"


def validation_page(cases: Path) -> str:
    rows: list[tuple[str, ...]] = [_HEADER, ("---",) * 3 + ("--:",) * 4]
    agreeing = unpublished = 0
    for slug, name, key, expected, ours in _values(cases):
        printed = expected.get("printed")
        if printed is None:
            unpublished += 1
            continue
        gap, agrees = _gap(ours, printed)
        agreeing += agrees
        values = (_shown(value) for value in (printed, expected["value"], ours))
        rows.append((f"`{slug}`", name, f"`{key}`", *values, gap if agrees else f"**{gap}**"))
    text = VALIDATION.format(count=len(rows) - 2, agreeing=agreeing, unpublished=unpublished)
    return text + "\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)


def pages(cases: Path) -> dict[str, str]:
    """The text of each page, by its file name."""
    return {"departures.md": departures_page(), "validation.md": validation_page(cases)}


def _values(cases: Path) -> Iterator[tuple[str, str, str, dict[str, Any], Any]]:
    for path in sorted(cases.glob("*.json")):
        for case in json.loads(path.read_text(encoding="utf-8"))["cases"]:
            ours = get_method(path.stem).run(case["input"]).values
            for key, expected in case["expect"].items():
                yield path.stem, case["name"], key, expected, ours[key]


def _gap(ours: Any, printed: Any) -> tuple[str, bool]:
    """How far apart two values are, in words, and whether they agree. A list gives its worst."""
    pairs = list(zip(ours, printed, strict=True)) if isinstance(ours, list) else [(ours, printed)]
    if any(isinstance(a, bool | None) or not b for a, b in pairs):
        return ("same", True) if ours == printed else ("differs", False)
    gap = max(((a - b) / abs(b) for a, b in pairs), key=abs)
    return f"{gap:+z.1%}", abs(gap) <= AGREEMENT


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return json.dumps(value) if isinstance(value, bool | None) else show(value)


if __name__ == "__main__":
    parser = ArgumentParser(description="Write the pages on departures and published results.")
    parser.add_argument("cases", type=Path, help="the folder of reference cases")
    parser.add_argument("docs", type=Path, help="the folder to write to")
    options = parser.parse_args()
    for file_name, page in pages(options.cases).items():
        (options.docs / file_name).write_text(page, encoding="utf-8", newline="\n")
