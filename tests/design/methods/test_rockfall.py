from math import sqrt

import pytest

from design.methods import get_method
from design.methods.rockfall import METHOD
from tests.design.methods.reference_cases import assert_case, each_case
from tests.design.methods.sample_inputs import varied, warns


@each_case("rockfall")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_free_fall_keeps_all_its_energy():
    values = varied(METHOD, slope_angle_deg=90).values
    assert values["energy_kj"] == pytest.approx(0.4 * 9.81 * 12)
    assert values["velocity_m_s"] == pytest.approx(sqrt(2 * 9.81 * 12))


def test_rock_held_by_friction_gives_zero_and_a_warning():
    result = varied(METHOD, slope_angle_deg=10, slope_friction_coefficient=0.35)
    assert {output.value for output in result.outputs} == {0}
    assert warns(result, "Friction holds the rock")


def test_energy_feeds_the_fence():
    carried = METHOD.carry(varied(METHOD, fall_height_m=24), "catch-fence")
    assert carried == {"rock_energy_kj": pytest.approx(1.1 * 0.85 * 0.4 * 9.81 * 24)}  # 88 kJ
    assert varied(get_method("catch-fence"), **carried).passes is False  # It absorbs 52 kJ.
