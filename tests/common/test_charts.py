import re
from datetime import date

import pytest

from common.charts import Axis, Bar, Chart, Curve, Dot, date_axis, number_axis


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


def test_a_log_axis_spaces_its_decades_evenly():
    axis = number_axis([0.15, 8, 0], is_log=True)
    assert labels(axis) == ["0.1", "1", "10"]
    assert [axis.share(tick.at) for tick in axis.ticks] == pytest.approx([0, 0.5, 1])


def test_a_curve_is_named_outside_the_drawing_and_marked_only_inside_the_axes():
    curve = Curve("<u>नदी", [(0, 0), (5, 50), (20, 80)], "line-markers")
    chart = Chart("Flow", Axis(0, 10, []), upright=Axis(0, 100, []), curves=[curve], height=100)
    for html in (chart.html(), chart.printed()):
        assert 'points="0.0,100.0 260.0,50.0 1040.0,20.0"' in html
        assert re.findall(r'<circle cx="([\d.]+%)"', html) == ["0.00%", "50.00%"]
        assert "</svg> &lt;u&gt;नदी" in html
