from math import exp
from random import Random

import pytest

from design.methods.flood_frequency import METHOD, Fit
from tests.design.methods.reference_cases import assert_case, each_case
from tests.design.methods.sample_inputs import refused_fields


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


def test_peaks_a_decade_apart_have_unit_deviation_and_no_skew():
    values = METHOD.run({"annual_peaks_m3_s": [10, 100, 1000], "return_period_years": 10}).values
    assert values["lognormal_m3_s"] == pytest.approx(10 ** (2 + 1.28155), rel=1e-4)
    assert values["log_pearson3_m3_s"] == pytest.approx(values["lognormal_m3_s"])


@pytest.mark.parametrize("years", [2, 10, 100])
def test_pearson_factor_at_a_skew_of_one_has_the_return_period_of_the_gamma_law(years):
    x = 4 + 2 * Fit(0, 0, 0, 1, skew=1, record_years=30).pearson_factor(
        years
    )  # Shape 4: mean 4, deviation 2.
    exceeded = exp(-x) * (1 + x + x**2 / 2 + x**3 / 6)
    assert 1 / exceeded == pytest.approx(years, rel=0.02)


def test_strong_skew_is_warned_of():
    result = METHOD.run(
        {"annual_peaks_m3_s": [*range(100, 200, 10), 600], "return_period_years": 20}
    )
    assert any("only roughly right" in str(warning) for warning in result.warnings)


@pytest.mark.parametrize("seed", range(10))
def test_rarer_flood_is_larger(seed):
    rng = Random(seed)
    peaks = [rng.lognormvariate(5, 0.6) for _ in range(rng.randint(5, 60))]
    given = ({"annual_peaks_m3_s": peaks, "return_period_years": t} for t in (2, 10, 50, 200))
    floods = [METHOD.run(inputs).values["design_discharge_m3_s"] for inputs in given]
    assert floods == sorted(set(floods))


def test_plot_puts_the_middle_peak_at_two_years():
    result = METHOD.run({"annual_peaks_m3_s": [300, 100, 200], "return_period_years": 50})
    (chart,) = result.drawings
    assert chart.series[0].points[1] == (0, 200)
    assert (0, "2") in chart.x.ticks
    assert "too short" in str(result.warnings[0])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"annual_peaks_m3_s": [5, 5, 5]}, "annual_peaks_m3_s"),
        ({"annual_peaks_m3_s": [5, 0, 7]}, "annual_peaks_m3_s.1"),
        ({"annual_peaks_m3_s": [*range(100, 130), 0.1]}, "annual_peaks_m3_s"),
        ({"return_period_years": 1}, "return_period_years"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]


def test_design_flood_is_the_finite_sample_gumbel_where_that_is_greatest():
    # Ten years: Gumbel's table gives yn = 0.4952 and Sn = 0.9496, and y = 3.9019 at 50 years.
    result = METHOD.run({"annual_peaks_m3_s": [*range(100, 200, 10)], "return_period_years": 50})
    flood = pytest.approx(145 + 30.2765 * (3.9019 - 0.4952) / 0.9496, rel=1e-4)
    assert result.values["gumbel_finite_m3_s"] == flood
    assert result.values["gumbel_m3_s"] == pytest.approx(145 + 30.2765 * 2.5923, rel=1e-4)
    assert METHOD.carry(result, "scour") == {"discharge_m3_s": flood}
