from datetime import date

from common.charts import Axis, Bar, Chart, Dot, date_axis, number_axis


def labels(axis):
    return [tick.label for tick in axis.ticks]


def test_axes_have_round_ticks():
    assert labels(number_axis([0, 173])) == ["0", "50", "100", "150", "200"]
    assert labels(number_axis([0.1, 0.3])) == ["0.1", "0.15", "0.2", "0.25", "0.3"]
    assert labels(number_axis([0, 2], least_step=1)) == ["0", "1", "2"]
    assert labels(date_axis(date(2024, 1, 1), date(2026, 6, 1))) == ["2024", "2025", "2026"]
    assert labels(date_axis(date(2024, 7, 1), date(2024, 7, 1))) == ["1 Jul"]


def test_values_are_drawn_to_scale_and_labels_stay_text():
    chart = Chart(
        "<b>",
        Axis(0, 10, []),
        bars=[Bar(0, 5, 50, "<i>")],
        lines=[[Dot(2.5, 200, "top")]],
        height=100,
    )
    html = chart.html()
    assert 'x="5.00%" y="75.0" width="40.00%" height="25.0"' in html
    assert 'cx="25.00%" cy="0.0"' in html
    assert "<b>" not in html
    assert "<i>" not in html
