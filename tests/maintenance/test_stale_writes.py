"""A write from an old copy of a record never undoes a colleague's change."""

from datetime import date
from decimal import Decimal
from hashlib import sha256
from uuid import uuid4

import pytest
from django.urls import reverse

from common.errors import ConflictError
from common.history import save_as
from maintenance.incidents.services import incidents, road_states
from maintenance.models import Dam, Incident, Point, WorkItem, WorkOrder
from maintenance.monitoring import services as monitoring
from maintenance.works.services import orders, progress


def test_an_old_copy_of_an_order_keeps_its_status_and_estimate(work_order, engineer):
    old = WorkOrder.objects.get()
    orders.save_item(engineer, WorkItem(order=work_order, work="Dig", quantity=2, unit_price=50))
    progress.issue(engineer, work_order, crew="Gang 1", due=work_order.proposed_on)
    orders.save_order(engineer, old, {"notes": "Bring rope"})
    stored = WorkOrder.objects.values_list("status", "crew", "estimated_cost", "notes").get()
    assert stored == ("ordered", "Gang 1", 100, "Bring rope")


def test_an_old_copy_of_an_order_takes_no_line_once_it_is_verified(order_to_verify, engineer):
    progress.verify(engineer, WorkOrder.objects.get())
    with pytest.raises(ConflictError, match="Verified"):
        orders.save_item(engineer, WorkItem(order=order_to_verify, work="Dig"))


def test_an_old_copy_of_an_incident_does_not_close_the_road_again(incident, inspector, engineer):
    road_states.set_road(inspector, Incident.objects.get(), "open")
    hours = Incident.objects.get().closed_hours
    incidents.save_incident(engineer, incident, {"injured": 2})
    stored = Incident.objects.get()
    assert (stored.road_now, stored.closed_hours, stored.injured) == ("open", hours, 2)


def test_an_old_copy_of_a_point_keeps_its_limit_and_latest_reading(crack, measure, engineer):
    old = Point.objects.get()
    monitoring.save_point(engineer, crack, {"upper_limit": Decimal(10)})
    reading = measure(12)
    monitoring.save_point(engineer, old, {"description": "On the coping"})
    stored = Point.objects.in_alarm().get()
    assert (stored.upper_limit, stored.latest, stored.description) == (10, reading, "On the coping")


@pytest.mark.parametrize(
    ("fixture", "route", "page", "field"),
    [
        ("work_order", "workorder", "edit-work-order", "notes"),
        ("work_order", "workorder", "issue-work-order", "crew"),
        ("incident", "incident", "edit-incident", "description"),
        ("crack", "point", "edit-point", "description"),
    ],
)
def test_a_stale_form_or_patch_is_refused(
    request, api, pages, engineer, fixture, route, page, field
):
    record, client, browser = request.getfixturevalue(fixture), api(engineer), pages(engineer)
    address, page = (reverse(name, args=[record.uuid]) for name in (f"api:{route}-detail", page))
    shown, etag = browser.get(page).context, {"If-Match": client.get(address)["ETag"]}
    assert client.patch(address, {field: "Theirs"}, headers=etag).status_code == 200
    assert client.patch(address, {field: "Mine"}, headers=etag).status_code == 409
    values = {each.name: each.value() for each in shown["form"] if each.value() is not None}
    reply = browser.post(page, values | {field: "Mine", "due": "2030-01-01", "seen": shown["seen"]})
    assert b"Someone else changed this" in reply.content
    assert client.get(address).data[field] == "Theirs"


def test_a_stale_patch_of_a_dam_is_refused(check_dam, api, engineer):
    client, address = api(engineer), reverse("api:dam-detail", args=[check_dam.uuid])
    etag = {"If-Match": client.get(address)["ETag"]}
    replies = [client.patch(address, {"capacity_m3": m3}, headers=etag) for m3 in (500, 600)]
    assert [reply.status_code for reply in replies] == [200, 409]
    assert Dam.objects.get().capacity_m3 == 500


def test_a_report_that_an_earlier_version_stored_is_known_when_resent(road, api, inspector):
    sent = ["('blockage', 'open')", f"('road', {road.pk})", "('station_m', 2010)"]
    stored = Incident(uuid=uuid4(), road=road, station_m=2010, date=date(2026, 7, 1))
    stored.fingerprint = sha256("\x1f".join(sent).encode()).hexdigest()
    save_as(stored, inspector)
    address = reverse("api:incident-detail", args=[stored.uuid])
    body = {"road": "TR", "station": "2+010", "blockage": "open"}
    assert api(inspector).put(address, body).status_code == 200
    assert api(inspector).put(address, body | {"deaths": 1}).data["code"] == "other_incident"
