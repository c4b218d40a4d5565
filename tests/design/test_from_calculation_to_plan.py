"""What an engineer enters reaches the plan whole, and nothing else does."""

import io
from datetime import date
from decimal import Decimal

import ezdxf
import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import translation

from design.calculations.form.lists import read_numbers
from design.calculations.form.method_form import MethodForm
from design.methods import get_method
from design.methods.render.dxf import to_dxf
from design.models import Calculation, Plan, PlanLine
from design.plans.services import approvals, designs, plans
from design.plans.sheets import plan_document
from design.rates import services as rates
from design.rates.book import book_of
from design.rates.models import this_fiscal_year
from inspections.models import Notice
from inventory.models import Person, Site
from maintenance.models import WorkItem
from maintenance.works.services.orders import order_plan
from tests.builders import on_the_example


@pytest.fixture
def design(site, pages, engineer):
    """`design(slug, typed, **query)` opens a method's page, types, and saves."""

    def save(slug, typed=(), **query):
        client, address = pages(engineer), reverse("site-method", args=[site.code, slug])
        opened = on_the_example(client, address, query).context
        sent = {"do": "save", "bench-confirmed": "on"}
        if "plan" in opened["form"].fields:
            sent["save-plan"] = opened["form"]["plan"].value()
        return client.post(address, opened["inputs"].texts | sent | dict(typed), follow=True)

    return save


def test_the_barrier_has_one_length(design, site, pages, engineer):
    address = reverse("site-method", args=[site.code, "debris-barrier"])
    assert 'name="barrier_length_m"' not in pages(engineer).get(address).text
    design("debris-barrier", {"bench-length": "3"})
    result = Calculation.objects.get().result
    assert result.inputs["barrier_length_m"] == result.length_m == 3


@pytest.mark.parametrize("cover", ["riprap", "block"])
def test_a_filter_takes_the_banks_length_station_and_cover(cover, design):
    design("bank-protection", {"bench-length": "25", "save-from_m": "2+020", "cover_type": cover})
    bank = Calculation.objects.get()
    design("filter", take=bank.uuid)
    assert [each.stations for each in Plan.objects.get().designs.all()] == ["2+020 – 2+045"] * 2
    size_mm = Calculation.objects.first().result.inputs["cover_d50_mm"]
    assert size_mm != get_method("filter").example.get("cover_d50_mm")
    assert size_mm > 0


def test_bolts_take_the_slopes_depth_length_and_station(design):
    typed = {"bench-length": "30", "save-from_m": "2+010", "save-plan": "", "target_fs": "1.6"}
    design("slope-stability", typed)
    slope = Calculation.objects.get()
    design("rock-bolts", take=slope.uuid)
    bolts = Plan.objects.get().designs.get()
    assert bolts.stations == "2+010 – 2+040"
    assert bolts.calculation.result.values["bolt_length_m"] > slope.result.values["slip_depth_m"]


def test_the_example_is_incomplete_until_it_is_replaced_or_confirmed(site, pages, engineer):
    opened = on_the_example(
        pages(engineer), reverse("site-method", args=[site.code, "gabion-wall"])
    )
    assert "alert-success" not in opened.text
    form = opened.context["inputs"]
    assert "Allowable bearing" in str(form.calculate().missing[0].message)
    form.texts["allowable_bearing_kpa"] = "777"
    assert "Allowable bearing" not in str(form.calculate().missing[0].message)
    form.texts["bench-confirmed"] = "on"
    assert form.calculate().verdict == "passes"


def test_values_taken_from_another_example_are_still_an_examples(design, site):
    for confirmed, is_listed in [("", True), ("on", False)]:
        design("rockfall", {"bench-confirmed": confirmed})
        form = MethodForm.on_example(get_method("catch-fence"), site.office, site)
        form.take(str(Calculation.objects.first().uuid))
        assert ("Energy of the rock" in str(form.calculate().missing[0].message)) == is_listed


def test_real_levels_are_not_analysed_with_the_examples_water_and_layers():
    form = MethodForm.on_example(get_method("slope-stability"), None, None)
    form.texts |= {"surface_m": "0 1200\n20 1200\n40 1215\n70 1218", "bench-confirmed": "on"}
    assert form.calculate() is None
    assert form.faults.keys() == {"water_table_m", "layers.1.top_m"}


def test_change_keeps_a_price_that_was_typed_or_says_that_it_is_gone(design, plan_design):
    plan = plan_design.plan
    plans.save_line(None, plan_design.lines.get(code="gabion"), {"unit_price": Decimal(5555)})
    page = design("gabion-wall", {"bench-length": "20"}, copy=plan_design.calculation.uuid)
    assert "were kept: Gabion" in page.text
    assert plan.designs.get().lines.get(code="gabion").unit_price == 5555
    page = design("gravity-wall", plan=plan.designs.get().pk)
    assert "no longer apply: Gabion boxes, filled with stone, Rs" in page.text


def test_a_calculation_with_no_works_takes_a_designs_place(design):
    design("slope-stability")
    assert PlanLine.objects.filter(code="horizontal-drain")
    design("slope-stability", {"drains": ""}, copy=Calculation.objects.get().uuid)
    assert Plan.objects.get().designs.get().calculation == Calculation.objects.first()
    assert not PlanLine.objects.all()


def test_a_second_wall_on_the_same_ground_is_asked_about(design, plan_design):
    plan = plan_design.plan
    assert "is at 2+000 – 2+060 already" in design("gravity-wall").text
    assert Calculation.objects.count() == plan.designs.count() == 1
    assert "both are priced" in design("gravity-wall", {"save-may_overlap": "on"}).text
    assert plan.designs.count() == 2


