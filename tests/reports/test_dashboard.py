"""The first page, and the after-storm report."""

import io
from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from common.jobs import periodic
from config.models import Install
from inspections.models import Inspection
from inspections.visits.services import review
from inventory.models import Membership, Road, Site
from inventory.roads import services as roads
from inventory.sites import services as sites
from maintenance.incidents.services import road_states
from maintenance.models import Incident, WorkOrder
from maintenance.works.services.orders import order_plan, propose
from reports.budget import services as programmes
from reports.dashboard import rated_years
from reports.dashboard.alerts import Alert
from reports.dashboard.concerns import CONCERNS
from reports.models import RatedYear
from tests.builders import pdf_text


@pytest.fixture
def counts(api):
    def of(person):
        answer = api(person).get("/api/v1/dashboard/").json()
        return {each["key"]: each["total"] for each in answer["counts"] if each["total"]}

    return of


def test_a_new_office_is_told_the_next_step(manager, viewer, pages):
    page = pages(manager).get("/").text
    assert "Add a road</a>" in page
    assert "Add a site</a>" not in page
    assert "Add a road</a>" not in pages(viewer).get("/").text


def test_an_old_good_rating_is_unknown_and_an_old_bad_one_stays(add_site, viewer, counts, pages):
    add_site(None, at=1000)
    add_site(1, days_ago=366, at=3000)
    add_site(1, days_ago=365, at=5000)
    add_site(4, days_ago=900, at=7000)
    add_site(1, at=1010)
    found = counts(viewer)
    assert [found.get(key) for key in ("unknown", "rank-d", "rank-b")] == [2, 2, 1]
    cells = pages(viewer).get("/").context["strip"].rows["no_side"]
    assert [(each.first.kind, len(each.marks)) for each in cells if each.marks] == [
        *[("", 2), ("", 1)],
        *[("D", 1), ("B", 1)],
    ]


def test_rank_a_lacks_a_plan_then_money(add_site, scenario, manager, counts):
    add_site(5)
    ordered, _programmed, _dear = (add_site(5, cost=cost) for cost in (1000, 2000, 10**7))
    assert (counts(manager)["no-plan"], counts(manager)["no-money"]) == (1, 3)
    order_plan(manager, ordered.plan)
    assert counts(manager)["no-money"] == 2
    programmes.approve(manager, programmes.work_out_again(manager, scenario), version=2)
    assert counts(manager)["no-money"] == 1


def test_each_role_sees_its_own_work_and_each_number_is_its_list(
    send_visit, site, make_plan, viewer, inspector, engineer, manager, counts, pages, load
):
    send_visit(5)
    returned = send_visit(2, site.office.regional.today())
    review.send_back(engineer, returned, version=returned.version, comment="Blurred")
    Inspection.objects.filter(pk=send_visit(3, by=engineer).pk).update(is_held=True)
    make_plan(site, 1000, approve=False)
    load("gauges", "code,latitude,longitude\nG1,27.75,84.5\n")
    now = site.added_at
    Incident.objects.create(road=site.road, station_m=5, date=now, blockage="closed", closed_at=now)
    propose(engineer, WorkOrder(site=site, title="Clear", due=now.date() - timedelta(days=3)))
    shared = {"closures": 1, "unchecked-poor": 1, "waiting": 2, "unknown": 1}
    shared |= {"silent-gauges": 1, "late-works": 1}
    own = {
        viewer: {},
        inspector: {"sent-back": 1},
        engineer: {"to-check": 1, "held": 1},
        manager: {"to-check": 2, "held": 1, "to-approve": 1},
    }
    for person, expected in own.items():
        found = counts(person)
        assert {
            k: v for k, v in found.items() if k not in ("your-tasks", "overdue")
        } == shared | expected
    client, found = pages(manager), counts(manager)
    home = client.get("/").text
    for key in CONCERNS:
        assert client.get(f"/today/{key}/").context["page"].paginator.count == found.get(key, 0)
        assert key not in found or f'href="/today/{key}/"' in home
        assert (
            len(client.get(f"/today/{key}/?export=csv").text.splitlines()) == found.get(key, 0) + 1
        )


