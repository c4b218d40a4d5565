import pytest

from design.methods.horizontal_drains import METHOD
from tests.design.methods.reference_cases import totals
from tests.design.methods.sample_inputs import varied


@pytest.mark.parametrize(
    "change",
    [
        {"penetration_m": 4},
        {"tip_spacing_m": 11},
        {"inclination_deg": 4},
        {"inclination_deg": 11},
        {"pipe_diameter_mm": 40},
    ],
)
def test_layout_outside_the_guide_fails(change):
    assert varied(METHOD, **change).passes is False


def test_quantities_for_a_slide_42_metres_wide():
    assert totals(varied(METHOD, 42)) == {"horizontal-drain": 9 * (25 + 5), "gabion": 9}
