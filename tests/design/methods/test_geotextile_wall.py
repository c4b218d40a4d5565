from random import Random

import pytest

from design.methods.geotextile_wall import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields, varied
from tests.design.methods.sizing_cases import RATES


@each_case("geotextile-wall")
def test_reference_case(case):
    assert_case(METHOD, case)


def sheets(length_m, count=10):
    return [{"count": count, "spacing_m": 0.4, "length_m": length_m}]


def test_wider_base_never_slides_sooner():
    rng = Random(1)
    lengths = sorted(rng.uniform(0.5, 30) for _ in range(20))
    factors = [
        varied(METHOD, layers=sheets(length), hillside=None).values["fs_sliding"]
        for length in lengths
    ]
    assert factors == sorted(factors)


def test_one_short_sheet_fails_the_wall():
    # The top sheet needs 3.6 tan 28° = 1.91 m in the wedge, and 1 m beyond it.
    assert varied(METHOD, layers=sheets(2.9, 1) + sheets(4, 9)).values["length_ok"] is False
    assert varied(METHOD, layers=sheets(2.95, 1) + sheets(4, 9)).values["length_ok"] is True


def test_stronger_geotextile_is_never_sized_longer():
    sized = [
        METHOD.size(METHOD.example | {"allowable_tension_kn_m": strength, "hillside": None}, RATES)
        for strength in (15, 30, 100, 400)
    ]
    lengths = [sizing.changes["layers"][0]["length_m"] for sizing in sized]
    assert lengths == sorted(lengths, reverse=True)
    assert sized[-1].cost < sized[0].cost


def test_too_many_sheets_are_refused():
    assert refused_fields(METHOD, layers=sheets(4, 60) * 2) == ["layers"]


def test_automatic_size_keeps_an_odd_height():
    data = {
        **METHOD.example,
        "layers": [{"count": 9, "spacing_m": 0.43, "length_m": 4}],
        "hillside": None,
    }
    sizing = METHOD.size(data, RATES)
    assert sizing.result.values["height_m"] == pytest.approx(3.87)
    assert min(layers["spacing_m"] for layers in sizing.changes["layers"]) >= 0.2


def test_quantities_for_ten_metres():
    found = totals(varied(METHOD, 10))
    assert found["geotextile-reinforcement"] == pytest.approx(10 * 10 * (4 + 0.4 + 1))
    assert found["selected-fill"] == pytest.approx(10 * 4 * 4)
    assert found["excavation"] == pytest.approx(10 * (4.6 * 4.1 + 0.3 * 4**2 / 2))
