"""Sites, visits, incidents and readings: what their headings and neighbours say about a cell."""

from datetime import date, time
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from common.tables import workbooks
from common.tables.fonts import is_preeti
from inspections.models import Inspection
from inventory.models import Site
from maintenance.models import Incident, Point, Reading
from maintenance.monitoring.services import save_point
from tests.spreadsheets import xlsx

VISITS = "S.N.,Chainage,Date,Item,Condition\n"


def visited():
    return sorted(Inspection.objects.values_list("site__s_no", flat=True))


@pytest.mark.parametrize(
    ("stations", "sites"), [(["33.1 km", "26+720"], [2, 27]), (["2+460", "26+720"], [1, 2])]
)
def test_a_visit_goes_to_the_site_at_its_chainage(read_in, stations, sites):
    rows = (f"{n},{station},2026-07-05,slope,3\n" for n, station in enumerate(stations, 1))
    read_in("inspections", VISITS + "".join(rows))
    assert visited() == sites


def test_a_row_number_gives_way_to_a_site_number(read_in):
    read_in("inspections", "S.No,Site no,Date,Item,Condition\n1,27,2026-07-05,slope,3\n")
    assert visited() == [27]


def test_a_visit_at_no_site_is_bad(read_in):
    assert "not at “9+000”" in read_in.refusal(
        "inspections", VISITS + "1,9+000,2026-07-05,slope,3\n"
    )


def test_a_second_register_that_counts_from_1_moves_no_site(read_in):
    content = "S.N.,Chainage,Side\n1,5+000,L\n2,27+050,L\n"
    assert read_in.asks("sites", content) == ["numbers"]
    for _twice in range(2):
        read_in("sites", content, numbers="rows")
    stations = dict(Site.objects.values_list("s_no", "from_m"))
    assert stations == {1: 2459, 2: 26700, 3: 27050, 27: 33100, 28: 5000}


@pytest.mark.parametrize(
    "content",
    [
        "09-visits.csv",
        "s_no,Date (UTC),item,condition\n2,2026-07-05 23:50,slope,3\n",
        "s_no,date,item,condition\n2,2026-07-06 24:00,slope,3\n",
        "start,end,g/Site no,g/Item,g/Condition,_id\n2026-07-06T07:00+05:45,,2,slope,fair,9\n",
    ],
)
def test_a_visit_is_on_the_offices_day(read_in, content):
    read_in("inspections", content)
    assert Inspection.objects.get().date == date(2026, 7, 6)


def test_a_volume_is_converted_and_foreign_money_is_asked_about(empty_road):
    assert empty_road.asks("incidents", "08-slides.csv") == ["exchange_rate"]
    empty_road("incidents", "08-slides.csv", exchange_rate="140")
    assert Incident.objects.values_list("volume_m3", "cost").get() == (Decimal("99.1"), 168_000)


@pytest.mark.parametrize(
    ("title", "heading", "cell", "field", "expected"),
    [
        ("", "Volume (cu.m)", "12", "volume_m3", 12),
        ("", "Volume", "1000 cft", "volume_m3", Decimal("28.3")),
        ("Volumes in cubic feet", "Volume", "1000", "volume_m3", Decimal("28.3")),
        ("(Rs. in thousands)", "Cost (Rs)", "12", "cost", 12_000),
        ("रकम रु. लाखमा", "Cost", "2", "cost", 200_000),
        ("Budget Rs 50 lakh", "Cost", "2", "cost", 2),
        ("", "Cost", "NRs. 550/-", "cost", 550),
        ("", "Volume,Unit", "1000,cft", "volume_m3", Decimal("28.3")),
        ("Cleared in days", "Hours closed", "45 min", "closed_hours", Decimal("0.75")),
        ("Cleared in days", "Hours closed", "2", "closed_hours", 2),
        ("", "Hours closed", "3 hr 30", "closed_hours", Decimal("3.5")),
        ("", "Hours closed", "1 day 6 hours", "closed_hours", 30),
        ("", "Time (UTC)", "10:00", "time", time(15, 45)),
        ("", "Time", "24:00", "time", time(23, 59, 59)),
    ],
)
def test_a_unit_counts_wherever_it_stands(empty_road, title, heading, cell, field, expected):
    empty_road("incidents", f"{title}\nDate,Chainage,{heading}\n2026-07-05,26+700,{cell}\n")
    assert getattr(Incident.objects.get(), field) == expected


