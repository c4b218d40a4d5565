import pytest

from design.methods.catch_fence import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields, varied, warns


@each_case("catch-fence")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_result_says_which_values_are_not_from_the_guide():
    assert warns(varied(METHOD), "not in the guide")


def test_rope_shorter_than_a_span_is_refused():
    assert refused_fields(METHOD, rope_length_m=2) == ["rope_length_m"]


def test_quantities_for_thirty_metres():
    assert totals(varied(METHOD, 30, post_mass_kg_m=21)) == pytest.approx(
        {
            "structural-steel": 11 * (3 + 1) * 21,
            "wire-rope": 10 * 30,
            "wire-mesh": 3 * 30,
            "excavation": 0.6 * 30,
            "footing-concrete": 0.6 * 30,
        }
    )


def test_estimated_mass_of_a_post_is_near_that_of_its_plates():
    plates_kg_m = (2 * 100 * 8 + 5.5 * 184) * 7850 / 1e6  # H-200×100×5.5×8
    assert totals(varied(METHOD, 30))["structural-steel"] == pytest.approx(
        44 * plates_kg_m, rel=0.03
    )
