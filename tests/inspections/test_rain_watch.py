"""Timed rain: its sums, levels, notices and storms. Expected sums are added up beside each test."""

import csv
import io
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import combinations, pairwise
from uuid import uuid4

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import timezone
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from common.jobs.periodic import AsOf
from inspections.models import Gauge, Notice, RainLog, ScheduleRules, Stretch, Task, TimedRain
from inspections.rain_sums.spans import Series, day_at, pack, unpack
from inspections.rain_sums.storms import rolling_storms
from inspections.schedule.services import sweep
from inspections.weather.models.timed import Source
from inspections.weather.services import alarms, rain, timed
from inspections.weather.watch import RainWatch
from inventory.loading import running, undoing
from inventory.loading.kinds import loadable
from inventory.models import FileImport
from maintenance.timeline.entries import timeline_of

HOUR = timedelta(hours=1)


def at(text):
    return datetime.fromisoformat(f"2025-07-{text}+05:45")


def exported(*flags):
    out = io.StringIO()
    call_command("export", "rain-watch", *flags, stdout=out)
    return list(csv.reader(io.StringIO(out.getvalue())))


def levels(office):
    return [(each.name, each.level) for each in RainWatch(office).levels]


def titles(person):
    return list(Notice.objects.to(person).order_by("pk").values_list("title", flat=True))


@pytest.fixture
def say(gauge, clock):
    """`say("09 19:00", 90, 3)` types a reading at that time: 90 mm in 3 hours."""

    def save(time, mm, hours, where=gauge):
        clock(f"2025-07-{time}")
        values = {"ended_at": at(time), "minutes": round(hours * 60), "rain_mm": Decimal(mm)}
        return timed.save_reading(None, TimedRain(gauge=where), values)

    return save


def test_the_real_hourly_file_gives_its_sums_and_its_eight_storms(
    gauge, old_site, real_data, sweep_on
):
    file = real_data / "dhm_pokhara_airport_hourly_2019_2022.csv"
    call_command("load", "rainfall", file, "--gauge", "0814")
    heading, row = exported("--at", "2021-09-02T19:00Z")
    assert ",".join(heading) == "gauge,level,mm_1h,mm_3h,mm_6h,mm_12h,mm_24h,mm_7d"
    assert row[:2] == ["0814", "danger"]
    assert [*map(float, row[2:])] == [64.8, 150.6, 176.2, 245.6, 246.6, 677.6]
    assert exported("--at", "2021-09-03T00:45") == [heading, row]  # The same, in local time.
    assert exported()[1] == ["0814", "unknown", *[""] * 6]

    days = set(gauge.readings.filter(rain_mm__gte=200).values_list("date", flat=True))
    first, last = at("01 00:00").date().replace(year=2019), at("01 00:00").date()
    storms = rolling_storms(ScheduleRules.of(gauge.office), first, last)
    assert (len(days), len(storms)) == (6, 8)
    others = [f"{storms[day][0].reached_at:%F}" for day in sorted(storms.keys() - days)]
    assert others == ["2021-06-28", "2022-10-05"]
    for day in ("2022-10-06", "2022-10-07"):
        sweep_on(day)
        assert Task.objects.get(reason="rain").causes.count() == 1


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.dictionaries(st.tuples(st.integers(1, 9), st.integers(1, 4)), st.integers(0, 9), max_size=7)
)
def test_a_sum_is_the_most_that_readings_which_do_not_overlap_give(drawn):
    spans = {(end, end - length): mm for (end, length), mm in drawn.items()}
    assert dict(unpack(day_at(0), pack(day_at(0), spans))) == spans
    inside = sorted(each for each in spans if each[1] >= 1 and each[0] <= 8)
    choices = [
        chosen
        for count in range(1, len(inside) + 1)
        for chosen in combinations(inside, count)
        if all(one[0] <= other[1] for one, other in pairwise(chosen))
    ]
    sums = [(sum(map(spans.get, c)), sum(end - start for end, start in c) == 7) for c in choices]
    assert Series(spans).between(1, 8) == max(sums, default=None)


