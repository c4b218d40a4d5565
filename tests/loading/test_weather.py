"""Rain and earthquakes: their units, zones, periods and ids."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from inspections.models import Earthquake, RainReading

QUAKES = "id,time,latitude,longitude,mag\n"


@pytest.fixture
def gauged(empty_road):
    empty_road("gauges", "base-gauges.csv")
    return empty_road


def rain():
    return {f"{day:%m-%d}": mm for day, mm in RainReading.objects.values_list("date", "rain_mm")}


def timed(heading, values, minutes=60):
    """From 04:00 UTC on 5 July, which is in the rain day of 6 July."""
    stamps = (divmod(240 + n * minutes, 60) for n in range(len(values)))
    rows = (f"2026-07-05 {h}:{m:02d},{v}\n" for (h, m), v in zip(stamps, values, strict=True))
    return f"Time,{heading}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("03-rain.csv", {"07-06": Decimal("19.2")}),
        (timed("Cumulative rain", [700, 701, 703, 706, 710, 715, 2, 4]), {"07-06": 19}),
        (timed("Accumulated Precipitation for last 1 h", range(1, 11)), {"07-06": 55}),
        (timed("Rain (mm/h)", [12, 6, 18], minutes=10), {"07-06": 6}),
        (timed("Rain (mm),Rain rate (mm/h)", ["2,12", "1,6"], minutes=10), {"07-06": 3}),
        ("08-rain.csv", {"07-05": 215, "07-06": 12}),
        ("Rainfall in inches\nDate,Rain\n2026-07-05,2\n", {"07-05": Decimal("50.8")}),
        ("Date,Testgaun (cm),Temperature\n2026-07-05,2,30\n", {"07-05": 20}),
        ("Date,Rain\n,cm\n2026-07-05,2\n", {"07-05": 20}),
        ("Date,Rain,Unit\n2026-07-05,2,cm\n2026-07-06,2,mm\n", {"07-05": 20, "07-06": 2}),
        ("Date,Precipitation [kg/m2]\n2026-07-05,2\n", {"07-05": 2}),
        ("Time,Rain,Time zone\n2026-07-05 08:00,1,NPT\n2026-07-05 09:00,2,NPT\n",
         {"07-05": 1, "07-06": 2}),
        ("09-rain.csv", {"07-06": 216}),
        ("Times are local\nTime,Rain\n2026-07-05 08:00,1\n2026-07-05 09:00,2\n",
         {"07-05": 1, "07-06": 2}),
        ("Date,Time (GMT+5:45),Rain\n2026-07-05,08:00,1\n2026-07-05,09:00,2\n",
         {"07-05": 1, "07-06": 2}),
        ("Date,Time,Rain\n2026-07-05,23:00,1\n2026-07-05,24:00,2\n", {"07-06": 3}),
        ("Monthly report\nDate,Rain\n2026-07-05,1\n2026-07-06,2\n", {"07-05": 1, "07-06": 2}),
    ],
)  # fmt: skip
def test_rain_is_read_in_its_unit_zone_and_period(gauged, content, expected):
    gauged("rainfall", content, gauge="9001")
    assert rain() == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("13-rain.csv", "more than a day"),
        ("Date,3-day rainfall\n2026-07-05,210\n2026-07-06,220\n", "more than a day"),
        ("Date,Rain (mm/month)\n2026-07-01,210\n", "more than a day"),
        ("Monthly totals\nDate,Rain\n2026-06-01,210\n2026-07-01,220\n", "more than a day"),
        ("Date,Rain\n2026-05-31,210\n2026-06-30,220\n2026-07-31,9\n", "one value a month"),
        (timed("Rain in last 3 h", [1, 2, 1]), "overlap"),
        ("Cumulative rain\nDate,Rain\n2026-07-05,200\n2026-07-06,220\n", "What are the values"),
        ("Intensity in mm/hr\n" + timed("Rain", [12, 6], minutes=10), "What are the values"),
        ("Date,Rain (0.1 mm)\n2026-07-05,210\n", "can’t be converted"),
        ("Date,Rain\n2026-07-05,21\n2026-07-06,2\nTotal,212\n", "add up to 23"),
    ],
)
def test_rain_that_is_no_days_rain_is_refused(gauged, content, cause):
    assert cause in gauged.refusal("rainfall", content, gauge="9001")


def test_values_that_only_climb_are_asked_about(gauged):
    content = timed("Rain", range(1, 11))
    assert gauged.asks("rainfall", content, gauge="9001") == ["rain_values"]
    gauged("rainfall", content, gauge="9001", rain_values="running-total")
    assert rain() == {"07-06": 10}


def test_a_second_list_of_gauges_that_counts_from_1_replaces_none(empty_road):
    empty_road("gauges", "ID,Name,Lat,Lon\n1,Lumle,28.3,83.8\n")
    refusal = empty_road.refusal("gauges", "ID,Name,Lat,Lon\n1,Rampur,27.6,84.4\n")
    assert "1 is “Lumle” already" in refusal


def test_two_lists_of_earthquakes_that_count_from_1_are_both_kept(empty_road):
    for name in ["04-march.csv", "04-september.csv"] * 2:
        empty_road("earthquakes", name, times="local")
    places = Earthquake.objects.values_list("place", flat=True)
    assert sorted(places) == ["Baglung", "Bajhang", "Kaski"]


def test_an_id_at_another_time_or_place_is_bad(empty_road):
    empty_road("earthquakes", QUAKES + "us1,2026-03-10T04:11Z,28,84,5\n")
    for row in ["us1,2026-09-02T04:11Z,28,84,5\n", "us1,2026-03-10T04:11Z,28,88,5\n"]:
        assert "another time or place" in empty_road.refusal("earthquakes", QUAKES + row)
    empty_road("earthquakes", QUAKES + "us1,2026-03-10T04:11:20Z,28.1,84,5.2\n")
    assert Earthquake.objects.get().magnitude == 5.2


@pytest.mark.parametrize("heading", ["Time (NPT)", "Time \uff08NPT\uff09", "Local time"])
def test_the_zone_of_an_earthquake_is_taken_from_its_heading(empty_road, heading):
    empty_road("earthquakes", f"Date,{heading},Lat,Lon,Mag\n2026-03-10,04:11,28,84,5\n")
    assert Earthquake.objects.get().occurred_at == datetime(2026, 3, 9, 22, 26, tzinfo=UTC)


def test_the_national_catalogue_loses_no_time_and_doubles_no_gorkha(empty_road, real_data):
    empty_road("earthquakes", (real_data / "usgs_nepal_2015_2024_m2.5.geojson").read_bytes())
    national = (real_data / "nepal_national_quakes_numbered.csv").read_bytes()
    empty_road("earthquakes", national)
    assert Earthquake.objects.filter(magnitude__gte=7.5).count() == 1
    assert set(+empty_road("earthquakes", national).counts) == {"unchanged"}
    Earthquake.objects.all().delete()
    empty_road("earthquakes", national)
    assert Earthquake.objects.values("occurred_at").distinct().count() == 1362
