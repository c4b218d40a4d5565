import pytest

from design.methods.crib_work import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields, varied, warns


@each_case("crib-work")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_slip_deeper_than_a_half_circle_is_refused():
    assert refused_fields(METHOD, slip_depth_m=2.1) == ["slip_depth_m"]


def test_frame_under_no_load_does_not_pass_silently():
    assert warns(varied(METHOD, fs_present=1.3), "no load")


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