def test_several_offices_stand_side_by_side(site, bare_site, viewer, stranger, api, pages):
    other = stranger.memberships.get().office
    road = roads.save_road(None, Road(office=other, code="PK", name="Lake road"))
    sites.save_site(None, Site(road=road, from_m=100))
    assert pages(viewer).get(f"/today/unknown/?office={other.pk}").status_code == 404
    Membership.objects.create(person=viewer, office=other, role="viewer")
    unknown = api(viewer).get("/api/v1/dashboard/").json()["counts"][-1]
    assert unknown["by_office"] == {str(site.office.pk): 2, str(other.pk): 1}
    assert unknown["total"] == 3
    assert api(viewer).get(f"/api/v1/dashboard/unknown/?office={other.pk}").json()["count"] == 1
    assert "Lake road" in pages(viewer).get(f"/?office={other.pk}").text
    assert "Lake road" in pages(viewer).get("/reports/results/?office=Pokhara&road=TR").text


def test_the_charts_show_condition_and_money(add_site, engineer, pages):
    site = add_site(4, cost=3_000_000, days_ago=0)
    for _each in range(3):
        add_site(2, days_ago=0)
    order = propose(engineer, WorkOrder(site=site, title="Clear", own_estimate=Decimal(200_000)))
    WorkOrder.objects.filter(pk=order.pk).update(actual_cost=150_000)
    context = pages(engineer).get("/").context
    assert [bar.value for bar in context["condition"].bars] == [25]
    chart = context["money"].chart
    assert (chart.bars[-1].value, chart.levels[0].at) == (1.5, 32)  # In lakh.


def test_a_large_offices_yearly_shares_are_counted_each_hour(
    site, bare_site, rate_site, viewer, pages, run_jobs, monkeypatch
):
    def shares_after_a_sweep():
        periodic.sweep()
        run_jobs()
        return [bar.value for bar in pages(viewer).get("/").context["condition"].bars]

    Install.put(backs_up_daily=False)
    monkeypatch.setattr(rated_years, "MANY_SITES", 1)
    rate_site(site, 4, days_ago=0)
    assert shares_after_a_sweep() == [100]
    rate_site(bare_site, 1, days_ago=0)
    assert shares_after_a_sweep() == [100]
    RatedYear.objects.update(counted_at=timezone.now() - timedelta(hours=1))
    assert shares_after_a_sweep() == [50]

    monkeypatch.setattr(rated_years, "MANY_SITES", 2)
    Inspection.objects.update(site_condition=5)
    assert shares_after_a_sweep() == [100]


def test_config_can_add_an_alert(viewer, pages, monkeypatch):
    monkeypatch.setattr(
        "config.wiring.DASHBOARD_ALERTS", [lambda person: [Alert(f"{person}: no backup", "/jobs/")]]
    )
    assert 'href="/jobs/">The viewer: no backup<' in pages(viewer).get("/").text


def test_the_storm_report(site, bare_site, rate_site, send_visit, viewer, api, pages, load, report):
    assert "No storm or earthquake" in pages(viewer).get("/reports/storm/").text
    today = rate_site(site, 2).office.regional.today()
    day = today - timedelta(days=2)
    load("gauges", "code,latitude,longitude\nG1,27.75,84.5\n")
    load("rainfall", f"gauge,date,rain_mm\nG1,{day},240\nG1,{day - timedelta(days=1)},30.5\n")
    rows = f"{day},TR,9+000,6\n{day},TR,7+000,2.5\n{day - timedelta(days=9)},TR,9+000,40\n"
    load("incidents", f"date,road,station,closed_hours\n{rows}")
    send_visit(4, today, description="The toe has moved")

    def table(name):
        return api(viewer).get(f"/api/v1/reports/storm/?table={name}").json()

    found = [(row["site"], row["before"], row["found"]) for row in table("sites")["results"]]
    assert found == [("TR-1", 2, 4), ("TR-2", None, None)]
    assert table("incidents")["totals"]["closed_hours"] == 8.5
    assert table("rain")["results"][0]["total_mm"] == 270.5
    for text in (pages(viewer).get("/reports/storm/").text, pdf_text(report("storm", "pdf"))):
        assert "Sites visited: 1 of 2. Found worse than before: 1." in text
        assert "The toe has moved" in text
    sheet = load_workbook(io.BytesIO(report("storm", "xlsx")))["Incidents"]
    assert (sheet["A5"].value.date(), sheet["E8"].value) == (day, "=SUM(E5:E6)")
    assert pages(viewer).get("/").context["rain"].bars[-1].value == 240


