from design.methods.gravity_wall import METHOD
from tests.design.methods.reference_cases import assert_case, each_case


@each_case("gravity-wall")
def test_reference_case(case):
    assert_case(METHOD, case)
