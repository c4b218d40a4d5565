"""None of the unsafe designs in `false_passes/` passes, with or without the facts of its site."""

import json
from pathlib import Path

import pytest

from design.methods import calculate
from tests.design.methods.false_passes import protection, slopes, walls

CASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parent / "false_passes").glob("*.json"))
}
ENTRIES = walls.ENTRIES | slopes.ENTRIES | protection.ENTRIES
PRINTED_TO = 0.0006  # The right values have three decimals.


@pytest.mark.parametrize("name", CASES)
def test_unsafe_design_never_passes_and_fails_with_the_right_values(name):
    case, entry = CASES[name], ENTRIES[name]
    result = calculate(case["method"], case["input"])
    assert result.verdict in ("fails", "incomplete")
    if entry.site:
        result = calculate(case["method"], {**case["input"], **entry.site})
    assert (result.verdict, result.passes) == ("fails", False)
    assert entry.right
    for key, source in entry.right.items():
        ours = source(result) if callable(source) else result.values[source]
        assert ours == pytest.approx(case["right"][key], rel=entry.rel_tol, abs=PRINTED_TO), key
