"""What a patrol does to tasks, and which lengths it leaves unseen.

The storm's gauge is read at 08:45 on 9 July 2025, and its tasks count from then.
"""

from datetime import date, time
from uuid import uuid4

import pytest
from django.utils import translation

from inspections.models import Inspection, Patrol, ScheduleRules, Task
from inspections.patrols import services, sheets
from inspections.schedule.services import task_rules
from inspections.visits.services import arrivals, photos
from inventory.models import Site
from inventory.people.services.people import save_settings
from inventory.roads import services as roads
from inventory.sites import services as sites
from maintenance.incidents.services import incidents
from maintenance.models import Incident
from tests.builders import make_person, picture

NOON, SAME = "2025-07-09 12:00", {"TR-1": "no-change"}


@pytest.fixture
def allow(office):
    return lambda is_on=True: save_settings(
        None, ScheduleRules.of(office), {"patrol_closes_tasks": is_on}
    )


@pytest.fixture
def storm(old_site, clock, read, sweep_on):
    clock("2025-07-09 18:00")

    def arrive():
        read("2025-07-09", 308)
        sweep_on("2025-07-09")

    return arrive


@pytest.fixture
def unseen(api, viewer):
    return lambda: [row["lengths"] for row in api(viewer).get("/api/v1/patrols/unseen/").data]


def states():
    return dict(Task.objects.filter(site__code="TR-1").values_list("reason", "status"))


def add_sites(road, stations):
    return [sites.save_site(None, Site(road=road, from_m=m, until_m=m + 50)) for m in stations]


def test_no_change_closes_a_storms_task_if_allowed_and_never_a_round(
    storm, send_patrol, allow, sweep_on, site, pages, viewer
):
    storm()
    patrol = send_patrol(SAME, NOON)
    assert states() == {"before-monsoon": "open", "rain": "open"}
    allow()
    sweep_on("2025-07-09")
    assert states() == {"before-monsoon": "open", "rain": "done"}
    page = pages(viewer).get(Task.objects.get(reason="rain").get_absolute_url()).text
    assert "Seen from the road" in page
    assert patrol.get_absolute_url() in page
    assert "1 only from the road" in pages(viewer).get("/schedule/").text
    assert not Inspection.objects.exists()
    assert Site.objects.get().rank == ""

    allow(False)
    send_patrol({"TR-1": "not-seen"}, "2025-07-09 13:00")
    assert states()["rain"] == "done"
    services.delete_patrol(None, patrol)
    assert states()["rain"] == "open"


@pytest.mark.parametrize(
    ("at", "sent_at", "status"),
    [
        ("2025-07-09 08:44", "18:00", "open"),
        ("2025-07-09 08:46", "18:00", "done"),
        ("2025-07-09 10:00", "20:00", "open"),  # Two hours fast, so it was 08:00.
        ("2025-07-09 11:00", "20:00", "done"),
        ("2025-07-12 11:00", "18:00", "open"),  # Still to come, so not believed.
    ],
)
@pytest.mark.parametrize("is_news_late", [False, True])
def test_only_a_sighting_after_the_cause_counts(
    storm, send_patrol, allow, at, sent_at, status, is_news_late
):
    allow()
    steps = [storm, lambda: send_patrol(SAME, at, sent_at=f"2025-07-09 {sent_at}+05:45")]
    for step in reversed(steps) if is_news_late else steps:
        step()
    assert states()["rain"] == status


def test_a_mistaken_tap_is_corrected_and_the_phone_cannot_undo_that(
    storm, send_patrol, allow, pages, api, inspector, office
):
    allow()
    storm()
    patrol = send_patrol(SAME, NOON)
    uuid = patrol.sightings.get().uuid
    other = make_person("inspector", office, "other")
    assert api(other).patch(f"/api/v1/sightings/{uuid}/", {"note": "x"}).status_code == 403
    send_patrol(SAME, NOON, uuid=patrol.uuid, by=other, revision=9, status=403)

    pages(inspector).post(f"/patrols/sightings/{uuid}/", {"outcome": "look-closer", "note": "Mud"})
    send_patrol(SAME, NOON, uuid=patrol.uuid, status=200)
    send_patrol(SAME, NOON, uuid=patrol.uuid, revision=2, status=200)
    assert states() == {"before-monsoon": "open", "rain": "open", "look-closer": "open"}
    assert Task.objects.get(reason="look-closer").why == "Patrol of TR, 9 Jul 2025: Mud"

    api(inspector).patch(f"/api/v1/sightings/{uuid}/", {"outcome": "no-change"})
    assert states() == {"before-monsoon": "open", "rain": "done", "look-closer": "cancelled"}


def test_revisions_count_in_their_own_order_and_bad_input_saves_nothing(storm, send_patrol):
    storm()
    uuid, closer = uuid4(), {"TR-1": "look-closer"}
    assert send_patrol(SAME | {"TR-9": "no-change"}, NOON, status=400) is None
    assert send_patrol(SAME | {"tr-1": "not-seen"}, NOON, status=400) is None
    assert send_patrol(SAME, NOON, end=99_000, status=400) is None
    send_patrol(closer, NOON, uuid=uuid)
    send_patrol(SAME, NOON, uuid=uuid, status=409)
    send_patrol(SAME, NOON, uuid=uuid, revision=3, status=200)
    patrol = send_patrol(closer, NOON, uuid=uuid, revision=2, status=200)
    assert patrol.sightings.get().outcome == "no-change"
    assert states()["look-closer"] == "cancelled"


