"""The reference page of every method: `python -m design.methods.reference docs/methods.md`."""

import json
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from design.methods import all_methods
from design.methods.evidence import published_counts
from design.methods.frame import Method
from design.methods.frame.fields import InputField, walk
from design.methods.frame.picks import PICK_LISTS
from design.methods.frame.text import show

CASES = Path(__file__).parents[2] / "tests" / "design" / "methods" / "cases"
TESTED = "It was tested against [published numbers](validation.md)."
UNTESTED = "**It was not tested against any published number.**"
INTRODUCTION = """\
# Design methods

**No licensed engineer has checked these methods.** A language model wrote them from the sources
named below. Whoever signs a calculation must check it.

Every range includes both of its ends. A batter is the horizontal run for each unit of rise.
Quantities are for the length given with the calculation. Each method's working is shown for its
example, rounded for display only.

## The verdict

| `verdict` | When |
| --- | --- |
| `fails` | Any check fails, in any load case, or the design is beyond the scope of its source |
| `incomplete` | None fails, but a check lacks an input. `missing` says what to enter |
| `passes` | Every check that the method knows was made, and holds. Read its *Not checked* too |
| null | The method gives a load, a layout or a supplier's rating, and judges nothing |

`missing_keys` names the missing checks for a program, and `governing_check` is the check that fails
by most or is nearest its limit, with its load `case`. `passes` says only that no check fails, and
is null where none is made: it is true for an incomplete design, so go by `verdict`.
Some checks use the length of the works. A length of 1 m means "for each metre", and skips them.

## The methods

[Results against published ones](validation.md) has the figures behind the last column.

This page is written from the methods' own declarations. To bring it up to date:

```
python -m design.methods.reference docs/methods.md
```"""


def reference_page(cases: Path = CASES) -> str:
    methods, published = all_methods().values(), published_counts(cases)
    index = _table(
        ("Method", "What it gives", "Tested against a published number"),
        (
            (f"[`{m.slug}`](#{m.slug})", m.summary, "yes" if published[m.slug] else "**no**")
            for m in methods
        ),
    )
    described = (block for m in methods for block in _describe(m, published[m.slug]))
    blocks = [INTRODUCTION, index, *described, *_picks()]
    return "\n\n".join(blocks) + "\n"


def _describe(method: Method[Any, Any], published: int) -> Iterator[str]:
    example = method.run(method.example)
    yield f"## {method.slug}"
    yield f"**{method.title}.** {method.summary}"
    yield f"Version {method.version}. Source: {method.source}."
    yield TESTED if published else UNTESTED
    if example.no_verdict:
        yield example.no_verdict
    yield "### Inputs"
    yield _table(
        ("Key", "Meaning", "Symbol", "Unit", "Allowed", "Default"),
        (
            (
                f"`{path}`",
                f"{item.label}. {item.help}".strip(),
                item.symbol,
                item.unit,
                _allowed(item),
                _default(item),
            )
            for path, item in walk(method.fields)
        ),
    )
    yield "### Example"
    yield f"```json\n{json.dumps(dict(method.example), ensure_ascii=False)}\n```"
    yield _table(
        ("Output", "Meaning", "Unit", "In the example"),
        ((f"`{o.key}`", o.label, o.unit, _value(o.value)) for o in example.outputs),
    )
    if example.working:
        yield _table(
            ("Step", "Formula", "Value"),
            (
                (
                    str(s.label),
                    " = ".join(filter(None, (s.symbol, s.formula))),
                    f"{_value(s.value)} {s.unit}",
                )
                for s in example.working
            ),
        )
    if example.checks:
        yield _table(
            ("Check", "Value", "Limit", "Verdict"),
            (
                (
                    str(c.title),
                    _value(c.value),
                    f"{c.relation} {show(c.limit)} {c.unit}",
                    "passes" if c.ok else "fails",
                )
                for c in example.checks
            ),
        )
    if example.quantities:
        yield _table(
            ("Rate code", "Formula", f"For {show(example.length_m)} m"),
            (
                (f"`{q.code}`", q.formula, f"{show(q.quantity)} {q.unit}")
                for q in example.quantities
            ),
        )
    if method.sizer:
        yield from ("### Automatic sizing", method.sizer.searches)
    yield from _bullets(
        "Feeds",
        [f"`{f.output}` fills `{f.input}` of `{f.method}`." for f in method.feeds]
        + [f"The length is also that of `{slug}`." for slug in method.length_feeds],
    )
    yield from _bullets("Not checked", method.not_checked)
    yield from _bullets("Departures from the source", method.departures)


def _picks() -> Iterator[str]:
    yield "## Values to pick from"
    for picks in PICK_LISTS.values():
        yield f"### {picks.title}"
        yield f"{picks.source}. {picks.note}".strip()
        if picks.options:
            yield _table(
                ("Case", "Value"), ((label, show(value)) for label, value in picks.options)
            )


def _allowed(item: InputField) -> str:
    parts = [f"`{value}`" for value in item.choices]
    if item.low is not None and item.high is not None:
        parts.append(f"{show(item.low)} to {show(item.high)}")
    if item.kind == "text":
        parts.append(f"up to {item.max_items} characters")
    elif item.max_items:
        parts.append(f"{item.min_items} to {item.max_items} items")
    return "true or false" if item.kind == "boolean" else ", ".join(parts)


def _default(item: InputField) -> str:
    return "required" if item.required else _value(item.default)


def _value(value: object) -> str:
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int | float):
        return show(value)
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_value(item)}" for key, item in value.items())
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]" if len(value) <= 8 else f"{len(value)} items"
    return str(value)


def _table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    cells = (
        (cell.strip().replace("|", "\\|") for cell in line)
        for line in (header, ["---"] * len(header), *lines)
    )
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def _bullets(title: str, items: Sequence[str]) -> Iterator[str]:
    if items:
        yield f"### {title}"
        yield "\n".join(f"- {item}" for item in items)


if __name__ == "__main__":
    parser = ArgumentParser(description="Write the reference page of the design methods.")
    parser.add_argument("page", type=Path)
    parser.parse_args().page.write_text(reference_page(), encoding="utf-8", newline="\n")
