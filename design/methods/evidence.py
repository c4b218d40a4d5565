"""Writes the pages on departures from the sources and on results against published ones.

python -m design.methods.evidence tests/design/methods/cases docs
"""

import json
from argparse import ArgumentParser
from collections import Counter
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

**{{tested}} of the {{methods}} methods were tested against a published number.** The others
were tested only against values that a language model worked out, or a source's tables and limits.
A published number tests the formulas behind it, and not every check that the method makes.

{{by_method}}

## Every published value

The table has every published value in the reference cases: {{count}} in all, of which Slopekeeper
matches {{agreeing}} within {AGREEMENT:.0%}. The others are in bold. They come from a source's
rounding, or from a misprint or choice listed under [departures](departures.md).

The tests hold Slopekeeper to the *reference* column, which a language model recomputed from the
formulas apart from this code. They also hold it to {{unpublished}} reference values that have no
published counterpart. The published factors for slopes are second-hand: they are quoted from the
verification pages of the xslope project. Each case names its origin in its file.

{COMMAND}"""
_HEADER = "Method", "Case", "Output", "Published", "Reference", "Slopekeeper", "Against published"
_METHOD_HEADER = "Method", "Tested against a published number", "Published values", "Matched"


def departures_page() -> str:
    blocks = [DEPARTURES]
    for method in all_methods().values():
        listed = "\n".join(f"- {departure}" for departure in method.departures)
        blocks += [f"## {method.title}", f"`{method.slug}`. Source: {method.source}."]
        blocks.append(listed or "It follows its source.")
    return "\n\n".join(blocks) + "\n"


def validation_page(cases: Path) -> str:
    rows: list[tuple[str, ...]] = [_HEADER, ("---",) * 3 + ("--:",) * 4]
    agreeing: Counter[str] = Counter()
    unpublished = 0
    for slug, name, key, expected, ours in _values(cases):
        printed = expected.get("printed")
        if printed is None:
            unpublished += 1
            continue
        gap, agrees = _gap(ours, printed)
        agreeing[slug] += agrees
        values = (_shown(value) for value in (printed, expected["value"], ours))
        rows.append((f"`{slug}`", name, f"`{key}`", *values, gap if agrees else f"**{gap}**"))
    counts = published_counts(cases)
    by_method = [
        (
            f"[`{slug}`](methods.md#{slug})",
            "yes" if count else "**no**",
            f"{count}",
            f"{agreeing[slug]}",
        )
        for slug, count in counts.items()
    ]
    text = VALIDATION.format(
        count=len(rows) - 2,
        agreeing=agreeing.total(),
        unpublished=unpublished,
        tested=sum(map(bool, counts.values())),
        methods=len(counts),
        by_method=_table([_METHOD_HEADER, ("---", "---", "--:", "--:"), *by_method]),
    )
    return f"{text}\n\n{_table(rows)}\n"


def published_counts(cases: Path) -> dict[str, int]:
    """How many published values the reference cases hold for each method."""
    counts = dict.fromkeys(all_methods(), 0)
    for slug, case in _cases(cases):
        counts[slug] += sum(each.get("printed") is not None for each in case["expect"].values())
    return counts


def pages(cases: Path) -> dict[str, str]:
    """The text of each page, by its file name."""
    return {"departures.md": departures_page(), "validation.md": validation_page(cases)}


def _table(rows: list[tuple[str, ...]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _cases(cases: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    for path in sorted(cases.glob("*.json")):
        for case in json.loads(path.read_text(encoding="utf-8"))["cases"]:
            yield path.stem, case


def _values(cases: Path) -> Iterator[tuple[str, str, str, dict[str, Any], Any]]:
    for slug, case in _cases(cases):
        ours = get_method(slug).run(case["input"]).values
        for key, expected in case["expect"].items():
            yield slug, case["name"], key, expected, ours[key]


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