def test_the_order_of_readings_and_their_repeats_change_no_level(gauge, road, clock):
    clock("2025-07-09 19:00")
    keys = st.tuples(
        st.sampled_from([Source.PERSON, Source.LOGGER, Source.FEED, None]),
        st.sampled_from([0, 1, 2, 3, 5, 26, 50]),
        st.sampled_from([1, 3, 6, 24]),
    ).filter(lambda key: key[0] or key[2] == 24)  # With no source it is a morning's reading.
    seen = set()

    def outcome(readings):
        with transaction.atomic():
            for (source, ago, hours), mm in readings:
                reading = timed.Logged(timezone.now() - ago * HOUR, hours * 60, Decimal(mm))
                if source is None:
                    day = at("09 12:00").date() - timedelta(days=ago)
                    gauge.readings.update_or_create(date=day, defaults={"rain_mm": mm})
                elif source == Source.PERSON:
                    TimedRain.objects.create(gauge=gauge, **reading._asdict())
                else:
                    timed.write_log(gauge, source, [reading])
            watches = [RainWatch(gauge.office, timezone.now() + n * HOUR) for n in (-2, 0, 4)]
            found = [(w.statuses[gauge.pk].level, w.statuses[gauge.pk].sums) for w in watches]
            transaction.set_rollback(True)
        return found

    @settings(max_examples=30, phases=[Phase.generate], derandomize=True, deadline=None)
    @given(
        st.dictionaries(keys, st.sampled_from([0, 15, 45, 70, 230]), min_size=2, max_size=7),
        st.data(),
    )
    def check(drawn, data):
        readings = list(drawn.items())
        repeats = data.draw(st.lists(st.sampled_from(readings), max_size=4))
        first = outcome(readings)
        assert outcome(data.draw(st.permutations(readings + repeats))) == first
        seen.update(level for level, _sums in first)

    check()
    assert seen >= {"unknown", "normal", "watch", "danger"}


def test_a_night_has_one_notice_for_each_rise_and_follows_a_correction(
    site, office, engineer, inspector, say, clock, pages
):
    assert levels(office) == [("TR Test road", "unknown")]
    Stretch.objects.create(road=site.road, from_m=0, until_m=3000, assignee=inspector)
    say("09 16:00", 5, 1)
    assert levels(office) == [("TR 0+000 – 3+000", "normal"), ("TR 3+000 – 11+082", "normal")]
    say("09 19:00", 90, 3)
    say("09 19:00", 50, 1)  # It lies within the 90.
    say("09 19:10", 1, 1 / 6)  # The last 3 hours then cut the 90 in two.
    alarms.sweep_alarms(AsOf())
    told = ["Rain, Watch: TR 0+000 – 3+000, TR 3+000 – 11+082"]
    assert titles(engineer) == titles(inspector) == told
    page = pages(engineer).get("/").text
    assert "Lumle: Rain in 3 hours: 90 mm, against a limit of 80 mm." in page
    assert RainWatch(office).statuses[site.road.office.gauges.get().pk].sums[24] == (9600, False)

    slip = say("09 21:10", 150, 2)  # 5 + 90 + 1 + 150 = 246 mm, in the rain day of the 10th.
    task = Task.objects.get(reason="rain")
    assert (task.status, task.since, task.causes.get().rain_mm) == ("open", at("09 21:10"), 246)
    assert [each[:12] for each in titles(engineer)] == [
        "Rain, Watch:",
        "Heavy rain, ",
        "Rain, Danger",
    ]
    timed.save_reading(inspector, slip, {"rain_mm": Decimal(15)})
    assert Task.objects.get(reason="rain").status == "cancelled"
    assert titles(engineer)[-1] == "Withdrawn: Danger, Lumle"
    assert sum(each.startswith("Rain,") for each in titles(engineer)) == 1  # The first was true.

    clock("2025-07-10 00:11")
    assert {level for _name, level in levels(office)} == {"unknown"}
    assert "rain-level-normal" not in pages(engineer).get("/rain/levels/").text
    alarms.sweep_alarms(AsOf())
    say("10 01:00", 61, 1)
    assert sum(each.startswith("Rain, Watch") for each in titles(engineer)) == 2


def test_a_storm_opens_its_tasks_once_though_its_morning_reading_follows(
    site, gauge, engineer, say, clock
):
    say("09 19:00", 210, 12)
    say("09 22:00", 20, 3)
    clock("2025-07-10 09:00")
    rain.record_rain(
        None, gauge.office, at("10 09:00").date(), {gauge: rain.RainAmount(Decimal(240))}
    )
    sweep.sweep_all(AsOf())
    task = Task.objects.get(reason="rain")
    assert (task.since, task.causes.get().rain_mm) == (at("09 19:00"), 240)
    assert sum(each.startswith("Heavy rain") for each in titles(engineer)) == 1


def test_a_storm_of_timed_rain_is_on_the_timeline_once(site, gauge, say, clock):
    def storms():
        return [(str(each.date), each.title) for _source, each in timeline_of(site, "storm")]

    say("09 19:00", 210, 12)
    assert storms() == [("2025-07-09", "at least 210 mm of rain")]
    clock("2025-07-10 09:00")
    rain.record_rain(
        None, gauge.office, at("10 09:00").date(), {gauge: rain.RainAmount(Decimal(240))}
    )
    assert storms() == [("2025-07-10", "240 mm of rain")]


