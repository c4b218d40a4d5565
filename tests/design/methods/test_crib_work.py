import pytest

from design.methods.crib_work import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import failing, refused_fields, varied


@each_case("crib-work")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_slip_deeper_than_a_half_circle_is_refused():
    assert refused_fields(METHOD, slip_depth_m=2.1) == ["slip_depth_m"]


def test_frame_under_no_load_does_not_pass_silently():
    assert varied(METHOD, fs_present=1.3).verdict == "incomplete"


def test_quantities_for_ten_metres_of_an_eight_metre_face():
    # Five beams down the face and six across it, 0.3 m square.
    open_m2 = (10 - 5 * 0.3) * (8 - 6 * 0.3)
    assert totals(varied(METHOD, 10, face_length_m=8)) == pytest.approx(
        {
            "slope-trimming": 80,
            "reinforced-concrete": (80 - open_m2) * 0.3,
            "formwork": (5 * 8 + 6 * 8.5) * 2 * 0.3,
            "reinforcing-steel": (5 * 8 + 6 * 10) * 4 * 126.7e-6 * 7850,
            "crib-infill": open_m2 * 0.1,
        }
    )


@pytest.mark.parametrize(
    ("changes", "beyond"),
    [
        ({}, set()),
        ({"slip_depth_m": 1.01}, {"depth_in_scope"}),
        ({"slip_length_m": 5.01}, {"length_in_scope"}),
        ({"fs_target": 2.1}, {"force_in_scope"}),  # 1.1 × 18 × 3.44 m² × sin 50° = 52 kN/m.
    ],
)
def test_frame_alone_holds_a_slip_of_one_metre_by_five_and_50_kn(changes, beyond):
    result = varied(METHOD, **{"slip_depth_m": 1, "slip_length_m": 5} | changes)
    assert {key for key in failing(result) if "scope" in key} == beyond
