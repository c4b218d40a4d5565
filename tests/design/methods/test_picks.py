import math

import pytest

from design.methods import all_methods
from design.methods.frame import InputError
from design.methods.frame.fields import walk
from design.methods.frame.picks import PICK_LISTS, cohesion_from_spt, friction_angle_from_spt


def test_every_pick_is_within_the_range_of_the_inputs_that_offer_it():
    offers = [
        (item, key)
        for method in all_methods().values()
        for _, item in walk(method.fields)
        for key in item.picks
    ]
    assert {key for _, key in offers} == set(PICK_LISTS)
    for item, key in offers:
        assert all(item.low <= value <= item.high for _, value in PICK_LISTS[key].options), (
            item.name
        )


def test_spt_rules_follow_the_guide():
    assert friction_angle_from_spt(15) == 30  # 15 + √225
    assert friction_angle_from_spt(80) == 45  # 49.6, capped
    assert cohesion_from_spt(10) == 60


@pytest.mark.parametrize("blows", [5, -1, 101, math.nan])
def test_friction_rule_refuses_a_count_outside_its_range(blows):
    with pytest.raises(InputError, match="spt_n"):
        friction_angle_from_spt(blows)
