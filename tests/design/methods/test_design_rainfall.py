import pytest

from design.methods.design_rainfall import METHOD
from tests.design.methods.sample_inputs import refused_fields, varied, warns

RECORD = [100, 150, 200]  # Mean 150, standard deviation 50.


@pytest.mark.parametrize(("period", "factor"), [(2, -0.164), (10, 1.305), (100, 3.137)])
def test_rainfall_follows_gumbels_frequency_factors(period, factor):
    # K = −(√6/π) (0.5772 + ln ln(T / (T − 1)))
    values = varied(METHOD, annual_maxima_mm=RECORD, return_period_years=period).values
    assert values["moments_mm"] == pytest.approx(150 + factor * 50, abs=0.05)


@pytest.mark.parametrize(
    ("road", "periods"), [("highway", [3, 10]), ("local", [2, 7]), ("minor", [1, 5])]
)
def test_return_periods_follow_table_4_2_1(road, periods):
    results = [varied(METHOD, road_class=road, important=important) for important in (False, True)]
    assert [result.values["return_period_years"] for result in results] == periods


def test_short_record_is_flagged():
    assert warns(varied(METHOD, annual_maxima_mm=RECORD), "3 years is short")
    assert not varied(METHOD).warnings


def test_bad_year_is_named_by_its_place():
    assert refused_fields(METHOD, annual_maxima_mm=[*RECORD, -99.9]) == ["annual_maxima_mm.3"]


def test_design_takes_the_finite_sample_form_which_is_greater():
    # Twelve years: Gumbel's table gives yn = 0.5035 and Sn = 0.9833, and y = 2.2504 at 10 years.
    values = varied(METHOD, annual_maxima_mm=RECORD * 4).values
    spread = (8 * 50**2 / 11) ** 0.5
    finite = pytest.approx(150 + spread * (2.2504 - 0.5035) / 0.9833, rel=1e-4)
    assert (values["finite_sample_mm"], values["daily_rainfall_mm"]) == (finite, finite)
