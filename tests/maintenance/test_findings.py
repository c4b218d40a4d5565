from datetime import date, time, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from common.errors import ConflictError
from inspections.models import Task
from inspections.visits.checklists import checklist_for
from inventory.choices import CountermeasureKind, Ground, Hazard
from inventory.models import Countermeasure, Site
from inventory.sites import services as sites
from maintenance.incidents import emergency
from maintenance.models import DamFill, MaintenanceRules, WorkOrder
from maintenance.works import dams, findings, repairs
from maintenance.works.services import progress, proposals
from maintenance.works.services.dams import record_fill, save_dam
from tests.builders import pdf_text
from tests.maintenance.test_work_orders import carry_out

# How many lettered items each part of the guide's section 8.3 has.
GUIDE = {
    **{"8.3.1": 3, "8.3.2 (1)": 4, "8.3.2 (2)": 3, "8.3.3 (1)": 4, "8.3.3 (2)": 3},
    **{"8.3.4 (1)": 3, "8.3.5 (1)": 8, "8.3.5 (2)": 3},
}


def test_every_question_has_a_repair_and_every_repair_of_the_guide_is_reached():
    reached = set()
    for kind in [*CountermeasureKind.values, *Ground.values]:
        for question in checklist_for(kind).questions:
            suggested = repairs.repairs_for(kind, question)
            assert suggested
            reached |= set(suggested)
    items = {f"{part} {letter}" for part, count in GUIDE.items() for letter in "abcdefgh"[:count]}
    assert {each.section for each in reached if "8.3" in each.section} == items | {"8.3.4 (2)"}
    assert reached == set(repairs.REPAIRS.values())


def test_every_emergency_measure_belongs_to_a_hazard():
    reached = {key for hazard in Hazard.values for key in emergency.advice_for(hazard)}
    assert reached == emergency.ADVICE.keys()
    sections = {emergency.ADVICE[key].section for key in reached}
    assert sections >= {f"8.4.{number}" for number in range(1, 6)}


def test_only_the_latest_checked_rating_of_a_standing_part_is_a_finding(
    check_wall, send_visit, engineer, stranger, wall
):
    def listed():
        return list(findings.open_findings(engineer))

    send_visit(5, date(2026, 11, 1))
    check_wall(2, date(2026, 5, 1))
    assert listed() == []
    evening = check_wall(3, time=time(17))
    check_wall(1, time=time(9)), check_wall(5, date(2026, 6, 1))  # Both arrive later.
    assert listed() == [evening]
    assert not findings.open_findings(stranger)
    MaintenanceRules.objects.create(office=wall.site.office, finding_condition=4)
    assert listed() == []
    MaintenanceRules.objects.all().delete()
    sites.save_countermeasure(None, wall, {"removed_on": date(2026, 11, 2)})
    assert listed() == []


def test_a_finding_leaves_the_list_while_something_is_done_about_it(finding, check_wall, engineer):
    order = proposals.order_repairs(engineer, [finding])
    assert [item.repair for item in order.items.all()] == ["pile-wall", "lace-wire"]
    assert not findings.open_findings(engineer)
    with pytest.raises(ConflictError, match="already"):
        proposals.order_repairs(engineer, [finding])
    progress.cancel(engineer, order, "No money")
    assert findings.open_findings(engineer).get() == finding

    order = carry_out(proposals.order_repairs(engineer, [finding]), engineer)
    assert not findings.open_findings(engineer)
    still_bad = check_wall(4, order.done_on)
    assert findings.open_findings(engineer).get() == still_bad


def test_only_an_approved_plan_takes_findings_off_the_lists(check_wall, make_plan, site, engineer):
    check_wall(adequacy="inadequate")
    make_plan(site, 10, approve=False)
    assert findings.open_findings(engineer).get().has_draft_plan
    assert findings.wanting_works(engineer).get().site == site
    make_plan(site, 10)
    assert not findings.open_findings(engineer)
    assert not findings.wanting_works(engineer)


def test_finishing_opens_a_follow_up_and_leaves_the_rank(finding, site, engineer, manager):
    order = carry_out(proposals.order_repairs(engineer, [finding]), engineer)
    task = Task.objects.get(reason="follow-up")
    assert (task.site, task.status, task.due) == (site, "open", order.done_on + timedelta(days=14))
    assert Site.objects.get().rank == "B"
    progress.send_back(manager, order, "Half done")
    assert Task.objects.get(reason="follow-up").status == "cancelled"
    progress.finish(engineer, order)
    assert Task.objects.open().filter(reason="follow-up").count() == 1


