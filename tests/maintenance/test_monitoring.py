from datetime import date, time, timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from inspections.models import Notice, Task
from maintenance.models import Point, Reading
from maintenance.monitoring import charts, measures
from maintenance.monitoring import services as monitoring
from maintenance.timeline import entries


def alarms():
    return Task.objects.open().filter(reason="monitoring")


@pytest.mark.parametrize(
    ("measure", "value", "unit", "to", "expected"),
    [
        ("crack-width", "1.25", "cm", "mm", "12.5"),
        ("step", "2", "in", "mm", "50.8"),
        ("drain-discharge", "0.6", "m3/h", "L/min", "10"),
        ("water-level", "10", "ft", "m", "3.048"),
        ("drain-discharge", "0.5", "L/s", "L/min", "30"),
        ("drain-discharge", "1.44", "m3/day", "L/min", "1"),
        ("wall-tilt", "1", "deg", "mm/m", "17.4551"),  # tan 1° = 0.0174551
        ("wall-tilt", "100", "%", "deg", "45"),
    ],
)
def test_units(measure, value, unit, to, expected):
    assert {unit, to} <= set(measures.UNITS[measure])
    assert measures.convert(Decimal(value), unit, to) == Decimal(expected)


def test_a_unit_of_another_measure_is_refused(measure):
    with pytest.raises(ValidationError, match="not in “L/s”"):
        measure(3, unit="L/s")


def test_a_limit_on_value_opens_a_task_and_sends_a_notice(measure, engineer, site):
    assert measure("19.9", days_ago=9).alarm == ""
    assert not alarms()
    reading = measure(2, unit="cm")
    assert (reading.total, reading.alarm) == (20, "high")
    assert (alarms().get().site, alarms().get().due) == (site, reading.date + timedelta(days=1))
    assert "reached 20 mm; the limit is 20" in Notice.objects.get(person=engineer).text
    assert Point.objects.in_alarm().count() == 1


def test_an_alarm_read_during_a_visit_still_sends_a_notice(measure, send_visit, engineer, office):
    send_visit(3, office.regional.today())
    measure(25)
    assert not alarms()
    assert (
        "reached 25 mm" in Notice.objects.get(person=engineer, key__startswith="monitoring").title
    )


def test_a_limit_on_rate_and_a_correction_that_withdraws_it(measure, inspector):
    measure(5, days_ago=9)
    assert measure(10, days_ago=4).rate == 1
    fast = measure(16)
    assert (fast.rate, fast.alarm, alarms().count()) == (2, "fast", 1)
    assert monitoring.save_reading(inspector, fast, {"value": Decimal(11)}).alarm == ""
    assert not alarms()


def test_readings_close_in_time_are_judged_over_a_day(measure):
    measure(5, time=time(9))
    assert measure("5.5", time=time(9, 1)).rate == Decimal("0.5")
    assert measure("6.4", time=time(12)).alarm == ""
    assert measure("7.1", time=time(15)).alarm == "fast"  # 2.1 mm since 09:00.


def test_a_late_reading_takes_its_place_in_the_series(measure, crack):
    measure(5, days_ago=11)
    last = measure(15)
    measure(6, days_ago=3)
    last.refresh_from_db()
    assert (last.rate, Point.objects.get().latest, alarms().count()) == (Decimal("4.5"), last, 1)


def test_a_new_gauge_carries_the_movement_on(measure, crack):
    measure(12, days_ago=30), measure(17, days_ago=20)
    first = measure(1, days_ago=19, is_new_baseline=True)
    assert (first.total, first.rate, first.alarm) == (17, None, "")
    assert (measure(4).total, alarms().count()) == (20, 1)
    (chart,) = charts.point_charts(crack, crack.readings.all())
    assert [[dot.value for dot in line] for line in chart.lines] == [[12, 17], [17, 20]]


def test_a_new_gauge_does_not_shift_a_flow(measure, site):
    drain = Point(site=site, name="D1", measure="drain-discharge", lower_limit=Decimal(1))
    monitoring.save_point(None, drain)
    measure(30, days_ago=5, point=drain)
    dry = measure("0.5", point=drain, is_new_baseline=True)
    assert (dry.total, dry.alarm) == (Decimal("0.5"), "low")


@pytest.mark.parametrize("slip", ["125", "124", "1.25"])
def test_a_slip_of_the_finger_is_queried_until_confirmed(crack_reading, pages, inspector, slip):
    address = reverse("add-point-reading", args=[crack_reading.point.uuid])
    values = {"value": slip, "unit": "mm", "date": crack_reading.date + timedelta(days=1)}
    reply = pages(inspector).post(address, values)
    assert b"far from the last reading, 12.5 mm" in reply.content
    assert Reading.objects.count() == 1
    pages(inspector).post(address, values | {"is_confirmed": "on"})
    assert Reading.objects.count() == 2


def test_a_resent_reading_is_stored_once(crack, api, inspector):
    address = reverse("api:reading-detail", args=[uuid4()])
    body = {"point": crack.uuid, "date": "2026-10-20", "value": "1.2", "unit": "Centimetres"}
    replies = [api(inspector).put(address, body, format="json") for _ in range(2)]
    assert [(r.status_code, r.data["total"]) for r in replies] == [
        (201, "12.0000"),
        (200, "12.0000"),
    ]
    assert api(inspector).put(address, body | {"value": "2"}, format="json").status_code == 409


def test_a_new_limit_is_tried_on_the_readings_there_are(crack_reading, crack, engineer):
    monitoring.save_point(engineer, crack, {"upper_limit": Decimal(10)})
    assert alarms().count() == 1


def test_the_chart_has_the_rain_and_the_works(crack, measure, done_order, read, office):
    measure(5, days_ago=6), measure(6)
    read(str(office.regional.today() - timedelta(days=3)), 80)
    chart, rain = charts.point_charts(crack, crack.readings.all())
    assert [event.label for event in chart.events] == ["WO-1"]
    assert ([bar.value for bar in rain.bars], len(rain.gaps)) == ([80], 2)
    assert rain.across == chart.across


def test_the_timeline_gathers_everything_newest_first(
    site, finding, read, earthquake, make_incident, measure, make_plan, done_order, pages, viewer
):
    read("2025-07-09", 140), read("2025-07-10", 139)
    make_incident(date=date(2025, 7, 10)), measure(5), make_plan(site, 10)
    kinds = [source.key for source, _entry in entries.timeline_of(site)]
    assert kinds == ["works", "plan", "reading", "visit", "incident", "storm", "earthquake"]
    assert b"140 mm of rain" in pages(viewer).get(site.get_absolute_url()).content
