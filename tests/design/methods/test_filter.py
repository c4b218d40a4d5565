import pytest

from design.methods.filter import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


@pytest.mark.parametrize(("d15", "passes"), [(4, False), (4.1, True), (14.9, True), (15, False)])
def test_limits_are_strict(d15, passes):
    values = METHOD.run({"d15_mm": [1, d15], "d50_mm": [2, 20], "d85_mm": [3, 30]}).values
    assert (values["passes"], values["filter_required"]) == (passes, not passes)


def test_verdict_and_quantities_are_those_of_the_filter_to_be_built():
    coarse_fabric = METHOD.example | {"geotextile_opening_mm": 0.5}
    granular = METHOD.run(coarse_fabric, length_m=10)
    fabric = METHOD.run(coarse_fabric | {"kind": "geotextile"}, length_m=10)
    assert (granular.passes, totals(granular)) == (True, {"granular-filter": pytest.approx(13)})
    assert (fabric.passes, totals(fabric)) == (False, {"geotextile-filter": pytest.approx(65)})


@pytest.mark.parametrize(
    ("fines", "most", "ok"), [(50, 12, True), (51, 0.211, True), (85, 0.211, False)]
)
def test_fine_soil_limits_the_geotextile(fines, most, ok):
    values = METHOD.run(METHOD.example | {"reversing_flow": False, "fines_percent": fines}).values
    assert (values["geotextile_max_opening_mm"], values["geotextile_ok"]) == (most, ok)


def test_larger_cover_stone_needs_another_layer():
    values = METHOD.run(METHOD.example | {"cover_d50_mm": 600}).values
    assert values["retention_ratios"][-1] == pytest.approx(110 * 4 / 45)
    assert values["passes"] is False


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"d50_mm": [1, 2]}, "d50_mm"),
        ({"d85_mm": [12, 10, 190]}, "d85_mm.1"),
        ({"kind": "geotextile", "geotextile_opening_mm": None}, "geotextile_opening_mm"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]


@pytest.mark.parametrize(
    ("soil", "most", "ok"),
    [((0.01, 0.074, 0.4), 0.4, True), ((0.01, 0.03, 0.4), 0.211, False)],
)
def test_silt_is_known_by_its_grading_when_no_fines_are_entered(soil, most, ok):
    gradings = {f"d{n}_mm": [size, 150] for n, size in zip((15, 50, 85), soil, strict=True)}
    result = METHOD.run(gradings | {"kind": "geotextile", "geotextile_opening_mm": 0.3})
    assert (result.values["geotextile_max_opening_mm"], result.passes) == (most, ok)


def test_filter_that_is_not_built_makes_no_check():
    assert not any("geotextile" in check.key for check in METHOD.run(METHOD.example).checks)
