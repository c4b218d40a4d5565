"""What holds for every registered method."""

import json
import math
import subprocess
import sys
from pathlib import Path

import pytest

from design.methods import all_methods, get_method
from design.methods.frame import InputError
from design.methods.frame.fields import walk
from design.methods.frame.result import Result
from tests.design.methods.sample_inputs import each_method, random_results, refused_fields, varied

NOTATION = str.maketrans(
    {"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt", "π": "pi", "°": ""}
)
FUNCTIONS = {
    "sin": lambda x: math.sin(math.radians(x)),
    "cos": lambda x: math.cos(math.radians(x)),
    "tan": lambda x: math.tan(math.radians(x)),
    "asin": lambda x: math.degrees(math.asin(x)),
    "acos": lambda x: math.degrees(math.acos(x)),
    "atan": lambda x: math.degrees(math.atan(x)),
    "sqrt": math.sqrt,
    "log": math.log10,
    "ln": math.log,
    "exp": math.exp,
    "pi": math.pi,
    "min": min,
    "max": max,
    "abs": abs,
}
RELATIONS = {">=": 1, ">": 1, "<=": -1, "<": -1}


@each_method
def test_example_is_a_sound_design_that_says_what_it_leaves_out(method):
    result = method.run(method.example)
    assert result.verdict == (None if method.gives_only else "passes")
    assert bool(result.no_verdict) is bool(method.gives_only)
    assert not result.missing
    assert result.not_checked
    assert result.working or result.tables


@each_method
def test_valid_inputs_give_a_finite_result_with_honest_verdicts(method):
    results = list(random_results(method, 80))
    assert results
    for result in results:
        saved = json.dumps(result.model_dump(mode="json"), allow_nan=False)
        assert Result.model_validate(json.loads(saved)) == result
        holds = all(check.ok for check in result.checks)
        assert result.passes is (holds if result.checks else None)
        assert (result.verdict == "fails") is not holds
        assert result.verdict != "incomplete" or result.missing
        assert result.verdict != "passes" or not (result.missing or method.gives_only)
        for check in result.checks:
            if check.value is None:
                assert str(check.note), check.key
            elif check.value != pytest.approx(check.limit, rel=1e-9):
                assert check.ok is (RELATIONS[check.relation] * (check.value - check.limit) > 0)
        assert all(line.quantity > 0 for line in result.quantities)


@each_method
def test_printed_arithmetic_gives_the_printed_value(method, monkeypatch):
    monkeypatch.setattr(
        "design.methods.frame.sheet.show", lambda value, _digits: repr(float(value))
    )
    for result in [method.run(method.example), *random_results(method, 20, seed=2)]:
        lines = [(step.numbers, step.value) for step in result.working]
        lines += [(line.numbers, line.quantity) for line in result.quantities]
        for numbers, value in lines:
            if numbers and value is not None:
                worked = eval(numbers.translate(NOTATION), {"__builtins__": {}}, FUNCTIONS)
                assert worked == pytest.approx(value, rel=1e-6, abs=1e-6), numbers


@each_method
def test_bad_number_names_its_field(method):
    for item in method.fields:
        if item.kind in ("number", "integer"):
            for bad in (item.low - 1, item.high + 1, math.nan, math.inf, "wide", True, [1]):
                assert refused_fields(method, **{item.name: bad}) == [item.name]


@each_method
def test_missing_input_names_its_field(method):
    for item in method.fields:
        if item.required:
            with pytest.raises(InputError) as caught:
                method.run({key: v for key, v in method.example.items() if key != item.name})
            assert caught.value.by_field() == {item.name: ["This value is required."]}


@each_method
def test_misspelt_input_is_named_with_the_right_spelling(method):
    name = method.fields[0].name
    with pytest.raises(InputError, match=f"{name}x: There is no such input. Did you mean {name}"):
        varied(method, **{f"{name}x": 1})


@each_method
def test_every_list_has_a_limit_that_is_enforced(method):
    assert all(
        item.max_items
        for _, item in walk(method.fields)
        if item.kind in ("numbers", "points", "rows")
    )
    for item in method.fields:
        if item.max_items and isinstance(given := method.example.get(item.name), list) and given:
            assert item.name in refused_fields(
                method, **{item.name: given[:1] * (item.max_items + 1)}
            )


@each_method
@pytest.mark.parametrize("data", [None, [], "wall", 3])
def test_data_that_is_not_an_object_is_refused(method, data):
    with pytest.raises(InputError, match="inputs: Give a set of named values"):
        method.run(data)


def test_every_feed_joins_an_output_to_an_input_in_the_same_unit():
    feeds = [(method, feed) for method in all_methods().values() for feed in method.feeds]
    assert feeds
    for method, feed in feeds:
        target = dict(walk(get_method(feed.method).fields))[feed.input]
        assert target.unit == method.outputs[feed.output].unit


def test_methods_load_without_django():
    script = "import sys, design.methods as m; m.all_methods(); sys.exit('django' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[3]).returncode
        == 0
    )