def test_the_full_sheet_meets_look_closer_and_takes_a_sightings_place(
    storm, send_patrol, allow, send_visit
):
    allow()
    storm()
    send_patrol(SAME, NOON)
    send_patrol({"TR-1": "look-closer"}, "2025-07-09 13:00")
    visit = send_visit(3, date(2025, 7, 9), time=time(15))
    assert set(Task.objects.values_list("status", "closed_by", "seen_in")) == {
        ("done", visit.pk, None)
    }


def test_sites_that_were_retired_or_deleted_meanwhile_and_an_outbox_file(
    send_patrol, road, engineer, inspector
):
    retired, deleted = add_sites(road, [3000, 4000])
    seen = {str(each.uuid): "look-closer" for each in (retired, deleted)}
    sites.retire_site(None, retired, "Joined with TR-1")
    sites.delete_site(None, deleted)
    patrol = send_patrol(seen, by=engineer, author=arrivals.proof_of(inspector))
    assert patrol.patrolled_by == inspector
    assert patrol.sightings.exclude(site__retired_on=None).count() == 2
    assert not Task.objects.exists()


def test_the_length_stays_on_the_ground_when_the_road_is_measured_again(send_patrol, road):
    before = send_patrol(SAME, start=1000, end=3000)
    ends = {
        name: {"station_m": metres} | road.alignment.position(metres)._asdict()
        for name, metres in {"start": 1000, "end": 3000}.items()
    }
    roads.save_road(None, road, {"start_m": 500})
    before.refresh_from_db()
    from_an_old_pack = send_patrol(SAME, ends=ends)
    assert before.stations == from_an_old_pack.stations == "1+500 – 3+500"


def test_unseen_lengths_shrink_as_patrols_pass(storm, send_patrol, road, unseen, pages, viewer):
    add_sites(road, [4000, 6000, 8000])
    storm()
    assert unseen() == [[[2000, 8050]]]
    send_patrol(SAME, "2025-07-09 07:00")  # Before the gauge was read.
    assert unseen() == [[[2000, 8050]]]
    send_patrol(SAME | {"TR-2": "not-seen"}, NOON, end=5000)
    assert unseen() == [[[4000, 4050], [5000, 8050]]]
    assert "5+000 – 8+050" in pages(viewer).get("/").text
    # Begun before the gauge was read, so only what it saw afterwards counts.
    seen = {"TR-3": "no-change", "TR-4": "look-closer"}
    send_patrol(seen, NOON, started_at="2025-07-09 07:00+05:45")
    assert unseen() == [[[4000, 4050], [5000, 6000]]]
    send_patrol({"TR-2": "no-change"}, NOON, start=7000, end=3000)
    assert unseen() == []


def test_the_length_between_two_sheets_of_one_day_was_driven(storm, road, send_visit, site, unseen):
    _passed, visited, _beyond = add_sites(road, [4000, 6000, 8000])
    storm()
    for each in (site, visited):
        send_visit({"natural-slope": 2}, date(2025, 7, 9), at=each, time=time(15))
    assert unseen() == [[[4000, 4050], [6050, 8050]]]


def test_the_unseen_length_follows_its_sites_and_tasks_with_no_sweep(storm, road, unseen):
    moved, cancelled = add_sites(road, [4000, 8000])
    storm()
    assert unseen() == [[[2000, 8050]]]
    task_rules.cancel(cancelled.tasks.all(), None, "It is under water")
    assert unseen() == [[[2000, 4050]]]
    sites.save_site(None, moved, {"until_m": 4400})
    assert unseen() == [[[2000, 4400]]]


def test_a_patrols_photo_is_packed_and_compared_with_the_last_general_view(
    patrol_photo, send_visit, inspector, api, pages
):
    [packed] = api(inspector).get("/api/v1/field/pack/?road=TR").json()["sites"]
    last = packed["last"]["patrol_photo"]
    assert (last["uuid"], last["date"]) == (str(patrol_photo.uuid), str(patrol_photo.patrol.date))
    assert api(inspector).get(last["thumbnail"]).status_code == 200

    visit = send_visit(day=date(2025, 5, 1))
    earlier, _is_new = photos.visit_photos.store(
        inspector, picture(), "a.jpg", inspection=visit, role="general"
    )
    assert "Compare photos" in pages(inspector).get("/sites/TR-1/").text
    shown = pages(inspector).get("/sites/TR-1/photos/").context
    assert (shown["before"].photo, shown["after"].photo) == (earlier, patrol_photo)


def test_a_long_patrol_prints_on_one_page(send_patrol, road, inspector, site):
    Site.objects.bulk_create(
        Site(road=road, s_no=n, code=f"TR-{n}", from_m=30 * n, until_m=30 * n + 9)
        for n in range(2, 260)
    )
    words = "A long account of what was seen. " * 9
    reports = [
        incidents.report(inspector, Incident(road=road, station_m=9000 + n, description=words))
        for n in range(6)
    ]
    seen = {f"TR-{n}": "look-closer" if n < 10 else "no-change" for n in range(1, 130)}
    patrol = send_patrol(seen, incidents=[each.uuid for each in reports])
    patrol.sightings.update(note=words)
    for _number in range(5):
        services.photos.store(inspector, picture(size=(60, 80)), "a.jpg", patrol=patrol, site=site)
    document = sheets.patrol_document(Patrol.objects.get())
    assert "No change: 120" in document.html()
    assert "Not seen: 130" in document.html()
    with translation.override("ne"), document.laid_out() as (pages, _write):
        assert len(pages) == 1
