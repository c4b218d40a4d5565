"""Loading gauges, rain and earthquakes. The real files' counts are their publishers'."""

import csv
import json
from collections import Counter
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from common.jobs.periodic import AsOf
from inspections.models import Earthquake, Event, Gauge, RainReading, Task
from inspections.schedule.services import sweep
from inspections.weather.services import earthquakes
from inventory.loading import undoing
from inventory.models import FileImport
from tests.builders import exported
from tests.inspections.reports import usgs_feature


def rain():
    return {(row["gauge"], row["date"]): row["rain_mm"] for row in exported("rainfall")}


def storm_days():
    return Counter(
        RainReading.objects.filter(rain_mm__gte=200).values_list("gauge__name", flat=True)
    )


def test_a_workbook_with_a_sheet_per_station(office, real_data, capsys):
    call_command("load", "rainfall", real_data / "dhm_export_lamachaur_0818_2015_2022.xlsx")
    gauge = Gauge.objects.get()
    assert (gauge.code, gauge.position) == ("0818", (28.261298, 83.968287))
    assert storm_days() == {"Lamachaur": 6}
    assert gauge.readings.filter(rain_mm=200).count() == 2
    assert not gauge.readings.filter(date__year=2020, date__month=12).exists()
    assert "Missing, not dry" in capsys.readouterr().err
    assert not Task.objects.exists()


def test_a_workbook_with_a_sheet_per_parameter_reads_only_the_rain(office, real_data, capsys):
    call_command("load", "rainfall", real_data / "dhm_export_kaski_climate_2015_2022.xlsx")
    # It runs on past the daily CSV's end, and so has Pokhara's 249 mm of 1 August 2022 as well.
    assert storm_days() == {"Pokhara Airport": 11, "Lumle": 5, "Begnas": 4}
    assert max(each.rain_mm for each in Gauge.objects.get(code="0814").annual_maxima()) == Decimal(
        "308.3"
    )
    assert "308.3 mm at Lumle" in capsys.readouterr().err


def test_the_month_first_and_the_day_first_file_agree(office, real_data, capsys):
    wide = real_data / "dhm_kaski_4_stations_daily_2015_2022_mdy.csv"
    with pytest.raises(CommandError, match=r"no gauge “Pokhara Airport”.*--new-gauges add"):
        call_command("load", "rainfall", wide)
    call_command("load", "rainfall", wide, "--new-gauges=add")
    assert storm_days() == {"Pokhara Airport": 10, "Lumle": 5, "Begnas": 4, "Lamachour": 4}
    assert rain()["Pokhara Airport", "2015-01-02"] == "15.4"
    day_first = real_data / "dhm_pokhara_airport_daily_2015_2022_dmy.csv"
    call_command("load", "rainfall", day_first, "--gauge=pokhara airport")
    assert capsys.readouterr().out.endswith("0 new, 0 changed, 2769 unchanged, 0 bad.\n")


def test_real_hours_are_summed_from_0400_to_0300_utc(gauge, real_data):
    file = real_data / "dhm_pokhara_airport_hourly_2019_2022.csv"
    call_command("load", "rainfall", file, "--gauge=814")
    hours = {row[0]: row[1] for row in csv.reader(file.read_text().splitlines())}
    stamps = [f"30/06/2021 {h}:00" for h in range(4, 24)] + [f"01/07/2021 {h}:00" for h in range(4)]
    reading = gauge.readings.get(date="2021-07-01")
    assert reading.rain_mm == sum(Decimal(hours[stamp]) for stamp in stamps) > 0
    assert not reading.is_partial
    assert gauge.readings.earliest("date").is_partial


def test_binary_noise_is_no_rain(gauge, real_data):
    call_command(
        "load", "rainfall", real_data / "dhm_kathmandu_daily_rain_2017.csv", "--gauge=Lumle"
    )
    loaded = rain()
    assert (len(loaded), loaded["0814", "2017-01-02"], loaded["0814", "2017-01-04"]) == (
        365,
        "0.1",
        "0",
    )


