"""`load` and `export` of rates and estimates."""

from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from design.models import Plan, Rate
from design.plans.services.imports import PlanImport
from design.rates.models import this_fiscal_year
from inventory.loading.kinds import Outcome
from tests.builders import exported

HEAD = "road,s_no,work,unit,quantity,unit_price\n"
WALL = HEAD + "TR,1,Gabion wall,m3,100,6200\n"
RATES = "code,work,unit,unit_price\n"


def test_the_example_estimates_give_the_published_cost(highway, examples):
    for kind in ("sites", "estimates", "estimates"):
        call_command("load", kind, examples / f"{kind}.csv")
    assert Plan.objects.count() == 6
    plan = Plan.objects.current().get(site__code="NM-2")
    assert (plan.works_total, plan.total) == (Decimal("1209100.38"), Decimal("1420934.77"))
    assert (plan.is_imported, plan.is_approved, plan.resulting_condition) == (True, True, 1)


def test_prices_that_include_the_add_ons_stay_so_through_an_export(site, load):
    load("estimates", WALL, "--includes-add-ons")
    assert site.plans.get().total == 620_000
    (row,) = exported("estimates")
    load("estimates", f"{','.join(row)}\n{','.join(row.values())}\n")
    assert site.plans.get().total == 620_000


def test_a_corrected_estimate_becomes_current_and_the_old_one_is_kept(site, load):
    load("estimates", WALL)
    load("estimates", WALL.replace("100", "50"))
    assert [(p.total, p.is_current) for p in site.plans.all()] == [
        (364_312, True),
        (728_624, False),
    ]


def test_a_load_never_replaces_a_signed_plan(approved_plan, load):
    load("estimates", WALL)  # Its own lines.
    assert not Plan.objects.filter(is_imported=True)
    load("estimates", WALL.replace("100", "50"))
    assert Plan.objects.current().get() == approved_plan
    assert Plan.objects.get(is_imported=True).total == 364_312


def test_a_bad_line_leaves_out_its_sites_whole_plan(site, bare_site, load):
    text = WALL + "TR,1,Drain,m,-4,100\nTR,2,Net,m2,10,100\n"
    with pytest.raises(CommandError, match="Row 3"):
        load("estimates", text)
    assert not Plan.objects.all()
    load("estimates", text, "--skip-bad-rows")
    assert Plan.objects.get().site == bare_site


def test_a_lump_sum_is_the_total_and_is_stored_once(site, road):
    for outcome in (Outcome.NEW, Outcome.UNCHANGED):
        batch = PlanImport(None, [road])
        assert batch.add_lump_sum(site, Decimal("250000.50")) == outcome
        batch.save("Old sheet 4")
    assert Plan.objects.current().get().total == Decimal("250000.50")


def test_rates_load_into_a_fiscal_year_and_hold_until_replaced(office, load):
    year = this_fiscal_year(office)
    last_year = RATES + "Gabion,Gabion,cu.m,6000\nriprap,Riprap,m³,3000\n"
    load("rates", last_year, f"--fiscal-year={year - 1}")
    for _twice in range(2):
        load("rates", RATES + "gabion,Gabion,m3,6500\n")
    assert Rate.objects.count() == 3
    assert [row["unit_price"] for row in exported("rates")] == ["6500.00", "3000.00"]
    assert exported("rates", f"--fiscal-year={year - 1}")[0]["unit_price"] == "6000.00"


@pytest.mark.parametrize(
    ("row", "cause"),
    [("reinforcing-steel,Steel,tonne,140000", "per kg"), ("gabion,Gabion,m3,0", "unit_price")],
)
def test_a_rate_that_would_misprice_a_design_is_refused(office, load, row, cause):
    with pytest.raises(CommandError, match=cause):
        load("rates", f"{RATES}{row}\n")
