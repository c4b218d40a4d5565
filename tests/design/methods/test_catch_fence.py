import pytest

from design.methods.catch_fence import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import failing, lacking, refused_fields, varied, warns


@each_case("catch-fence")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_result_says_which_values_are_not_from_the_guide():
    assert warns(varied(METHOD), "not in the guide")


def test_rope_shorter_than_a_span_is_refused():
    assert refused_fields(METHOD, rope_length_m=2) == ["rope_length_m"]


def test_quantities_for_thirty_metres():
    assert totals(varied(METHOD, 30, post_mass_kg_m=21, rock_percent=100)) == pytest.approx(
        {
            "structural-steel": 11 * (3 + 1.5) * 21,
            "wire-rope": 10 * 30,
            "wire-mesh": 3 * 30,
            "rock-excavation": 0.6 * 1.5 * 30,
            "footing-concrete": 0.6 * 1.5 * 30,
        }
    )


def test_estimated_mass_of_a_post_is_near_that_of_its_plates():
    plates_kg_m = (2 * 100 * 8 + 5.5 * 184) * 7850 / 1e6  # H-200×100×5.5×8
    assert totals(varied(METHOD, 30))["structural-steel"] == pytest.approx(
        11 * 4.5 * plates_kg_m, rel=0.03
    )


def values_of(result, key):
    return [check.value for check in result.checks if check.key == key]


@pytest.mark.parametrize(("height", "ok"), [(2, True), (1.99, False)])
def test_fence_reaches_the_usual_bounce_of_two_metres(height, ok):
    assert ("height_ok" not in failing(varied(METHOD, fence_height_m=height))) is ok


def test_low_fence_gains_nothing_from_a_blow_taken_below_the_bounce():
    # Struck at 2 m, it is the reference case's 3 m fence, which absorbs 51.929 kJ.
    result = varied(METHOD, fence_height_m=2, rock_energy_kj=53, footing_depth_m=2)
    assert result.values["energy_capacity_kj"] > 53
    assert values_of(result, "energy_ok")[-1] == pytest.approx(51.929, rel=1e-4)
    assert failing(result) == {"energy_ok"}


def test_ropes_are_no_longer_than_the_fence_that_is_priced():
    long_ropes = {"rope_length_m": 100, "rock_energy_kj": 52.5}
    assert varied(METHOD, 100, **long_ropes).verdict == "passes"
    short = varied(METHOD, 30, **long_ropes)
    assert values_of(short, "energy_ok")[-1] == pytest.approx(51.929, rel=1e-4)
    assert short.verdict == "fails"


def test_footing_with_no_ground_in_front_has_only_its_weight():
    result = varied(METHOD, passive_coefficient=0)
    weight, force = 23 * 0.6 * 1.5 * 3, 235 * 181 / 1000 / 2
    assert values_of(result, "footing_sliding_ok") == [pytest.approx(0.5 * weight / force)]
    assert result.values["fs_footing"] == pytest.approx(weight * 0.3 / (force * 3.5))


def test_fence_against_no_rock_is_incomplete():
    assert lacking(varied(METHOD, rock_energy_kj=0)) == {"rock"}