def test_the_old_layout_meets_its_gauge_in_a_list_that_lost_its_zeros(site, real_data, examples):
    call_command("load", "gauges", real_data / "dhm_station_list.csv", "--skip-bad-rows")
    call_command("load", "gauges", examples / "gauges.csv")
    assert Gauge.objects.count() == 280  # Of 283: one empty, one with no index, one at 2915 N.
    call_command("load", "rainfall", examples / "AS092720.03")
    days = {str(each.date): each for each in Gauge.objects.get(name="Bharatpur").readings.all()}
    assert (len(days), days["2003-07-31"].rain_mm, days["2003-02-09"].is_trace) == (363, 346, True)
    assert not {"2003-02-10", "2003-02-11"} & days.keys()
    call_command("schedule", "--today=2003-07-31")
    assert [(r["event_date"], r["due"]) for r in exported("tasks") if r["reason"] == "rain"] == [
        ("2003-07-31", "2003-08-02")
    ]


def test_the_old_layout_needs_its_year_and_bears_one_last_line(gauge, load):
    text = "  59   1.5\n  60   T\n  61\n 366  DNA\nEnd of file\n"
    with pytest.raises(CommandError, match="--gauge and --year"):
        load("rainfall", text)
    load("rainfall", text, "--gauge=0814", "--year=2003")
    assert rain() == {("0814", "2003-02-28"): "1.5", ("0814", "2003-03-01"): "0"}
    with pytest.raises(CommandError, match="Row 4, This is not a day of 2003"):
        load("rainfall", text.replace("DNA", "250"), "--gauge=0814", "--year=2003")


@pytest.mark.parametrize(
    "text",
    [
        "gauge,date,rain_mm\n814,2024-07-09,210.5\nlumle,2024-07-10,\n814,2024-07-11,-99.9",
        "Date;Lumle (mm)\n09.07.2024;210,5\n13.07.2024;DNA",
        "Daily rain\n\nStation,Date,Rainfall (cm)\nLumle,9 July 2024,21.05\nTotal,,21.05",
        "gsid,index_no,station,district,year,month,days,rainfall_sum,,\n1,814,X,K,2024,7,9,210.5,,",
        "मिति,Lumle\n२०८१-०३-२५,२१०.५",
        "Date,Rainfall at Lumle,Max Temperature,Rainfall at Begnas\n2024-07-09,210.5,30,",
    ],
)
def test_each_layout_gives_the_same_reading_and_missing_stays_missing(gauge, load, text):
    load("rainfall", text)
    assert rain() == {("0814", "2024-07-09"): "210.5"}


