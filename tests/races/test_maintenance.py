"""Writes to work orders, incidents and points that arrive at the same moment."""

from functools import partial
from uuid import uuid4

import pytest

from common.errors import ConflictError
from maintenance.incidents.services import incidents, road_states
from maintenance.models import Incident, WorkItem, WorkOrder, WorkPhoto
from maintenance.works.services import orders, progress
from maintenance.works.services.photos import work_photos
from tests.builders import picture
from tests.races.threads import at_once, statuses

pytestmark = pytest.mark.django_db(transaction=True)


def test_no_photo_arrives_after_the_verification(order_to_verify, engineer):
    def add(order):
        return work_photos.store(None, picture(), "a.jpg", order=order, stage="after")

    def verify(order):
        progress.verify(engineer, order)
        return WorkPhoto.objects.count()

    calls = [partial(call, WorkOrder.objects.get()) for call in (verify, add, add, add)]
    verified_with, *added = at_once(*calls)
    accepted = sum(not isinstance(each, ConflictError) for each in added)
    assert accepted == verified_with == WorkPhoto.objects.count()


def test_lines_added_at_once_all_reach_the_estimate(work_order, engineer):
    line = {"work": "Dig", "quantity": 2, "unit_price": 50}
    items = [WorkItem(order=WorkOrder.objects.get(), **line) for _ in range(4)]
    edit = partial(orders.save_order, engineer, work_order, {"notes": "Bring rope"})
    at_once(edit, *(partial(orders.save_item, engineer, item) for item in items))
    assert WorkOrder.objects.values_list("estimated_cost", "notes").get() == (400, "Bring rope")


def test_a_reopening_and_a_correction_are_both_kept(incident, inspector, engineer):
    at_once(
        partial(road_states.set_road, inspector, Incident.objects.get(), "open"),
        partial(incidents.save_incident, engineer, incident, {"injured": 2}),
    )
    assert [(each.road_now, each.injured) for each in Incident.objects.all()] == [("open", 2)]


def test_resends_of_reports_readings_and_fills_are_stored_once(crack, check_dam, api, inspector):
    for path, sent in {
        "incidents": {"site": "TR-1", "blockage": "closed"},
        "readings": {"point": crack.uuid, "date": "2026-10-20", "value": "3"},
        "dam-fills": {"countermeasure": check_dam.uuid, "date": "2026-10-20", "percent": 5},
    }.items():
        address = f"/api/v1/{path}/{uuid4()}/"
        sends = [partial(api(inspector).put, address, sent) for _ in range(4)]
        assert statuses(*sends) == [200, 200, 200, 201]
        assert api(inspector).get(f"/api/v1/{path}/").data["count"] == 1
