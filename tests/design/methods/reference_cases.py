"""Runs the cases in `cases/`. `value` is the right result; `printed` may be a misprint."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "cases"


def load_cases(slug):
    return json.loads((FOLDER / f"{slug}.json").read_text(encoding="utf-8"))["cases"]


def each_case(slug):
    """Parametrise a test's `case` argument."""
    return pytest.mark.parametrize("case", load_cases(slug), ids=lambda case: case["name"])


def assert_case(method, case):
    values = method.run(case["input"]).values
    for key, expected in case["expect"].items():
        if expected["value"] is None or isinstance(expected["value"], bool):
            assert values[key] is expected["value"], key
        else:
            assert values[key] == pytest.approx(expected["value"], rel=expected["rel_tol"]), key


def totals(result):
    """A result's quantities by rate code."""
    found = {}
    for line in result.quantities:
        found[line.code] = found.get(line.code, 0) + line.quantity
    return found
