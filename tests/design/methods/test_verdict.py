import json
from pathlib import Path

import pytest

from design.methods import Result
from design.methods.frame import Inputs, Method, Output, number


class Block(Inputs):
    dry: float = number("Dry", "a", "", 0, 9, default=2.0)
    wet: float | None = number("Wet", "b", "", 0, 9, default=1.6)
    height_m: float = number("Height", "H", "m", 0, 9, default=4.9)


def calculate(block, sheet):
    sheet.scope("height_in_scope", "Height", block.height_m, "<=", 5, "m")
    sheet.check("sliding_ok", "Sliding", block.dry, ">=", 1.5, case="Dry")
    if block.wet is None:
        sheet.lacks("water", "Enter the water level.")
    else:
        sheet.check("sliding_ok", "Sliding", block.wet, ">=", 1.5, case="Wet")


def run(gives_only=None, **inputs):
    method = Method(
        **dict.fromkeys(("slug", "title", "summary", "source"), "block"),
        version=1,
        inputs=Block,
        example={},
        outputs={"sliding_ok": Output("Sliding holds")},
        calculate=calculate,
        not_checked=(),
        gives_only=gives_only,
    )
    return method.run(inputs)


@pytest.mark.parametrize(
    ("inputs", "verdict", "passes", "governing"),
    [
        ({}, "passes", True, "Sliding (Wet)"),
        ({"dry": 1.4}, "fails", False, "Sliding (Dry)"),
        ({"wet": None}, "incomplete", True, "Sliding (Dry)"),
        ({"wet": None, "dry": 1.4}, "fails", False, "Sliding (Dry)"),
        ({"height_m": 5.1}, "fails", False, "Height (beyond the scope of the source)"),
        ({"gives_only": "rating"}, None, True, "Sliding (Wet)"),
        ({"gives_only": "rating", "wet": 1}, "fails", False, "Sliding (Wet)"),
    ],
)
def test_verdict_covers_every_case(inputs, verdict, passes, governing):
    result = run(**inputs)
    assert (result.verdict, result.passes) == (verdict, passes)
    assert str(result.governing.title) == governing
    assert not result.before_verdicts


def test_output_of_a_check_is_false_if_any_of_its_cases_fails():
    assert run(dry=1.4).values["sliding_ok"] is False


def test_summary_says_what_to_enter():
    summary = run(wet=None).summary()
    assert summary["verdict"] == "incomplete"
    assert (summary["missing"], summary["missing_keys"]) == (["Enter the water level."], ["water"])
    assert summary["governing_check"]["case"] == "Dry"


@pytest.mark.parametrize(
    ("passes", "verdict"), [(True, "incomplete"), (False, "fails"), (None, None)]
)
def test_result_saved_before_verdicts_keeps_its_content_and_is_never_green(passes, verdict):
    file = Path(__file__).parent / "saved_before_verdicts.json"
    saved = json.loads(file.read_text(encoding="utf-8")) | {"passes": passes}
    result = Result.model_validate(saved)
    assert (result.before_verdicts, result.verdict) == (True, verdict)
    again = result.model_dump(mode="json")
    assert Result.model_validate(again) == result
    assert [check.pop("case") for check in again["checks"]] == [""]
    assert {key: again[key] for key in saved} == saved
