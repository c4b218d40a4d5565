from math import hypot

import pytest

from design.methods.sabo_dam import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import random_results, refused_fields, varied


@each_case("sabo-dam")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_wider_base_never_slides_sooner():
    for result in random_results(METHOD, 40):
        wider = METHOD.run(result.inputs | {"crest_width_m": 10, "downstream_batter": 1.5})
        for key in ("flood_fs_sliding", "debris_fs_sliding"):
            assert wider.values[key] >= result.values[key]


@pytest.mark.parametrize("height_m", [1.4, 15])
def test_dam_under_the_flow_or_beyond_the_method_is_refused(height_m):
    assert refused_fields(METHOD, height_m=height_m) == ["height_m"]


def test_bed_steeper_than_the_friction_angle_takes_the_densest_flow():
    assert varied(METHOD, bed_slope_deg=40).values["debris_concentration"] == pytest.approx(
        0.9 * 0.6
    )


def test_quantities_for_a_valley_of_twenty_metres():
    wings = 20 * 2.1 - (5 + 7.1) / 2 * 2.1  # The elevation above the crest, less the opening.
    assert totals(varied(METHOD, 20)) == pytest.approx(
        {
            "plain-concrete": 20 * 9 * (3 + 7.5) / 2 + 3 * wings,
            "formwork": 20 * 2 * hypot(9, 2.25) + 2 * wings,
            "excavation": 20 * 8.5 * 2,
            "backfill": 20 * 1 * 2,
        }
    )