def test_wet_ground_daily_gauges_and_the_offices_own_limits(
    road, gauge, office, manager, read, say, clock, api
):
    for day in range(2, 9):
        read(f"2025-07-0{day}", 31)  # 7 × 31 = 217 mm.
    read("2025-07-09", 10)
    clock("2025-07-09 12:00")
    assert exported()[1] == ["0814", "wet", "", "", "", "", "10", "196"]  # 6 × 31 + 10.
    assert exported("--at", "2025-07-08T12:00")[1][1] == "normal"
    assert exported("--at", "2025-07-10T11:45")[1][1] == "wet"
    assert exported("--at", "2025-07-10T11:46")[1][1] == "unknown"  # 27 hours after 08:45.
    read("2025-07-09", 140)
    assert levels(office) == [("TR Test road", "danger")]
    api(manager).patch(f"/api/v1/offices/{office.pk}/rain-limits/", {"wet_7d_mm": 218})
    assert levels(office) == [("TR Test road", "watch")]
    with pytest.raises(CommandError, match="such as 2021"):
        exported("--at", "last night")


def test_a_stretch_takes_the_worst_of_its_gauges_and_a_far_alarm_is_not_hidden(road, office, say):
    say("09 19:00", 1, 1)
    rain.save_gauge(None, Gauge(office=office, code="2", latitude=27.97, longitude=84.5))  # 19 km.
    far = rain.save_gauge(None, Gauge(office=office, code="3", latitude=27.99, longitude=84.5))
    say("09 19:00", 70, 1, far)  # 21 km from the road's end.
    assert levels(office) == [("Near 3", "watch"), ("TR Test road", "unknown")]


def test_a_logger_sends_resends_and_corrects(road, gauge, inspector, api, clock):
    clock("2025-07-09 19:05")
    client, address = api(inspector), f"/api/v1/gauges/{gauge.pk}/log/"

    def send(*readings):
        rows = [{"ended_at": t, "minutes": 60, "rain_mm": mm} for t, mm in readings]
        return client.post(address, {"readings": rows}, format="json")

    def gauge_now():
        found = client.get("/api/v1/rain-watch/").json()["gauges"][0]
        return found["level"], found["sums"]["mm_3h"], "mm_3h" in found["at_least"]

    hours = [(at(f"09 {hour}:00").isoformat(), 30) for hour in (17, 18, 19)]
    for _again in range(2):
        assert send(*hours).status_code == 200
        assert gauge_now() == ("watch", 90, False)
    send((hours[0][0], 3), (hours[1][0], None))
    assert gauge_now() == ("normal", 33, True)
    for bad in [("2025-07-09T19:00", 1), ("2025-07-09T19:00Z", 1), (hours[0][0], 858_993_472)]:
        assert list(send(hours[1], bad).json()["readings"]) == ["1"]
    assert [each["rain_mm"] for each in client.get(address).json()["readings"]] == ["3", "30"]
    assert not Gauge.objects.silent().exists()

    body = {"gauge": gauge.pk, "ended_at": hours[2][0], "minutes": 60, "rain_mm": "12.50"}
    own = f"/api/v1/timed-rain/{uuid4()}/"
    assert [client.put(own, body).status_code for _again in range(2)] == [201, 200]
    assert gauge_now() == ("normal", 15.5, True)  # A person's reading overrules the logger's.


def test_a_files_hour_is_corrected_on_the_page_and_a_load_is_undone(
    site, gauge, engineer, pages, clock
):
    clock("2025-07-09 12:00")
    start = datetime(2025, 7, 8, 4, tzinfo=UTC)

    def load(peak):
        rows = [f"{start + n * HOUR:%FT%TZ},{peak if n == 20 else 1}" for n in range(24)]
        content = "\n".join(["time,rain_mm", *rows]).encode()
        running.load_file(engineer, loadable()["rainfall"], content, "a.csv", {"gauge": "0814"})
        return FileImport.objects.latest("pk")

    first, second = load(2), load(220)
    assert exported()[1][1] == "danger"  # It is stale, but the 220 mm lie in the last 24 hours.
    client, end = pages(engineer), int((start + 20 * HOUR).timestamp())
    address = f"/gauges/{gauge.pk}/timed/{end - 3600}/{end}/"
    assert address in client.get(f"/gauges/{gauge.pk}/timed/").text
    typed = {
        "gauge": gauge.pk,
        "rain_mm": "22",
        "minutes": 60,
        "day": "2025-07-09",
        "time": "05:45",
    }
    assert client.post(address, typed).status_code == 302
    morning = ("--at", "2025-07-09T03:00Z")
    assert (exported(*morning)[1][6], gauge.readings.get().rain_mm) == ("45", 45)  # 23 + 22.
    assert Task.objects.get(reason="rain").status == "cancelled"
    timed.delete_reading(engineer, TimedRain.objects.get())
    assert (exported(*morning)[1][6], gauge.readings.get().rain_mm) == ("243", 243)
    undoing.undo(engineer, second)
    assert exported(*morning)[1][6] == "25"
    undoing.undo(engineer, first)
    assert not RainLog.objects.exists()
