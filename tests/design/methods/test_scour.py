from math import sqrt

import pytest

from design.methods.scour import METHOD
from tests.design.methods.reference_cases import assert_case, each_case
from tests.design.methods.sample_inputs import refused_fields


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


def test_depth_from_the_flood_satisfies_manning():
    flood = 20 * 2 * (40 / 24) ** (2 / 3) * sqrt(0.004) / 0.04
    given = {"discharge_m3_s": flood, "channel_width_m": 20, "energy_slope": 0.004}
    values = METHOD.run(given | {"manning_n": 0.04, "constricted_width_m": 16}).values
    assert values["flow_depth_m"] == pytest.approx(2)
    assert values["bank_velocity_m_s"] == pytest.approx(flood / (16 * 2))


def test_stronger_bed_never_scours_more_by_gill():
    sizes = (1, 50, 150, 197, 198, 250, 2000)  # The bed stops moving near 198 mm.
    depths = [METHOD.run(METHOD.example | {"d50_mm": d}).values["gill_scour_m"] for d in sizes]
    assert depths[3] == pytest.approx(depths[4], abs=0.005)
    assert depths[3:] == sorted(depths[3:], reverse=True)
    assert depths[-1] == 0


def test_long_vertical_abutment_keeps_its_shape_factor():
    given = {"flow_depth_m": 2, "velocity_m_s": sqrt(9.81 * 2), "abutment_length_m": 60}
    values = METHOD.run(given | {"abutment_type": "vertical_wall"}).values
    assert values["abutment_scour_m"] == pytest.approx(4 * 2.15 / 1.1 * 2)


def test_no_scour_is_never_given_without_a_warning():
    result = METHOD.run({"flow_depth_m": 2, "velocity_m_s": 3})
    assert result.values["design_scour_m"] == 0
    assert "does not make the bed safe" in str(result.warnings[0])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"constricted_width_m": 100}, "constricted_width_m"),
        ({"manning_n": None}, "flow_depth_m"),
        ({"flow_depth_m": 2, "discharge_m3_s": None}, "velocity_m_s"),
        ({"discharge_m3_s": 1e6}, "discharge_m3_s"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]
