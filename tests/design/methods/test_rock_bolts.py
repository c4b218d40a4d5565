import pytest

from design.methods.rock_bolts import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields, varied, warns


@each_case("rock-bolts")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_bolt_that_would_drive_the_slip_is_refused():
    assert refused_fields(METHOD, bolt_inclination_deg=75, slip_angle_deg=70) == [
        "bolt_inclination_deg"
    ]


def test_slices_that_do_not_slide_are_refused():
    assert refused_fields(
        METHOD, slices=[{"weight_kn_m": 100, "base_angle_deg": 0, "base_length_m": 5}]
    ) == ["slices"]


def test_quantities_for_ten_metres():
    result = varied(METHOD, 10)
    found = totals(result)
    assert warns(result, "bond length is under 1 m")
    assert (found["bearing-plate"], found["rock-bolt"]) == (5 * 5, 25 * (2 + 1))
    assert found["reinforced-concrete"] == pytest.approx((100 - 8.5**2) * 0.3)
