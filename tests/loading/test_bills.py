"""Bills of quantities and rate books, as offices lay them out."""

from decimal import Decimal
from functools import partial

import pytest

from design.models import Plan, Rate
from tests.spreadsheets import ods, text, xls, xlsx

HEAD = "Site no,Description,Unit,Quantity,Rate,Amount\n"
ITEMS = "S.N.,Description,Unit,Quantity,Rate\n1,Excavation,m3,50,400\n2,Gabion wall,m3,100,5000\n"
WALL = "2,Gabion wall,m3,100,5000,500000\n"
BARE = {"prices_include": "nothing"}


def works():
    return dict(Plan.objects.current().values_list("site__code", "works_total"))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("01-boq.xlsx", {"NM-2": 602_000}),
        ("02-boq.xlsx", {"NM-27": 580_000}),
        ("17-boq.xlsx", {"NM-2": 45_000}),
        (HEAD + "2,Grass,100 m2,8.5,12000,102000\n", {"NM-2": 102_000}),
        ("Site no,Work,Nos,Qty,Rate,Amount\n2,Spur,3,20,5000,300000\n2,Net,3,10,50,500\n",
         {"NM-2": 300_500}),
        (HEAD + WALL + "2,Insurance,%,1.5,500000,7500\n2,Tests,,2%,500000,10000\n",
         {"NM-2": 517_500}),
        ("Site no,Work,Unit,Qty,Rate,Per\n2,Grass,m2,850,12000,100 sqm\n", {"NM-2": 102_000}),
        ("Site no,Work,Qty (cft),Rate (Rs/m3)\n2,Gabion,1000,1000\n",
         {"NM-2": Decimal("28316.80")}),
        ("Site no,Work,Unit,Qty,Rate,,Amount\n,,,,In figure,In words,\n2,Net,m2,10,50,Fifty,500\n",
         {"NM-2": 500}),
        (HEAD + WALL + "2,Total station survey,,LS,,9000\n,Sub-total,,,,509000\n"
         ",Contingency 4%,,,,20360\n,VAT 13%,,,,68816.80\n,Grand total,,,,598176.80\n"
         ",Say,,,,600000\n,In words: Six lakh only\n", {"NM-2": 509_000}),
        (HEAD + WALL + "2,VAT,%,13,500000,65000\n", {"NM-2": 500_000}),
        (HEAD + "2,A. Walls,,,,500000\n" + WALL + "2,Insurance,,,,700\n,,,,,500700\n",
         {"NM-2": 500_700}),
        ("Amounts in Rs. lakh\n" + HEAD + "2,Wall,m3,100,5012,5.01\n", {"NM-2": 501_200}),
        ("S.N.,Work,Qty,Rate\nNM-2\n1,Wall,2,50\n2,Net,1,10\nSite no. 27\n1,Drain,3,10\n",
         {"NM-2": 110, "NM-27": 30}),
        ("Site no,Work,Unit,Qty,Rate (per 1000 nos)\n2,Plants,nos,850,12000\n", {"NM-2": 10_200}),
        ("NM-3 को अनुमान\nसि.नं.,विवरण,एकाइ,परिमाण,दर,रकम\n१,खन्ने,घ.मि.,५०,४०,२०००\n"
         "२,बीमा,एकमुष्ट,,,५००\n,जम्मा रकम,,,,२५००\n,मू.अ.कर १३%,,,,३२५\n", {"NM-3": 2500}),
        ("Repair at Ch. 33+120\n" + ITEMS, {"NM-27": 520_000}),
        ("Estimate of NM-3\nWork,Qty,Rate\nWall,2,50\n", {"NM-3": 100}),
    ],
)  # fmt: skip
def test_a_bill_comes_to_what_it_says_and_loads_once(read_in, content, expected):
    for _twice in range(2):
        read_in("estimates", content, **BARE)
    assert works() == expected
    assert Plan.objects.count() == len(expected)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEAD + "2,Wall,m3,100,5000,50000\n", "100 × 5000 is 500000, not 50000"),
        (HEAD + WALL + "2,Walls in all,,,,500000\n", "give the unit LS"),
        (HEAD + WALL + "2,Less rebate,LS,,,5000\n", "no deductions"),
        ("Estimate of NM-3\n" + HEAD + WALL, "The row says NM-2, but the file is about NM-3"),
        ("Site no,Chainage,Work,Qty,Rate\n2,33+100,Wall,1,5\n", "NM-2 is at 26+700"),
        ("Site no,Work,Unit,Qty,Rate per kg\n2,Wall,m3,1,5\n", "the rate is per “kg”"),
    ],
)
def test_a_line_that_disagrees_with_itself_is_bad(read_in, content, cause):
    assert cause in read_in.refusal("estimates", content, **BARE)


