from math import sqrt

import pytest

from design.methods import WORKS, get_method
from design.methods.bank_protection import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


def test_quantities_cover_the_bank_and_the_launched_apron():
    bank, apron = sqrt(5) * (1.9 + 1), sqrt(5) * 1.85
    toe = (0.6 * sqrt(5)) * (0.3 * sqrt(5)) / 2  # A triangle as wide as the cover is at the bed.
    assert totals(METHOD.run(METHOD.example, length_m=50)) == pytest.approx(
        {
            "slope-trimming": bank * 50,
            "excavation": (apron * 0.6 + toe) * 50,
            "gabion-mattress": ((bank + apron) * 0.6 + toe) * 50,
        }
    )


def test_each_alternative_passes_as_listed_and_fails_a_step_smaller():
    given = METHOD.example | {"velocity_m_s": 4.5}
    alternatives = METHOD.run(given).values["alternatives"]
    assert [option["cover_type"] for option in alternatives] == ["riprap", "gabion", "block"]
    for option in alternatives:
        result = METHOD.run(given | option["changes"])
        assert result.passes
        assert totals(result)[option["code"]] == pytest.approx(option["volume_m3_m"])
        smaller = {"provided_size_m": option["size_m"] - 0.05}
        assert METHOD.run(given | option["changes"] | smaller).passes is False


@pytest.mark.parametrize(
    ("cover", "code"),
    [("riprap", "riprap"), ("gabion", "gabion-mattress"), ("block", "concrete-block")],
)
def test_sizing_takes_the_cover_that_is_cheapest(cover, code):
    rates = dict.fromkeys(WORKS, 5000) | {"excavation": 100, code: 100}
    assert METHOD.size(METHOD.example, rates).changes["cover_type"] == cover


def test_cover_thinner_than_its_units_fails():
    assert METHOD.run(METHOD.example | {"cover_thickness_m": 0.3}).passes is False


def test_flood_record_leads_to_the_quantities_of_a_bank_and_its_filter():
    carried, results = {}, {}
    chain = ["flood-frequency", "scour", "bank-protection", "filter"]
    for slug, following in zip(chain, [*chain[1:], ""], strict=True):
        method = get_method(slug)
        rarer = {"return_period_years": 500} if slug == chain[0] else {}
        results[slug] = method.run(method.example | rarer | carried, length_m=40)
        carried = method.carry(results[slug], following)
    flood, scour, bank, filter_ = results.values()
    depth, hole = scour.values["flow_depth_m"], scour.values["design_scour_m"]
    assert bank.inputs["velocity_m_s"] * depth * 75 == pytest.approx(flood.values["lognormal_m3_s"])
    gabions = sqrt(5) * (depth + 1 + hole) * 0.6 + 0.45  # With the toe.
    assert totals(bank)["gabion-mattress"] == pytest.approx(gabions * 40)
    assert totals(filter_) == {"granular-filter": pytest.approx(sqrt(5) * (depth + 1) * 0.2 * 40)}
    assert (bank.passes, filter_.passes) == (True, True)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"side_slope_h_per_v": 1.1}, "side_slope_h_per_v"),
        ({"turbulence_intensity": 0.12}, "turbulence_intensity"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]
