import pytest

from design.methods.rock_shed import METHOD
from tests.design.methods.reference_cases import totals
from tests.design.methods.sample_inputs import varied, warns


def test_shed_is_priced_by_length_and_is_not_called_safe():
    result = varied(METHOD, 25)
    assert totals(result) == {"rock-shed": 25}
    assert result.values["cushion_load_kpa"] == pytest.approx(18 * 0.9)
    assert result.passes is None
    assert warns(result, "not designed")
