from math import log10, sqrt

import pytest

from design.methods import WORKS, get_method
from design.methods.bank_protection import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import failing, lacking, refused_fields, varied


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


def test_quantities_cover_the_bank_and_the_launched_apron():
    bank, apron = sqrt(5) * (1.9 + 1), sqrt(5) * 1.85
    toe = (0.6 * sqrt(5)) * (0.3 * sqrt(5)) / 2  # A triangle as wide as the cover is at the bed.
    assert totals(METHOD.run(METHOD.example, length_m=50)) == pytest.approx(
        {
            "slope-trimming": bank * 50,
            "excavation": (apron * 0.7 + toe) * 50,
            "gabion-mattress": (bank * 0.6 + apron * 0.7 + toe) * 50,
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
        smaller = {"provided_size_m": option["size_m"] - 0.05, "apron_size_m": 5}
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
        apron = {"apron_size_m": 1.2} if slug == "bank-protection" else {}
        results[slug] = method.run(method.example | rarer | apron | carried, length_m=40)
        carried = method.carry(results[slug], following)
    flood, scour, bank, filter_ = results.values()
    depth, hole = scour.values["flow_depth_m"], scour.values["design_scour_m"]
    assert bank.inputs["velocity_m_s"] * depth * 75 == pytest.approx(flood.values["lognormal_m3_s"])
    gabions = sqrt(5) * ((depth + 1) * 0.6 + hole * 1.2) + 0.45  # With the toe.
    assert totals(bank)["gabion-mattress"] == pytest.approx(gabions * 40)
    assert totals(filter_) == {"granular-filter": pytest.approx(sqrt(5) * (depth + 1) * 0.2 * 40)}
    assert (bank.verdict, filter_.verdict) == ("passes", "passes")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"side_slope_h_per_v": 1.1}, "side_slope_h_per_v"),
        ({"turbulence_intensity": 0.12}, "turbulence_intensity"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]


RIPRAP = {
    "cover_type": "riprap",
    "side_slope_h_per_v": 2,
    "velocity_m_s": 4.5,
    "flow_depth_m": 3,
    "roughness_height_m": 0.05,
    "scour_depth_m": 2,
}


def test_size_satisfies_pilarczyk_at_a_roughness_of_twice_itself():
    size = METHOD.run(RIPRAP).values["own_roughness_size_m"]
    depth_factor = 2 / log10(1 + 12 * 3 / (2 * size)) ** 2
    assert size == pytest.approx(0.75 * depth_factor / (1.65 * 0.71829) * 4.5**2 / 19.62, rel=1e-4)


def test_roughness_of_a_huge_cover_stops_at_the_depth_of_flow():
    size = METHOD.run(RIPRAP | {"velocity_m_s": 8}).values["own_roughness_size_m"]
    assert size == pytest.approx(
        0.75 * 2 / log10(13) ** 2 / (1.65 * 0.71829) * 64 / 19.62, rel=1e-4
    )


def test_riprap_must_also_meet_hec_11():
    # Pilarczyk asks for 0.31 m at this low turbulence, and HEC-11 for 0.513 m.
    calm = RIPRAP | {"turbulence_factor": 0.67, "provided_size_m": 0.5, "apron_size_m": 1}
    assert failing(METHOD.run(calm)) == {"hec11_ok"}


def test_cover_with_no_apron_is_itself_the_edge():
    on_rock = {"scour_depth_m": 0, "toe_on_rock": True}
    assert failing(varied(METHOD, **on_rock)) == {"edge_ok"}
    assert varied(METHOD, **on_rock, provided_size_m=0.7).verdict == "passes"


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"scour_depth_m": None}, "scour"),
        ({"scour_depth_m": 0}, "scour"),
        ({"cover_type": "block"}, "block_density"),
    ],
)
def test_design_that_rests_on_a_fact_not_entered_is_incomplete(changes, key):
    result = varied(METHOD, provided_size_m=None, apron_size_m=None, **changes)
    assert (result.verdict, lacking(result)) == ("incomplete", {key})


def test_filter_takes_the_length_of_the_bank_and_the_size_of_its_blocks():
    bank = varied(METHOD, 35, cover_type="block", specific_gravity=2.35)
    assert METHOD.carry(bank, "filter")["cover_d50_mm"] == 600
    assert (METHOD.carry_length(bank, "filter"), METHOD.carry_length(bank, "scour")) == (35, None)
