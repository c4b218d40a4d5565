"""The verdict of a calculation and of a whole plan, wherever it is shown or used."""

import io
import re
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.urls import reverse
from openpyxl import load_workbook

from common.jobs.models import Job
from common.jobs.periodic import AsOf
from design.calculations import origins, rerunning
from design.calculations import services as calculations
from design.calculations.form.method_form import MethodForm
from design.calculations.report import calculation_report
from design.methods import get_method
from design.models import Calculation, Plan, Waiver
from design.plans.review import Review
from design.plans.services import approvals, designs, plans, rechecks
from design.plans.sheets import plan_document
from design.plans.workbooks.estimates import estimate_workbook
from design.rates import services as rates
from inspections.models import Notice
from inventory.models import Person
from tests.builders import make_person

RELEASED = Path(__file__).parents[1] / "config" / "backups" / "0.1.0.zip"
ONE_SOIL = {"unit_weight_kn_m3": 19, "cohesion_kpa": 8, "friction_angle_deg": 28}
SLOPE = {
    "surface_m": [[0, 0], [15, 0], [27, 8], [50, 8]],
    "base_elevation_m": -4,
    "layers": [ONE_SOIL],
    "water_table_m": [[0, -0.5], [15, -0.5], [27, 6], [50, 7]],
    "drains": None,
}
DRAINS = {"drawdown_m": 2, "outlet_level_m": 0.5}


@pytest.fixture
def plan(draft_plan, office):
    rates.add_starter_rates(None, office)
    return draft_plan


@pytest.fixture
def feed(site):
    """`feed(earlier, slug)` saves a calculation that takes its values from another."""

    def save(earlier, slug, **changes):
        origin, method = origins.of_calculation(earlier, slug), get_method(slug)
        inputs = {**method.example, **origin.inputs, **changes}
        result = method.run(inputs, length_m=origin.length_m or 60)
        return calculations.save_calculation(None, site, result, origins=[origin])

    return save


def verdict(plan):
    return Review.of(Plan.objects.get(pk=plan.pk)).verdict


def sheet(plan):
    return plan_document(Plan.objects.get(pk=plan.pk)).html()


def test_an_incomplete_design_is_nowhere_green(incomplete, plan, site, pages, api, manager):
    designs.add_design(None, plan, incomplete)
    plans.copy_plan(None, plan)
    for address in [
        plan.get_absolute_url(),
        site.get_absolute_url(),
        reverse("plan-list"),
        reverse("compare-plans", args=[site.code]),
        reverse("approve-plan", args=[plan.uuid]),
        reverse("plan-sheet", args=[plan.uuid]) + "?page",
    ]:
        text = pages(manager).get(address).text
        assert ("Incomplete" in text, ">Passes<" in text) == (True, False), address
    assert "Enter the site’s own" in pages(manager).get(incomplete.get_absolute_url()).text
    assert "Incomplete" in load_workbook(io.BytesIO(estimate_workbook(plan))).active["A3"].value
    assert api(manager).get(f"/api/v1/plans/{plan.uuid}/").data["verdict"] == "incomplete"
    (saved,) = api(manager).get("/api/v1/calculations/?verdict=incomplete").data["results"]
    assert (saved["verdict"], saved["passes"]) == ("incomplete", True)
    assert api(manager).post(f"/api/v1/plans/{plan.uuid}/approve/").status_code == 400


def test_a_method_that_judges_nothing_says_so_and_its_plan_does_not_pass(
    save_design, plan, calculation, pages, viewer
):
    net = save_design("rockfall-net")
    designs.add_design(None, plan, calculation)
    assert verdict(plan) == "passes"
    designs.add_design(None, plan, net)
    assert verdict(plan) is None
    page = pages(viewer).get(net.get_absolute_url()).text
    for text in (page, calculation_report(net).html(), sheet(plan)):
        assert "No verdict: this method repeats" in text
    assert not approvals.approve_plan(None, plan).failing_reason


def test_a_waiver_is_printed_and_outlives_its_withdrawal_on_a_signed_sheet(
    incomplete, plan, pages, engineer, manager
):
    designs.add_design(None, plan, incomplete)
    client, asked = pages(engineer), {"key": "example_values", "reason": "Measured <twice>"}
    client.post(reverse("waive-check", args=[incomplete.uuid]), asked)
    for text in (calculation_report(incomplete).html(), sheet(plan)):
        assert re.search("Waived by The engineer on .* Measured &lt;twice&gt;", text)
    assert verdict(plan) == "incomplete"
    approvals.approve_plan(manager, plan, reason="Urgent")
    signed = sheet(plan)
    client.post(reverse("withdraw-waiver", args=[incomplete.uuid]), {"check": "example_values"})
    assert not Waiver.objects.all()
    assert sheet(plan) == signed