@pytest.mark.parametrize(
    ("content", "answer", "expected"),
    [
        (HEAD + WALL + ",Total,,,,520000\n", {"totals": "ignore"}, {"NM-2": 500_000}),
        ("Site no,Work,Unit,Qty,Rate\n2,Grass,100 m2,850,120\n",
         {"amounts": "scaled"}, {"NM-2": 1020}),
        ("Site no,Work,Nos,Qty,Rate\n2,Spur,3,20,50\n", {"amounts": "plain"}, {"NM-2": 1000}),
        (ITEMS, {"numbers": "sites"}, {"NM-1": 20_000, "NM-2": 500_000}),
        ("S.N.,Work,Qty,Rate\n1,Wall,2,50\n3,Net,1,5\n",
         {"numbers": "sites"}, {"NM-1": 100, "NM-3": 5}),
        ("Site no,Work,Qty,Rate,Currency\n2,Wall,2,50,EUR\n",
         {"exchange_rate": "2"}, {"NM-2": 200}),
        ("Work,Qty,Rate\nWall,2,50\n", {"site": "nm-3"}, {"NM-3": 100}),
        ("All prices in US$\n" + HEAD + WALL, {"exchange_rate": "140"}, {"NM-2": 70_000_000}),
        ("10-boq.xlsx", {"hidden_rows": "skip"}, {"NM-2": 520_000}),
    ],
)  # fmt: skip
def test_a_doubt_is_asked(read_in, content, answer, expected):
    assert read_in.asks("estimates", content, **BARE) == list(answer)
    read_in("estimates", content, **BARE, **answer)
    assert works() == expected


def test_items_that_are_numbered_need_a_site(read_in):
    assert read_in.asks("estimates", ITEMS, **BARE, numbers="rows") == ["site"]
    read_in("estimates", ITEMS, **BARE, site="NM-27")
    assert works() == {"NM-27": 520_000}


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_hidden_row_counts_only_if_its_owner_says_so(read_in, save):
    rows = [["s_no", "work", "quantity", "unit_price"], [2, "Wall", 1, 10], [2, "Net", 1, 5]]
    content = save(rows, hidden=[3])
    assert read_in.asks("estimates", content) == ["hidden_rows"]
    for answer, total in [("skip", 10), ("read", 15)]:
        read_in("estimates", content, hidden_rows=answer)
        assert works() == {"NM-2": total}


def test_vat_on_top_of_the_prices_is_not_in_them(read_in):
    content = HEAD + WALL + ",VAT 13%,,,,65000\n"
    assert "comes on top" in read_in.refusal("estimates", content, prices_include="all")


def test_a_rate_book_keeps_its_year_its_units_and_its_rates(empty_road):
    rates = partial(empty_road, "rates", **BARE)
    head = ["S.N.", "Work", "Unit", "Rate", "Per"]
    old = text(
        [["District rates 2081/82"], head, ["", "Planting"], [1, "Turf", "m2", 900, "100 m2"]]
    )
    assert empty_road.asks("rates", old, **BARE) == ["fiscal_year"]
    rates(old, fiscal_year="2081")
    assert Rate.objects.values_list("fiscal_year", "unit").get() == (2081, "100 m2")
    other = text([head, [1, "Gabion", "m3", 6000]])
    assert "1 is “Turf” already" in empty_road.refusal("rates", other, **BARE)