@pytest.mark.parametrize(
    ("heading", "cell", "question"),
    [
        ("Cost", "$12", "exchange_rate"),
        ("Cost", "INR 1200", "exchange_rate"),
        ("Cost (Indian rupees)", "12", "exchange_rate"),
        ("Volume (truck loads)", "12", "volume_unit"),
        ("Cost", "5\nTotal,,7", "totals"),
    ],
)
def test_an_incident_in_doubt_is_asked_about(empty_road, heading, cell, question):
    content = f"Date,Chainage,{heading}\n2026-07-05,26+700,{cell}\n"
    assert empty_road.asks("incidents", content) == [question]


def test_hours_that_a_workbook_stores_as_times(empty_road):
    empty_road("incidents", "19-slides.xlsx")
    assert sorted(Incident.objects.values_list("closed_hours", flat=True)) == [Decimal("5.5"), 30]


def test_a_reading_takes_its_site_and_unit_from_the_title(read_in):
    save_point(None, Point(site=Site.objects.get(s_no=27), name="C1", measure="crack-width"))
    read_in(
        "readings",
        "Cracks of NM-27 in cm\nS.N.,Point,Date,Time,Reading\n1,C1,2026-07-05,24:00,2\n",
    )
    found = Reading.objects.values_list("value", "unit", "date", "time").get()
    assert found == (2, "cm", date(2026, 7, 5), time(23, 59, 59))
    mixed = "Site,Point,Date,Reading (cm),Unit\n27,C1,2026-07-06,2,mm\n"
    assert "“mm” here, but “cm” in the heading" in read_in.refusal("readings", mixed)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("15-sites.csv", {"offset_m": Decimal("9.14")}),
        ("Distances in feet\nS.No,Chainage,Distance\n1,26+700,30\n", {"offset_m": Decimal("9.14")}),
        ("20-sites.xlsx", {"latitude": 27.81515, "offset_m": Decimal("8.5")}),
        ("16-kobo.csv", {"s_no": 1, "from_m": 26700, "hazards": ["landslide", "rockfall"]}),
        ("Site no,Location,Hazard\n1,27.81515 84.50851 310.5 4.0,Debris flow Rockfall\n",
         {"from_m": 26700, "hazards": ["rockfall", "debris-flow"]}),
        ("g-site_no,g-gps-Latitude,g-gps-Longitude,KEY,ReviewState\n"
         "1,27.81515,84.50851,uuid:a,\n2,27.8,84.50851,uuid:b,rejected\n",
         {"s_no": 1, "from_m": 26700}),
    ],
)  # fmt: skip
def test_an_ordinary_register_loads(empty_road, content, expected):
    empty_road("sites", content)
    assert Site.objects.values(*expected).get() == expected


def test_preeti_is_named(empty_road):
    assert "Preeti font" in empty_road.refusal("sites", "21-sites.xlsx")
    assert "Preeti font" in empty_road.refusal("sites", "qm=;+=,r]g]h\n1,26+700\n")
    assert "Preeti font" in empty_road.refusal("sites", "s_no,from,hazard\n1,26+700,klx/f]\n")
    empty_road("sites", "21-sites.xlsx", preeti="skip")
    assert Site.objects.get().description == ""


@pytest.mark.parametrize(
    "text", ["Wall [old]", "a) toe; b) crest", "left|right", "{x}", "पहिरो [क]"]
)
def test_other_text_is_no_preeti(text):
    assert not is_preeti(text)


@pytest.mark.parametrize("rows", [0, 400])
def test_one_byte_of_windows_1252_in_nepali_is_refused(empty_road, rows):
    english = "".join(f"{n + 2},1+{n:03d},The wall has a crack\n" for n in range(rows))
    content = f"s_no,from,description\n{english}1,26+700,पहिरो गएको 45".encode() + b"\xb0\n"
    assert "mixes encodings" in empty_road.refusal("sites", content)


def test_a_preview_shows_zero_as_0_and_says_that_a_site_is_retired(read_in):
    Site.objects.filter(s_no=2).update(retired_on=date(2026, 1, 1))
    report = read_in("sites", "s_no,offset_m\n2,0\n", dry_run=True)
    assert report.rows[0].cells["offset_m"] == "0"
    assert any("NM-2 is retired" in note for note in report.notes)


def test_only_a_damaged_workbook_is_called_so_and_it_is_logged(monkeypatch, caplog):
    with pytest.raises(ValidationError, match="damaged"):
        workbooks.read_workbook(b"\xd0\xcf\x11\xe0" + bytes(600))
    assert "could not be read" in caplog.text
    monkeypatch.setattr(workbooks, "cell_text", lambda cell: {}[cell])
    with pytest.raises(KeyError):
        workbooks.read_workbook(xlsx([["a"]]))