def test_each_cell_of_the_strip_opens_what_it_counts(
    road, make_incident, make_order, viewer, pages
):
    for from_m, side in [(2010, "left"), (2020, "both"), (2030, "left"), (1990, "left")]:
        sites.save_site(None, Site(road=road, from_m=from_m, until_m=from_m + 50, side=side))
    make_incident(2000), make_incident(2400, hours_ago=200), make_incident(2100, hours_ago=9000)
    make_order(), make_order(), make_order(spent=5)
    client, found = pages(viewer), {}
    for name, cells in client.get("/").context["strip"].rows.items():
        for cell in (cell for cell in cells if len(cell.marks) > 1):
            listed = client.get(cell.link).context["page"]
            assert {each.get_absolute_url() for each in listed} == {m.address for m in cell.marks}
            found[name] = len(listed)
    assert found == {"left": 3, "right": 2, "incidents": 2, "works": 2}


def test_a_precaution_lies_along_the_strip_only_while_it_holds(
    site, make_precaution, make_incident, viewer, pages
):
    def cells():
        strip = client.get("/").context["strip"]
        row = enumerate(strip.rows["incidents"])
        return {strip.first_m + index * strip.step_m: cell for index, cell in row if cell.marks}

    client = pages(viewer)
    make_precaution(station_m=1000, until_m=2200, blockage="closed")
    ended = make_precaution(station_m=7000, until_m=8000, blockage="closed")
    road_states.set_road(None, ended, "open")
    make_incident(2100)
    assert list(cells()) == [1000, 1500, 2000]
    assert len(client.get(cells()[2000].link).context["page"]) == 2


def test_one_site_has_no_order_to_be_unsure_of(add_site, viewer, pages):
    for is_judged in (False, True):
        add_site(4)
        assert ("Of the first" in pages(viewer).get("/reports/priority/").text) == is_judged


def test_other_open_orders_opens_those_alone(make_order, plan_to_order, office, viewer, pages):
    make_order(700), make_order(50, spent=50), order_plan(None, plan_to_order)
    address = f"/work-orders/?status=no-plan&office={office.pk}"
    home = pages(viewer).get("/")
    assert address.replace("&", "&amp;") in home.text
    assert home.context["money"].orders == pages(viewer).get(address).context["totals"][0][1] == 700


def test_works_to_verify_are_those_that_one_may_verify(done_order, engineer, manager, counts):
    assert [counts(each).get("to-verify") for each in (engineer, manager)] == [None, 1]


def test_sheet_4_names_the_ranks_that_the_dashboard_calls_unknown(add_site, viewer, pages):
    add_site(1, days_ago=366), add_site(1), add_site(4, days_ago=900)
    note = "1 rank C or D is more than 365 days old, and may be worse now: TR-1."
    assert note in pages(viewer).get("/reports/results/").text


def test_the_tabs_keep_the_office(site, viewer, stranger, pages):
    Membership.objects.create(
        person=viewer, office=stranger.memberships.get().office, role="viewer"
    )
    for name in ("results", "programme", "storm", "issued"):
        page = pages(viewer).get(f"/reports/{name}/?office=Pokhara").text
        assert 'href="/reports/priority/?office=Pokhara"' in page


def test_the_storm_report_has_sites_visited_before_the_rain_was_entered(
    site, rate_site, send_visit, viewer, pages, load
):
    today = rate_site(site, 2).office.regional.today()
    send_visit(5, today - timedelta(days=1))
    load("gauges", "code,latitude,longitude\nG1,27.75,84.5\n")
    load("rainfall", f"gauge,date,rain_mm\nG1,{today - timedelta(days=3)},240\n")
    assert not site.tasks.filter(reason="rain").exists()
    page = pages(viewer).get("/reports/storm/").text
    assert "Sites visited: 1 of 1. Found worse than before: 1." in page
