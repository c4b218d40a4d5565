import pytest

from design.methods.rockfall_net import METHOD
from tests.design.methods.reference_cases import totals
from tests.design.methods.sample_inputs import varied, warns


def test_net_is_priced_by_area_and_is_not_called_safe():
    result = varied(METHOD, 10, slope_angle_deg=30)
    assert totals(result) == pytest.approx({"rockfall-net": 24 * 10 * 1.1})
    assert result.passes is None
    assert warns(result, "not designed")


def test_typed_rating_can_fail_a_net_but_never_pass_it():
    results = [varied(METHOD, rated_energy_kj=kj) for kj in (44, 45)]
    assert [(each.verdict, each.passes) for each in results] == [("fails", False), (None, True)]
    assert "supplier's rating" in results[1].no_verdict