def test_only_a_missing_check_is_waived_and_only_once(incomplete, api, engineer):
    def send(**changes):
        asked = {"calculation": incomplete.uuid, "key": "example_values", "reason": "Tested"}
        return api(engineer).post("/api/v1/waivers/", asked | changes).status_code

    assert [send(key="sliding"), send(reason=" "), send(), send()] == [400, 400, 201, 400]


def test_the_offices_kh_fills_each_design_that_gives_none(site, office, api, pages, manager):
    pages(manager).post(reverse("edit-design-settings", args=[office.pk]), {"seismic_kh": "0.07"})
    client, wall = api(manager), get_method("gravity-wall")
    assert client.get(f"/api/v1/offices/{office.pk}/design-settings/").data == {"seismic_kh": 0.07}
    form = MethodForm.on_example(wall, office, site)
    assert form.texts["seismic_kh"] == "0.07"
    form.texts["seismic_kh"] = ""
    assert form.calculate().inputs["seismic_kh"] == 0.07
    for given, used in [(None, 0.07), (0, 0)]:
        inputs = {**wall.example, "seismic_kh": given}
        sent = {"site": site.code, "method": wall.slug, "inputs": inputs}
        saved = client.post("/api/v1/calculations/", sent).data
        assert (saved["inputs"]["seismic_kh"], bool(saved["origins"])) == (used, bool(used))


def test_walls_on_a_failing_slope_need_a_reason_and_sheet_3_says_why(
    plan, calculation, save_design, manager
):
    designs.add_design(None, plan, calculation)
    slope = save_design("slope-stability", **SLOPE, target_fs=2)
    assert (calculation.verdict, verdict(plan)) == ("passes", "fails")
    with pytest.raises(ValidationError, match="Slope stability fails"):
        approvals.approve_plan(manager, plan)
    approvals.approve_plan(manager, plan, reason="First stage")
    calculations.delete_calculation(None, slope)
    assert all(
        each in sheet(plan)
        for each in ["site’s slope analysis", "First stage", "Governing check", "needs ≥ 2"]
    )


def test_sheet_3_prints_a_designs_warnings(plan, save_design):
    design = save_design("rockfall-net")
    designs.add_design(None, plan, design, 2030)
    assert "It runs beyond the ends of the site." in sheet(plan)
    slope = save_design("slope-stability")
    designs.add_design(None, plan, slope)
    assert slope.result.warnings
    assert sheet(plan).count("Warning:") == 1 + len(design.result.warnings + slope.result.warnings)


def test_an_analysis_made_after_approve_was_opened_is_shown_first(
    plan, incomplete, save_design, pages, manager
):
    designs.add_design(None, plan, incomplete)
    client, address = pages(manager), reverse("approve-plan", args=[plan.uuid])
    opened = client.get(address).context["doubts"]
    save_design("slope-stability", **SLOPE, target_fs=2)
    refused = client.post(address, {"doubts": opened, "reason": "Urgent"})
    assert Plan.objects.get().is_draft
    client.post(address, {"doubts": refused.context["doubts"], "reason": "Urgent"})
    assert Plan.objects.get().is_current


def test_a_second_signer_explains_a_failure_that_the_first_did_not_see(
    half_approved_plan, save_design, office
):
    save_design("slope-stability", **SLOPE, target_fs=2)
    chief = make_person("manager", office, "chief")
    with pytest.raises(ValidationError, match="Say why"):
        approvals.approve_plan(chief, half_approved_plan)
    assert approvals.approve_plan(chief, half_approved_plan, reason="Known").is_current


def test_drains_and_the_bolts_that_supply_the_rest_pass_together(plan, save_design, feed, manager):
    slope = save_design("slope-stability", **SLOPE | {"drains": DRAINS}, target_fs=1.47)
    bolts = feed(slope, "rock-bolts", bolt_rows=7)
    assert (slope.verdict, bolts.verdict) == ("fails", "passes")
    elsewhere = designs.add_design(None, plan, bolts, 2040)
    assert verdict(plan) == "fails"  # The bolts count on drains that the plan does not build.
    designs.add_design(None, plan, slope)
    assert verdict(plan) == "fails"  # They cover only a third of the slide.
    designs.remove_design(None, elsewhere)
    designs.add_design(None, plan, bolts)
    assert verdict(plan) == "passes"
    approvals.approve_plan(manager, plan)
    assert ("supplies the rest" in sheet(plan), "Fails" in sheet(plan)) == (True, False)