def test_one_order_for_a_stretch(finding, check_wall, road, engineer, pages):
    near, far = (sites.save_site(None, Site(road=road, from_m=m)) for m in (3000, 9000))
    for each in (near, far):
        check_wall(3, part="cut-slope", answers={"spring": "moderate"}, at=each)
    address = reverse("order-findings")
    pages(engineer).post(f"{address}?before=nonsense", {"all": ""})
    assert not WorkOrder.objects.exists()
    pages(engineer).post(f"{address}?before=4%2B000", {"all": ""})
    order = WorkOrder.objects.get()
    assert (order.site, order.from_m, order.until_m) == (None, 2000, 3000)
    assert findings.open_findings(engineer).get().inspection.site == far
    carry_out(order, engineer)
    assert {task.site.code for task in Task.objects.filter(reason="follow-up")} == {"TR-1", "TR-2"}


def test_the_crews_sheet_has_the_work_and_no_prices(work_item, work_photo, pages, viewer):
    reply = pages(viewer).get(reverse("print-work-order", args=[work_item.order.uuid]))
    text = pdf_text(reply.content)
    for words in ("WO-1", "Rebuild two boxes", "12.5", "not yet ordered", "Before"):
        assert words in text
    assert "6,200" not in text


def test_lists_take_the_same_queries_however_long(
    finding, check_wall, make_order, make_incident, road, engineer, pages
):
    client = pages(engineer)
    names = ["finding-list", "work-order-list", "dam-list", "board", "incident-list", "point-list"]
    names += ["api:findings", "api:workorder-list", "api:incident-list", "api:dam-list"]

    def grow(station_m):
        site = sites.save_site(None, Site(road=road, from_m=station_m))
        sites.save_countermeasure(None, Countermeasure(site=site, kind="gabion-check-dam"))
        check_wall(part="cut-slope", answers={}, at=site)
        make_order(at=site), make_incident(station_m, blockage="closed"), make_incident(station_m)
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(reverse(name)).status_code for name in names} == {200}
        return len(queries)

    assert grow(4000) == grow(5000)


def test_a_full_dam_near_the_road_is_emptied_with_its_volume(check_dam, dam_fill, engineer):
    record_fill(None, DamFill(countermeasure=check_dam, date=date(2024, 10, 20), percent=30))
    state = dams.state_of(check_dam)
    # 40 points in two years leave 30 points, or a year and a half, to go.
    assert state.percent_a_year == pytest.approx(20, abs=0.05)
    assert (state.full_on.year, state.full_on.month) == (2028, 4)
    assert (state.verdict, state.volume_m3) == ("empty-it", 280)
    order = proposals.order_removal(engineer, check_dam)
    assert (order.items.get().quantity, order.items.get().unit) == (280, "m3")
    assert proposals.order_removal(engineer, check_dam) == order
    carry_out(order, engineer)
    state = dams.state_of(check_dam)
    assert (state.verdict, state.percent_a_year) == ("emptied", None)


@pytest.mark.parametrize(("metres", "verdict"), [(100, "empty-it"), (101, "leave")])
def test_a_dam_beyond_100_m_is_left_full(
    check_dam, dam_fill, check_wall, engineer, metres, verdict
):
    save_dam(engineer, check_dam, {"distance_m": Decimal(metres)})
    assert dams.state_of(check_dam).verdict == verdict
    rating = check_wall(3, part="gabion-check-dam", answers={"deposit": "moderate"})
    item = proposals.order_repairs(engineer, [rating]).items.get()
    assert (item.repair, item.quantity) == (("assess", None), ("remove-deposit", 280))[
        metres == 100
    ]


def test_only_a_dam_is_full(wall):
    with pytest.raises(ValidationError, match="not a sabo"):
        record_fill(None, DamFill(countermeasure=wall, date=date(2026, 1, 1), percent=5))


@pytest.mark.parametrize(
    ("answers", "stays"),
    [
        ({"deposit": "severe", "scour": "severe"}, True),
        ({"scour": "minor"}, True),
        ({}, True),
        ({"deposit": "severe", "scour": "minor"}, False),
        ({"deposit": "minor"}, False),
    ],
)
def test_emptying_a_dam_answers_only_its_deposit(
    check_dam, dam_fill, check_wall, engineer, answers, stays
):
    rating = check_wall(part=check_dam.part.key, answers=answers)
    proposals.order_removal(engineer, check_dam)
    assert list(findings.open_findings(engineer)) == [rating] * stays
    if stays:
        proposals.order_repairs(engineer, [rating])
        assert not findings.open_findings(engineer)
