"""Two versions of a visit, and which of a site's visits counts."""

from datetime import date, time, timedelta
from decimal import Decimal
from importlib import import_module
from uuid import uuid4

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from common.errors import ConflictError
from inspections.models import Inspection, Task
from inspections.visits import sheets
from inspections.visits.services import arrivals, ranks, review, visits
from inspections.weather.services import rain
from inventory.models import Site
from tests.builders import picture

NAME, ONE, TWO = (str(uuid4()) for _ in range(3))
ADDRESS = f"/api/v1/inspections/{NAME}/"
MAY, TODAY = date(2026, 5, 1), date(2026, 10, 20)
STROKE = [{"colour": "red", "points": [[1, 2], [30, 40]]}]


@pytest.fixture
def phone(api, inspector, site):
    return api(inspector)


@pytest.fixture
def put(phone):
    def put(condition=2, by=phone, **more):
        parts = [{"part": "gabion-wall", "condition": condition}]
        body = {"site": "TR-1", "date": str(TODAY), "status": "submitted", "parts": parts}
        return by.put(ADDRESS, body | more)

    return put


@pytest.fixture
def upload(phone):
    def upload(uuid, caption):
        file = SimpleUploadedFile("a.jpg", picture())
        body = {"inspection": NAME, "file": file, "caption": caption}
        return phone.put(f"/api/v1/photos/{uuid}/", body, format="multipart").status_code

    return upload


def visit():
    return Inspection.objects.get(uuid=NAME)


def captions(visit):
    visit = Inspection.objects.get(pk=visit.pk)
    return sorted(photo.caption for photo in visit.shown_photos), visit.awaited_photos


def rank():
    return Site.objects.get(code="TR-1").rank


def test_a_choice_is_told_and_overruling_it_loses_nothing(put, phone, engineer):
    put(2)
    put(3, base_version=1)
    copy = put(4, base_version=1).json()["copy"]
    review.settle_copy(engineer, visit().copies.get(pk=copy), adopt=False)
    mine = {"copy": copy, "adopt": True}
    for refusal in (put(4, base_version=1), phone.post(f"{ADDRESS}settle/", mine)):
        assert "The engineer has chosen to keep the visit" in refusal.json()["detail"]
    assert phone.post(f"{ADDRESS}settle/", mine | {"again": True}).json()["condition"] == 4
    put(5, base_version=visit().version)  # As an older form goes on after a refusal.
    assert {each.version.parts[0].condition for each in visit().copies.all()} == {2, 3, 4}


def test_comparing_shows_each_difference_and_nothing_else(put, upload, phone, pages, viewer):
    wall = {"part": "gabion-wall", "condition": 2, "answers": {"rust": "minor"}}
    put(parts=[wall], photos=[ONE], description="Same")
    upload(ONE, "Toe")
    other = wall | {"answers": {"rust": "severe"}, "dimensions": "H 4 m"}
    labels = [{"uuid": ONE, "role": "general", "caption": "Crest"}]
    put(parts=[other], photos=[ONE, TWO], photo_labels=labels, plan_sketch=STROKE, time="09:30")
    upload(TWO, "Drain")
    (compared,) = phone.get(f"{ADDRESS}compare/").json()
    assert [
        (
            each["label"],
            each["in_copy"]["sketch"] or each["in_copy"]["text"],
            each["in_visit"]["text"],
        )
        for each in compared["differences"]
    ] == [
        ("Time", "09:30", ""),
        ("Gabion wall: Dimensions", "H 4 m", ""),
        ("Gabion wall: Wire is rusted or broken", "Severe", "Minor"),
        ("Front or plan sketch", STROKE, ""),
        ("Photo", "General view · Crest", "General view · Toe"),
        ("Photo", "General view · Drain", ""),
    ]
    page = pages(viewer).get(visit().get_absolute_url()).text
    assert all(words in page for words in ("09:30", "H 4 m", "Severe", "Crest", "Drain"))
    assert phone.get(compared["differences"][-1]["in_copy"]["thumbnail"]).status_code == 200
    assert captions(visit()) == (["Toe"], [])


def test_a_photo_that_comes_after_its_version_became_a_revision_joins_it(put, upload, engineer):
    put(2)
    review.check_visit(engineer, visit())
    put(4, photos=[ONE], base_version=1)
    revision = review.settle_copy(engineer, visit().copies.get(), adopt=True)
    assert upload(ONE, "Late") == 201
    assert (captions(visit()), captions(revision)) == (([], []), (["Late"], []))


@pytest.mark.parametrize(
    ("photos", "shown"), [([ONE], ["Crest"]), ([ONE, TWO], ["Crest", "Drain"])]
)
def test_a_revision_has_its_versions_captions_and_photos(put, upload, engineer, photos, shown):
    put(photos=[ONE, TWO])
    upload(ONE, "Toe"), upload(TWO, "Drain")
    review.check_visit(engineer, visit())
    labels = [{"uuid": ONE, "role": "general", "caption": "Crest"}]
    assert put(photos=photos, photo_labels=labels, base_version=1).status_code == 409
    revision = review.settle_copy(engineer, visit().copies.get(), adopt=True)
    assert (captions(visit())[0], captions(revision)) == (["Drain", "Toe"], (shown, []))