def test_a_slope_that_passes_by_works_needs_them_in_the_plan(plan, save_design, feed):
    slope = save_design("slope-stability")
    assert (slope.verdict, verdict(plan)) == ("passes", "fails")
    designs.add_design(None, plan, feed(slope, "horizontal-drains"))
    assert verdict(plan) == "passes"


def test_a_filter_is_out_of_date_once_its_cover_is_replaced(plan, save_design, feed, api, engineer):
    cover = save_design("bank-protection", cover_type="riprap")
    placed = designs.add_design(None, plan, cover)
    under = designs.add_design(None, plan, feed(cover, "filter")).calculation
    other = plans.copy_plan(None, plan)
    heavier = save_design("bank-protection", cover_type="riprap", velocity_m_s=3.6)
    designs.place_design(None, heavier, placed)
    assert [f.name for f in Review.of(plan).findings if f.out_of_date] == [under.name]
    assert not any(each.out_of_date for each in Review.of(other).findings)
    with pytest.raises(ValidationError, match="out of date"):
        approvals.approve_plan(None, plan)
    again, _placings = designs.run_again(engineer, under, plan)
    size_mm = heavier.result.values["stone_size_mm"]
    assert again.result.inputs["cover_d50_mm"] == pytest.approx(size_mm, rel=1e-5)
    assert not any(each.out_of_date for each in Review.of(plan).findings)
    assert other.designs.filter(calculation=under).exists()


def test_a_change_travels_down_a_chain(save_design, feed, api, viewer):
    scour = feed(save_design("flood-frequency"), "scour")
    bank = feed(scour, "bank-protection")
    address = f"/api/v1/calculations/{bank.uuid}/"
    assert api(viewer).get(address).data["out_of_date"] is None
    save_design("flood-frequency")
    assert "which fed it, is out of date" in api(viewer).get(address).data["out_of_date"]


def test_running_again_does_not_confirm_the_examples_values(incomplete, api, engineer):
    reply = api(engineer).post(f"/api/v1/calculations/{incomplete.uuid}/run-again/")
    assert (reply.status_code, reply.data["verdict"]) == (201, "incomplete")


def test_a_later_failing_slope_puts_an_approved_plan_on_its_managers_list(
    approved_plan, save_design, run_jobs, pages, manager
):
    def listed():
        rechecks.start_if_due(AsOf())
        run_jobs()
        return "would now fail" in pages(manager).get("/").text

    slope = save_design("slope-stability", **SLOPE, target_fs=2)
    assert listed()
    assert listed()
    assert (Job.objects.count(), Notice.objects.filter(person=manager).count()) == (1, 1)
    calculations.delete_calculation(None, slope)
    assert not listed()


@pytest.mark.django_db(transaction=True)
def test_the_released_backups_designs_are_kept_marked_and_checked_again(pages, run_jobs):
    call_command("restore", RELEASED)
    stored = dict(Calculation.objects.values_list("pk", "result_data"))
    assert not Calculation.objects.filter(verdict="passes")
    assert all(each.verdict == each.result.verdict for each in Calculation.objects.all())
    client = pages(Person.objects.get(username="manager"))
    old = Calculation.objects.filter(method="gravity-wall", uses__plan__is_current=True).first()
    assert "made before the present checks" in client.get(old.get_absolute_url()).text
    assert "Passes" in calculation_report(old).html()
    signed = {plan: sheet(plan) for plan in Plan.objects.filter(designs__calculation=old)}

    rechecks.start_if_due(AsOf())
    run_jobs()
    failing = set()
    for plan in Plan.objects.current():
        for result in (each.result for each in Calculation.objects.filter(uses__plan=plan)):
            now = get_method(result.method).run(result.inputs, length_m=result.length_m)
            if now.verdict == "fails":
                failing.add(plan)
    assert failing
    assert set(Plan.objects.current().now_failing()) == failing
    assert "would now fail" in client.get("/").text
    again = client.post(reverse("run-again", args=[old.uuid]))
    new = Calculation.objects.first()
    assert (again.url, new.before_verdicts) == (new.get_absolute_url(), False)
    assert all(sheet(plan) == text for plan, text in signed.items())
    assert stored.items() <= dict(Calculation.objects.values_list("pk", "result_data")).items()


def test_an_earlier_versions_default_kh_is_not_taken_for_a_choice(save_design):
    wall = save_design("gravity-wall", seismic_kh=0)
    assert rerunning.start_from(wall).inputs["seismic_kh"] == 0
    fields = [f.model_copy(update={"default": 0}) for f in wall.result.fields]
    wall.result = wall.result.model_copy(update={"version": 1, "fields": fields})
    assert "seismic_kh" not in rerunning.start_from(wall).inputs
