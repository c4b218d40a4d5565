from math import radians, tan

import pytest

from design.methods.debris_impact import METHOD
from tests.design.methods.reference_cases import assert_case, each_case
from tests.design.methods.sample_inputs import refused_fields


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


def test_jump_height_conserves_mass_and_momentum():
    given = {"debris_density_kg_m3": 2000, "velocity_m_s": 12, "debris_thickness_m": 1}
    height = METHOD.run(given).values["runup_height_m"]
    shock = 12 * 1 / (height - 1)  # Its speed upstream, from the volume that piles up.
    assert 9.81 * (height**2 - 1) / 2 == pytest.approx(1 * (12 + shock) * 12)


def test_boulder_spends_its_energy_in_the_dent():
    result = METHOD.run(METHOD.example | {"load_reduction_factor": 1})
    dent = next(step.value for step in result.working if step.symbol == "δ")
    # The work of a force that grows as δ^1.5 is 2/5 of its peak times δ.
    assert 0.4 * result.values["boulder_force_kn"] * 1000 * dent == pytest.approx(
        2600 * 6.83**2 / 2
    )


def test_drag_uses_the_thicker_overtopping_surge():
    friction = tan(radians(11)) + 6.83**2 / (2.1 * 500)
    expected = 1.8 * 9.81 * 2.1 * friction * 9.5
    assert METHOD.run(METHOD.example).values["drag_force_kn_m"] == pytest.approx(expected)


def test_flow_without_boulders_clears_the_barriers_boulder_load():
    result = METHOD.run(METHOD.example | {"boulder_volume_m3": None})
    assert METHOD.carry(result, "debris-barrier")["boulder_force_kn_m"] == 0


@pytest.mark.parametrize(
    ("changes", "field"), [({"debris_friction_angle_deg": None}, "debris_friction_angle_deg")]
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]


@pytest.mark.parametrize(
    ("name", "low"), [("dynamic_pressure_coefficient", 2.4), ("load_reduction_factor", 0.09)]
)
def test_coefficient_below_the_reports_is_pointed_out(name, low):
    assert not METHOD.run(METHOD.example).warnings
    assert "lowers the load" in str(METHOD.run(METHOD.example | {name: low}).warnings[0])
