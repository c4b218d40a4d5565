"""Closures and re-measuring in random order, against a plain list of what people reported."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, precondition, rule

from inspections.models import Stretch
from inventory.models import KmPost, Road, Site
from inventory.roads import services as roads
from maintenance.incidents.hours import total_hours
from maintenance.incidents.services import emergency_works, incidents, merging, road_states
from maintenance.models import Incident, Message, RoadState, WorkOrder
from tests.machines.world import Machine, run

NOW = 24 * 60  # Times are minutes from the start of the last 24 hours.
STATES = st.sampled_from(["closed", "one-lane", "open"])
HOURS, PICK = st.integers(0, 22), st.integers(0, 11)
METRES_IN_A_DEGREE = 110_815


@dataclass(eq=False)
class Report:
    key: int
    minute: int
    deaths: int
    said: dict  # The state by the minute.
    parent: "Report | None" = None
    counted: list = field(default_factory=list)  # Merged in since its deaths were last corrected.

    @property
    def row(self):
        return Incident.objects.get(pk=self.key)

    @property
    def head(self):
        return self.parent.head if self.parent else self

    @property
    def highest_deaths(self):
        return max([self.deaths, *(each.highest_deaths for each in self.counted)])


def everything():
    return [list(each.objects.order_by("pk").values()) for each in (Incident, RoadState, WorkOrder)]


def test_the_board_and_the_hours_follow_the_reports(site, engineer, inspector, monkeypatch):
    now = timezone.now().replace(second=0, microsecond=0)
    monkeypatch.setattr(timezone, "now", lambda: now)
    Stretch.objects.create(road=site.road, from_m=1500, until_m=7000, assignee=inspector)
    done = Counter()

    def moment(minute):
        return site.office.regional.local(now - timedelta(minutes=NOW - minute))

    def places():
        """Give the latitudes that the stations of each record stand for."""
        line = Road.objects.get().alignment
        return {
            (model, key): sorted(line.position(station).latitude for station in stations)
            for model in (Site, Stretch, WorkOrder, Incident)
            for names in [["station_m"] if model is Incident else ["from_m", "until_m"]]
            for key, *stations in model.objects.values_list("pk", *names)
        }

    class Closures(Machine):
        def __init__(self):
            super().__init__()
            self.reports, self.ground, self.serial, self.measurings = [], places(), 0, 0

        def minute(self, hour):
            self.serial += 1  # No two statements share a minute.
            return hour * 60 + self.serial

        def pick(self, index, is_merged=False):
            among = [each for each in self.reports if bool(each.parent) == is_merged]
            return among[index % len(among)]

        def heads(self):
            return [each for each in self.reports if not each.parent]

        @initialize(hours=st.lists(HOURS, min_size=3, max_size=3))
        def three_slides(self, hours):
            for hour in hours:
                self.report("closed", hour, metres=100 * hour, deaths=hour % 6)

        @precondition(lambda self: len(self.reports) < 6)
        @rule(state=STATES, hour=HOURS, metres=st.integers(0, 3000), deaths=st.integers(0, 5))
        def report(self, state, hour, metres, deaths):
            minute, road = self.minute(hour), Road.objects.get()
            row = Incident(road=road, station_m=Site.objects.get().from_m, deaths=deaths)
            row.station_m += metres if row.station_m < road.start_m + 5000 else -metres
            row.blockage, row.date, row.time = state, moment(minute).date(), moment(minute).time()
            incidents.report(inspector, row)
            if deaths == 5:
                emergency_works.order_emergency_works(engineer, row)
            self.reports.append(Report(row.pk, minute, deaths, {minute: state}))
            self.ground = places() | self.ground
            done["report"] += 1

        @precondition(lambda self: self.reports)
        @rule(index=PICK, state=STATES, hour=HOURS)
        def change_state(self, index, state, hour):
            report, minute = self.reports[index % len(self.reports)], self.minute(hour)
            values = {"incident": report.row, "state": state, "at": moment(minute)}
            with suppress(ValidationError):
                road_states.save_state(inspector, RoadState(), values)
                report.said[minute] = state
                done["change state"] += 1

        @precondition(lambda self: any(each.said for each in self.reports))
        @rule(index=PICK, state=st.none() | STATES, hour=HOURS)
        def correct_state(self, index, state, hour):
            words = [(each, minute) for each in self.reports for minute in each.said]
            (report, old), new = words[index % len(words)], self.minute(hour)
            row = RoadState.objects.get(at=moment(old))
            with suppress(ValidationError):
                if state:
                    road_states.save_state(engineer, row, {"state": state, "at": moment(new)})
                    report.said[new] = state
                else:
                    road_states.delete_state(engineer, row)
                del report.said[old]
                done["correct state"] += 1

        @precondition(lambda self: self.reports)
        @rule(index=PICK, hour=HOURS, deaths=st.integers(0, 5))
        def correct_incident(self, index, hour, deaths):
            report, new = self.pick(index), self.minute(hour)
            is_alone = not any(each.parent is report for each in self.reports)
            changes = {"date": moment(new).date(), "time": moment(new).time()} if is_alone else {}
            with suppress(ValidationError):
                incidents.save_incident(engineer, report.row, changes | {"deaths": deaths})
                if deaths != report.highest_deaths:
                    report.deaths, report.counted = deaths, []
                if is_alone:
                    report.said = {
                        new if m == report.minute else m: s for m, s in report.said.items()
                    }
                    report.minute = new
                done["correct incident"] += 1

        @precondition(lambda self: len(self.heads()) > 1)
        @rule(index=PICK, step=PICK)
        def merge(self, index, step):
            kept = self.pick(index)
            other = self.pick(index + 1 + step % (len(self.heads()) - 1))
            before = everything()
            merging.merge(engineer, kept.row, other.row)
            merging.separate(engineer, other.row)
            assert everything() == before
            merging.merge(engineer, kept.row, other.row)
            other.parent = kept
            kept.counted.append(other)
            done["merge"] += 1

        def part(self, report):
            if report.parent and report in report.parent.counted:
                report.parent.counted.remove(report)
            report.parent = None

        @precondition(lambda self: any(each.parent for each in self.reports))
        @rule(index=PICK)
        def split(self, index):
            report = self.pick(index, is_merged=True)
            merging.separate(engineer, report.row)
            self.part(report)
            done["split"] += 1

        @precondition(lambda self: len(self.reports) > 2)
        @rule(index=PICK)
        def delete(self, index):
            report = self.reports[index % len(self.reports)]
            with suppress(ValidationError):
                incidents.delete_incident(engineer, report.row)
                self.part(report)
                self.reports.remove(report)
                del self.ground[Incident, report.key]
                done["delete"] += 1

        @precondition(lambda self: self.measurings < self.serial / 2)
        @rule(how=st.sampled_from(["line", "turn", "start", "post"]), amount=st.integers(0, 10))
        def measure_again(self, how, amount):
            road = Road.objects.get()
            if post := road.posts.first():
                roads.delete_post(engineer, post)
            elif how == "post":
                station = road.alignment.locate(KmPost(latitude=27.75, longitude=84.5).position)
                post = KmPost(station_m=station.station_m + 90 * amount - 400)
                post.latitude, post.longitude = 27.75, 84.5
                roads.add_posts(engineer, road, [post])
            elif how == "start":
                roads.save_road(engineer, road, {"start_m": 700 * amount})
            else:
                line = [[84.5, 27.69 + amount / 500], [84.5, 27.8]]
                roads.save_road(
                    engineer, road, {"centre_line": line[:: -1 if how == "turn" else 1]}
                )
            self.measurings += 1
            done["measure again"] += 1

        @invariant()
        def the_board_and_the_hours_equal_a_recount(self):
            rows, board, closed = Incident.objects.distinct_slides().in_bulk(), {}, set()
            assert rows.keys() == {each.key for each in self.heads()}
            for head in self.heads():
                words = sorted(w for r in self.reports if r.head is head for w in r.said.items())
                ends = [minute for minute, _state in words[1:]] + [NOW]
                minutes = {
                    minute
                    for (start, state), end in zip(words, ends, strict=False)
                    if state == "closed"
                    for minute in range(start, end)
                }
                closed |= minutes
                if words and words[-1][1] != "open":
                    board[head.key] = words[-1][1]
                assert float(rows[head.key].hours_closed or 0) == round(len(minutes) / 60, 2)
                assert rows[head.key].deaths == head.highest_deaths
            assert {each.pk: each.road_now for each in Incident.objects.blocking_now()} == board
            said = Message.objects.values_list("state", flat=True).first() or "open"
            assert said == next((s for s in ("closed", "one-lane") if s in board.values()), "open")
            assert float(total_hours(rows.values()) or 0) == round(len(closed) / 60, 2)

        @invariant()
        def all_stays_on_the_ground(self):
            slack = 0.6 * (self.measurings + 1) / METRES_IN_A_DEGREE  # Stations are whole metres.
            for key, latitudes in places().items():
                assert latitudes == pytest.approx(self.ground[key], abs=slack), key

    run(Closures, examples=5)
    print(dict(done))  # Shown by -s.
    assert len(done) == 8, "A kind of step was never carried out."
