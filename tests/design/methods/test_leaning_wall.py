import pytest

from design.methods.leaning_wall import METHOD
from tests.design.methods.reference_cases import totals
from tests.design.methods.sample_inputs import refused_fields, varied


@pytest.mark.parametrize(
    ("ground", "height", "base"),
    [
        ("soft-rock", 3, 1.62),
        ("soft-rock", 5, 1.75),
        ("hard-rock", 3, 0.75),
        ("hard-rock", 5, 0.95),
        ("hard-rock", 8, 1.25),
    ],
)
def test_geometry_gives_the_base_widths_of_table_6_3_2(ground, height, base):
    assert METHOD.run({"ground": ground, "height_m": height}).values[
        "base_width_m"
    ] == pytest.approx(base)


@pytest.mark.parametrize(
    ("ground", "passes"),
    [
        ({"ground": "sandy", "spt_n": 25}, True),
        ({"ground": "sandy", "spt_n": 24}, False),
        ({"ground": "clayey", "cohesion_kpa": 60}, True),
        ({"ground": "clayey", "cohesion_kpa": 10}, False),
    ],
)
def test_four_metre_wall_needs_the_ground_of_table_6_3_3(ground, passes):
    assert METHOD.run({"height_m": 4, **ground}).passes is passes


def test_height_beyond_the_table_is_refused():
    assert refused_fields(METHOD, height_m=6) == ["height_m"]


def test_concrete_for_ten_metres():
    stem, footing = (0.45 + 1.25) / 2 * 4, (2.15 + 1.75) / 2 * 1
    assert totals(varied(METHOD, 10))["plain-concrete"] == pytest.approx(10 * (stem + footing))