def test_an_order_that_the_file_cannot_tell_is_asked(gauge, load):
    text = "gauge,date,rain_mm\n0814,01/02/2015,15.4\n"
    with pytest.raises(CommandError, match="day or the month first"):
        load("rainfall", text)
    load("rainfall", text, "--date-order=mdy")
    assert rain() == {("0814", "2015-01-02"): "15.4"}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Lumlee,2024-07-10,1", r"no gauge “Lumlee”. Is it Lumle \(0814\)"),
        (",2024-07-10,1", "gauge: This cell is empty"),
        ("0814,2024-07-10,-5", "negative"),
        ("0814,2024-07-10,9999", "more than has ever fallen"),
        ("0814,2024-07-10,heavy", "not a number"),
        ("0814,2024-02-30,1", "not a date"),
        ("0814,2024-07-09,2", "also in row 2"),
        ("0814,2030-07-10,1", "in the future"),
        ("0814,2024-07-10,12,5", "under no heading"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_saved(gauge, load, clock, row, cause):
    clock("2025-01-01 12:00")
    text = f"gauge,date,rain_mm\n0814,2024-07-09,1\n{row}\n"
    with pytest.raises(CommandError, match=f"Row 3, .*{cause}"):
        load("rainfall", text)
    assert rain() == {}
    load("rainfall", text, "--skip-bad-rows")
    assert rain() == {("0814", "2024-07-09"): "1"}


def test_another_kind_of_file_is_not_taken_for_rain(gauge, load):
    with pytest.raises(CommandError, match="no gauge “latitude”"):
        load("rainfall", "time,latitude,longitude,mag\n2024-08-03T16:28:42Z,30.1,86.9,4.3\n")


@pytest.mark.parametrize(
    ("first", "second", "flags"),
    [
        ("2024-07-08T23:00+05:45", "2024-07-09T01:00+05:45", []),
        ("2024-07-08 17:00", "2024-07-08 19:00", []),
        ("2024-07-08 09:00", "2024-07-08 21:00", ["--times=local"]),
    ],
)
def test_rain_on_both_sides_of_midnight_is_one_storm(
    site, gauge, load, sweep_on, first, second, flags
):
    load("rainfall", f"gauge,date,rain_mm\n0814,{first},120\n0814,{second},120\n", *flags)
    assert rain() == {("0814", "2024-07-09"): "240"}
    sweep_on("2024-07-09")
    assert Task.objects.get(reason="rain").why.startswith("240 mm")


def test_a_later_file_completes_a_day_and_part_of_a_day_lowers_no_reading(gauge, load):
    early = "Time,Hourly rain\n" + "".join(f"2024-07-08 {h}:00,10\n" for h in range(4, 24))
    late = "Time,Hourly rain\n" + "".join(f"2024-07-09 {h}:00,5\n" for h in range(5))
    for text in (early, late, early, late):
        load("rainfall", text, "--gauge=0814")
    assert [list(row.values())[1:] for row in exported("rainfall")] == [
        ["2024-07-09", "220", ""],
        ["2024-07-10", "5", "partial"],
    ]


@pytest.mark.parametrize("kind", ["gauges", "rainfall", "earthquakes"])
def test_an_export_loads_again_unchanged(gauge, earthquake, load, tmp_path, capsys, kind):
    load("rainfall", "gauge,date,rain_mm,note\n814,2024-07-09,T,\n814,2024-07-10,4.25,partial\n")
    call_command("export", kind, "--out", tmp_path / "out.xlsx")
    call_command("load", kind, tmp_path / "out.xlsx")
    assert capsys.readouterr().out.splitlines()[-1].startswith("0 new, 0 changed")


def test_a_gauge_list_places_a_gauge_that_was_known_by_name_and_its_storm_is_raised(
    site, load, clock
):
    clock("2024-07-10 12:00")
    load("rainfall", "Date,Devghat\n2024-07-09,446\n", "--new-gauges=add")
    assert not Task.objects.filter(reason="rain").exists()
    load("gauges", "code,name,latitude,longitude\n0999,Devghat,27.74,84.42\n")
    assert Gauge.objects.get().code == "0999"
    assert Task.objects.get(reason="rain").why.startswith("446 mm at Devghat")


def test_the_555_real_earthquakes_give_11_events_on_the_highway(highway, real_data, load, capsys):
    stations = [*range(0, highway.end_m, 1000), highway.end_m]
    load(
        "sites", "road,s_no,from\n" + "".join(f"NM,{n},{m} m\n" for n, m in enumerate(stations, 1))
    )
    for _again in range(2):
        call_command("load", "earthquakes", real_data / "usgs_nepal_2015_2024_m2.5.geojson")
    assert capsys.readouterr().out.endswith("0 new, 0 changed, 555 unchanged, 0 bad.\n")
    assert not Task.objects.filter(reason="earthquake").exists()
    for day in range(date(2015, 1, 30).toordinal(), date(2025, 1, 30).toordinal(), 30):
        sweep.sweep_all(AsOf(date.fromordinal(day)))
    events = Event.objects.filter(reason="earthquake").with_tasks()
    assert set(events.values_list("earthquake__catalogue_id", flat=True)) == {
        *("us20002926", "us20002bi4", "us20002bi6", "us2000292y", "us20002946", "us2000295i"),
        *("us200029bt", "us20002ejl", "us20002etn", "us10004rjm", "us6000lh8c"),
    }
    assert Task.objects.filter(event_date="2015-04-25").count() == len(stations)


def test_a_catalogue_with_no_ids_loads_once_and_its_times_are_asked(office, real_data, capsys):
    for _again in range(2):
        call_command("load", "earthquakes", real_data / "usgs_nepal_quakes_5col.csv")
    assert capsys.readouterr().out.splitlines()[-1].startswith("0 new, 0 changed")
    Earthquake.objects.all().delete()
    national = real_data / "nepal_seismological_centre_quakes.csv"
    with pytest.raises(CommandError, match="--times utc / --times local"):
        call_command("load", "earthquakes", national, "--skip-bad-rows")
    call_command("load", "earthquakes", national, "--times=utc", "--skip-bad-rows")
    first = Earthquake.objects.filter(place="Pyuthan").earliest("occurred_at")
    assert first.occurred_at == datetime(2011, 12, 8, 17, 40, tzinfo=UTC)


def geojson(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_an_earthquake_whose_id_changed_is_one_earthquake_updated(site, load, sweep_on):
    first = usgs_feature("pt1", 5.6, ids=",pt1,", updated=1)
    load("earthquakes", geojson(first))
    sweep_on("2025-01-07")
    load("earthquakes", geojson(usgs_feature("us9", 6.1, ids=",pt1,us9,", updated=2)))
    load("earthquakes", geojson(first))
    sweep_on("2025-01-07")
    assert list(Earthquake.objects.values_list("catalogue_id", "magnitude")) == [("us9", 6.1)]
    assert Task.objects.get(reason="earthquake").why.startswith("M6.1 earthquake on 7 January, 31")


def test_an_earthquake_with_no_magnitude_is_pointed_out(office, load, capsys):
    rows = "2025-01-07T08:00Z,28,84,\n2025-02-07T08:00Z,28,84,5\n"
    load("earthquakes", f"time,latitude,longitude,mag\n{rows}")
    assert "no magnitude, which open no task: 1." in capsys.readouterr().err


def test_a_question_does_not_list_every_gauge_of_a_country(office, load):
    load("gauges", "code,latitude,longitude\n" + "".join(f"G{n},28,84\n" for n in range(280)))
    with pytest.raises(CommandError, match=r"Answer with (--gauge G\d+ / ){3}…$"):
        load("rainfall", "date,rain_mm\n2024-07-09,12\n")


def test_two_reports_that_turn_out_to_be_one_are_merged(office, load):
    load("earthquakes", geojson(usgs_feature("a", 5), usgs_feature("b", 5)))
    assert Earthquake.objects.standing().count() == 2
    load("earthquakes", geojson(usgs_feature("b", 5, ids=",a,b,", updated=2)))
    assert Earthquake.objects.standing().get().aliases == ["a", "b"]


def test_the_catalogue_takes_over_a_typed_earthquake_and_a_deleted_one_stays_so(earthquake, load):
    text = geojson(usgs_feature("us1", 5.8), usgs_feature("us2", 5.5, time=1736236830000))
    load("earthquakes", text)
    earthquake.refresh_from_db()
    assert (earthquake.catalogue_id, Earthquake.objects.count()) == ("us1", 2)
    earthquakes.delete_earthquake(None, earthquake)
    load("earthquakes", text)
    assert Earthquake.objects.standing().get().catalogue_id == "us2"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"features": [', "broken or cut short"),
        ('{"error": true}', "no features"),
        (geojson({"properties": {}, "geometry": None}), "Row 1, It lacks a time"),
        (geojson(usgs_feature("a", 65)), "Row 1, mag"),
        ("time,latitude,longitude,mag\n2025-01-07,28,84,5", "Row 2, time: .*time of day"),
        ("time,latitude,longitude,mag\n2025-01-07T08:00Z,128,84,5", "Row 2, latitude"),
    ],
)
def test_a_bad_earthquake_file_is_refused(office, load, text, cause):
    with pytest.raises(CommandError, match=cause):
        load("earthquakes", text)


@pytest.mark.parametrize("kind", ["sites", "rainfall", "earthquakes"])
def test_undoing_a_load_takes_its_untouched_tasks_along(road, load, manager, kind):
    today = road.office.regional.today()
    now = int(datetime.now(UTC).timestamp() * 1000)
    load("sites", "road,s_no,from\nTR,1,2+000\n")
    if kind == "rainfall":
        load("gauges", "code,latitude,longitude\n1,27.7,84.5\n")
        load(kind, f"gauge,date,rain_mm\n1,{today},250\n")
    elif kind == "earthquakes":
        load(kind, geojson(usgs_feature("a", 7, time=now)))
    before = Task.objects.open().count()
    undoing.undo(manager, FileImport.objects.get(kind=kind))
    sweep.sweep_all(AsOf())
    assert Task.objects.open().count() == before - 1