@pytest.mark.parametrize(
    "text",
    [
        "2001 410 2002 1950 2004 380",
        "2001\t2002\t2003\t410\t1950\t380",
        "2001\t2002\t2003\n410\t1950\t380",
        "2068/69 410, 2069/70 1950, 2070/71 380",
        "२०६८/६९\t410\n2069/070\t1950\n2070-71\t380",
        "410 1950 380",
    ],
)
def test_years_are_never_read_as_peaks(text):
    assert read_numbers(text) == [410, 1950, 380]


def test_years_with_a_peak_left_out_are_refused():
    with pytest.raises(ValidationError, match="a year and its value"):
        read_numbers("2001 410 2002 520 2003 380 2004")


def test_a_wall_far_longer_than_its_site_is_refused(design):
    assert "The site is 60 m long" in design("gabion-wall", {"bench-length": "5000"}).text
    assert not Calculation.objects.all()


def test_a_retired_sites_draft_is_not_approved(draft_plan, manager):
    Site.objects.update(retired_on=date(2026, 1, 1))
    with pytest.raises(ValidationError, match="retired"):
        approvals.approve_plan(manager, draft_plan)


def test_the_planner_sees_and_is_told_why_a_plan_came_back(
    half_approved_plan, manager, engineer, pages
):
    plan = half_approved_plan
    for reason in ("Too dear", "Still too dear"):
        approvals.send_back(manager, plan, reason)
        assert reason in pages(engineer).get(plan.get_absolute_url()).text
        assert Notice.objects.filter(person=engineer).first().text == reason
        approvals.approve_plan(None, plan)
    assert "Sent back" not in pages(engineer).get(plan.get_absolute_url()).text


def test_a_wrong_percentage_is_redone_and_a_typed_price_stays(book_rate, office):
    year = book_rate.fiscal_year + 1
    rates.add_starter_rates(None, office)
    rates.revise_rates(None, office, year, Decimal(60))
    rates.save_rate(None, book_of(office, year)["riprap"], {"unit_price": Decimal(99)})
    rates.revise_rates(None, office, year, Decimal(6))
    book = book_of(office, year)
    assert (book["gabion"].unit_price, book["riprap"].unit_price) == (6572, 99)  # 6,200 × 1.06


def test_reprice_and_change_open_on_the_plans_later_year(plan_design, office, pages, engineer):
    plan, client = plan_design.plan, pages(engineer)
    year = plan.fiscal_year + 1
    rates.revise_rates(None, office, year, Decimal(10))
    plans.reprice(None, plan, year)
    opened = client.get(reverse("reprice-plan", args=[plan.uuid]))
    assert opened.context["repricing"].fiscal_year == year
    address = reverse("site-method", args=[plan.site.code, "gabion-wall"])
    cost = client.get(address, {"copy": plan_design.calculation.uuid}).context["cost"]
    assert [line.unit_price for line in cost.lines if line.code == "gabion"] == [6820]


def test_starter_prices_fill_the_year_that_is_shown(office, pages, manager):
    year = this_fiscal_year(office) - 1
    address = f"{reverse('starter-rates', args=[office.pk])}?year={year}"
    assert "were added" in pages(manager).post(address, follow=True).text
    assert book_of(office, year)
    assert "were added" not in pages(manager).post(address, follow=True).text


def test_each_offer_of_values_shows_what_it_holds(site, save_design):
    for height_m in (10, 20):
        save_design("rockfall", fall_height_m=height_m)
    first, second = MethodForm.on_example(get_method("catch-fence"), site.office, site).offers
    assert first["numbers"] != second["numbers"]


@pytest.mark.parametrize("is_stored_in_nepali", [False, True])
def test_lines_are_shown_in_the_readers_language_and_in_cubic_metres(
    is_stored_in_nepali, draft_plan, calculation, office
):
    with translation.override("ne"):
        rates.add_starter_rates(None, office)
        lines = list(designs.add_design(None, draft_plan, calculation).lines.all())
        nepali = [line.shown_work for line in lines]
        assert all(name in plan_document(draft_plan).html() for name in nepali)
    for line, name in zip(lines, nepali, strict=True):
        assert name != line.work
        if is_stored_in_nepali:
            PlanLine.objects.filter(pk=line.pk).update(work=name)
    english = plan_document(draft_plan).html()
    assert not any(name in english for name in nepali)
    assert ("<td>m³</td>" in english, "<td>m3</td>" in english) == (True, False)


def test_an_orders_lines_are_shown_in_the_readers_language(plan_to_order, engineer, pages):
    order = order_plan(None, plan_to_order)
    for work in ("Formwork: Anchor pads", "Formwork, as I call it"):
        WorkItem.objects.create(order=order, code="formwork", work=work, unit="m2", quantity=1)
    for work in ("Flush the drain hole with a pressure hose", "Flush it twice"):
        WorkItem.objects.create(order=order, repair="flush-hole", work=work)
    Person.objects.update(language="ne")
    page = pages(engineer).get(order.get_absolute_url()).text
    assert "फर्मा: एङ्कर प्याड" in page
    assert "Formwork, as I call it" in page
    assert "1 m²" in page
    assert ("Flush the drain" in page, "Flush it twice" in page) == (False, True)


def test_a_dxf_opens_on_its_drawing_in_a_font_with_devanagari(calculation):
    drawing = ezdxf.read(io.StringIO(to_dxf(calculation.result.drawings[0]).decode()))
    (view,) = drawing.viewports.get("*Active")
    assert 3 < view.dxf.height < 30  # The wall is 3 m high.
    styles = {text.dxf.style for text in drawing.modelspace().query("TEXT")}
    styles.add(drawing.dimstyles.get("EZDXF").dxf.dimtxsty)
    assert {drawing.styles.get(name).dxf.font for name in styles} == {"Nirmala.ttf"}
