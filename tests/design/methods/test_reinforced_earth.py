from math import sqrt

import pytest

from design.methods.reinforced_earth import METHOD
from tests.design.methods.sample_inputs import varied


def test_full_geogrid_gives_the_value_of_table_6_3_6():
    # σ tan 30° × Le
    assert varied(METHOD).values["allowable_resistance_kn_m"] == pytest.approx(38 / sqrt(3) * 1.5)


def test_strips_grip_only_where_they_lie():
    result = varied(METHOD, reinforcement="strip", coverage_ratio=0.08, interface_friction_deg=45)
    assert result.values["allowable_resistance_kn_m"] == pytest.approx(38 * 0.08 * 1.5)
    assert result.passes is False


@pytest.mark.parametrize(
    ("kind", "fines", "grain", "passes"),
    [
        ("geogrid", 49, 75, True),
        ("geogrid", 50, 75, False),
        ("strip", 24, 300, True),
        ("strip", 25, 75, False),
        ("strip", 10, 301, False),
    ],
)
def test_fill_limits_follow_table_6_3_7(kind, fines, grain, passes):
    assert (
        varied(METHOD, reinforcement=kind, fines_percent=fines, max_grain_size_mm=grain).passes
        is passes
    )
