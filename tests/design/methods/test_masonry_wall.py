from math import hypot

import pytest

from design.methods.masonry_wall import METHOD
from tests.design.methods.reference_cases import totals
from tests.design.methods.sample_inputs import refused_fields, varied


@pytest.mark.parametrize(
    ("height", "batter", "backing"),
    [(1.5, 0.3, 0.05), (1.6, 0.3, 0.1), (5, 0.4, 0.15), (7, 0.5, 0.2)],
)
def test_dimensions_follow_table_6_3_1(height, batter, backing):
    values = METHOD.run({"height_m": height}).values
    assert (values["front_batter"], values["backing_thickness_m"]) == (batter, backing)
    assert values["verdict"] == "incomplete"


def test_heavy_earth_pressure_is_refused():
    assert refused_fields(METHOD, light_earth_pressure=False) == ["light_earth_pressure"]


def test_quantities_for_ten_metres():
    found, face = totals(varied(METHOD, 10)), 10 * hypot(4, 1.6)
    assert (found["stone-masonry"], found["plain-concrete"]) == pytest.approx(
        (0.35 * face, 0.15 * face)
    )