def test_a_removed_photo_comes_back_with_a_version_that_has_it(put, upload, phone, inspector):
    put(photos=[ONE])
    upload(ONE, "Toe")
    put(photos=[], base_version=1)
    phone.delete(f"/api/v1/photos/{ONE}/")
    assert (captions(visit()), phone.get("/api/v1/photos/").json()["count"]) == (([], []), 0)
    put(4, photos=[ONE], base_version=1)
    review.settle_copy(inspector, visit().copies.get(is_settled=False), adopt=True)
    assert captions(visit()) == (["Toe"], [])


def test_a_version_can_still_be_chosen_once_its_visit_has_a_revision(put, engineer, inspector):
    put(2)
    revision = review.revise(inspector, review.check_visit(engineer, visit()))
    put(5, base_version=1)
    assert review.settle_copy(inspector, visit().copies.get(), adopt=True) == revision
    assert revision.ratings.get().condition == 5


@pytest.mark.parametrize("order", [1, -1])
def test_a_draft_from_a_file_is_no_rival_of_its_finished_sheet(
    put, api, engineer, inspector, order
):
    draft = {"by": api(engineer), "status": "draft", "author": arrivals.proof_of(inspector)}
    sendings = [draft | {"condition": 2}, {"condition": 4}][::order]
    assert [put(**each).status_code for each in sendings] == [201, 200]
    kept = visit().copies.get()
    assert (visit().status, visit().condition) == ("submitted", 4)
    assert (kept.is_settled, kept.version.parts[0].condition) == (True, 2)


def test_a_draft_is_not_deleted_from_under_a_rival(put, inspector):
    put(2, status="draft")
    put(4)
    with pytest.raises(ConflictError, match="waits for a choice"):
        visits.delete_draft(inspector, visit())


def revised(original, inspector, engineer):
    revision = review.revise(inspector, original)
    sent = {"uuid": revision.uuid, "site": revision.site, "values": {}, "is_submitted": True}
    return review.check_visit(engineer, visits.store_visit(inspector, visits.Submission(**sent))[0])


def test_a_replaced_visit_prints_as_replaced(checked, inspector, engineer):
    revision = revised(checked, inspector, engineer)
    checked.refresh_from_db()
    printed = [sheets.visit_document(each).html() for each in (checked, revision)]
    assert [each.count("Replaced by a revision") for each in printed] == [2, 0]


@pytest.mark.parametrize("now", ["2026-10-20 11:00", "2026-10-22 07:00"])
def test_a_visit_with_no_time_follows_the_earlier_ones_of_its_day(rate, clock, now):
    clock(now)
    rate(2, time=time(8))
    rate(5)
    assert rank() == "A"
    rate(3, time=time(15))
    assert rank() == "C"


def test_a_revision_keeps_its_originals_place_in_the_day(rate, inspector, engineer):
    first = rate(2)
    rate(5)
    revised(first, inspector, engineer)
    assert rank() == "A"


def test_checking_an_old_visit_shows_the_rank_that_stays(rate, send_visit, engineer, pages, site):
    rate(5)
    old = send_visit(1, MAY)
    page = pages(engineer).get(old.get_absolute_url()).text
    outlook = page.partition("With this visit the site is")[2].partition("</p>")[0]
    assert ("Failed" in outlook, "governs" in page, 'name="rank"' in page) == (True, True, False)
    with pytest.raises(ValidationError, match="later visit governs"):
        review.check_visit(engineer, old, rank="B", reason="Wet")
    ranks.set_rank(engineer, site, "C", "Bypassed")
    old.refresh_from_db()
    assert review.outlook(old).rank == "C"
    assert (review.check_visit(engineer, old).rank, rank()) == ("D", "C")


@pytest.mark.parametrize("when", [{"day": TODAY + timedelta(300)}, {"time": time(23)}])
def test_a_visit_that_is_still_to_come_closes_no_task(send_visit, rate, gauge, clock, when):
    clock("2026-10-20 06:00")
    assert send_visit(**when).is_held == ("day" in when)
    clock("2026-10-20 12:00")
    rain.record_rain(None, gauge.office, TODAY, {gauge: rain.RainAmount(Decimal(300))})
    rate(2, MAY)
    assert Task.objects.get(reason="rain").is_open


def test_sheet_2_has_the_time_and_the_parts_that_were_not_rated(rate):
    rate(5, MAY, adequacy="inadequate")
    later = rate({"cut-slope": 1}, time=time(9, 30))
    rate(2, date(2026, 11, 1))
    sheet = sheets.visit_document(later).html().partition("Checklist and remarks")[2]
    for words in ("Gabion wall", "1 May 2026", "(5 Failed)", "Last time: Inadequate", "09:30"):
        assert words in sheet


def test_stored_visits_are_put_in_order_and_future_ones_held(
    rate, send_visit, clock, gauge, sweep_on
):
    clock("2026-10-20 11:00")
    rate(2, time=time(8))
    rate(5)
    ahead = send_visit(day=TODAY + timedelta(300))
    clock("2026-10-21 12:00")
    rain.record_rain(None, gauge.office, date(2026, 10, 21), {gauge: rain.RainAmount(Decimal(300))})
    # As the first release stored them.
    Inspection.objects.update(sort_time=None, flags=[], is_held=False)
    Site.objects.update(condition=2, rank="D")
    Task.objects.update(status="done", closed_by=ahead)
    import_module("inspections.migrations.0008_order_and_hold_visits").order_and_hold(apps, None)
    assert (rank(), Inspection.objects.get(is_held=True)) == ("A", ahead)
    sweep_on("2026-10-21")
    assert Task.objects.get(reason="rain").is_open
