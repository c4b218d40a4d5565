"""Risk from a site's record: its three parts, seasons, overrides and hot spots."""

import csv
import io
from datetime import date, datetime
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from inventory.loading.undoing import undo
from inventory.models import FileImport, Road, Site
from inventory.sites.services import retire_site, save_site
from maintenance.incidents.services import incidents
from maintenance.models import Incident
from reports.risk import services
from tests.builders import exported
from tests.reports import by_hand

RECORD = """date,time,road,station,closed_hours,cost,incident_kind
2021-07-01,06:00,TR,3+000,6,40000,
2021-07-01,09:00,TR,3+020,6,,
2023-08-10,,TR,3+050,15,20000,
2023-08-11,,TR,3+000,100,,other
"""
# The first two overlap by 3 h, so the site closed the road for 9 + 15 = 24 h. The last is a crash.


def risks(*flags):
    names = ("annual_risk", "failure_risk", "closure_risk", "life_risk")
    rows = exported("priority", *flags)
    return {int(e["s_no"]): [e[name] and float(e[name]) for name in names] for e in rows}


def test_each_part_of_the_risk(load, add_site, road, engineer, api, pages):
    load("incidents", RECORD)
    Road.objects.update(aadt=7200)
    add_site(4, "medium", at=900)
    site = add_site(4, "medium", at=3000)  # Registered after its incidents.
    failure = 0.15 * (2_500_000 + 0.5 * 7200 * 1500)  # 11,85,000
    closures = (24 / 24 * 7200 * 1500 + 60_000) / 2  # 54,30,000 over 2021 and 2023.
    there = 7200 * 6 / (24 * 30_000)  # 0.06
    assert list(risks().items()) == [
        (
            2,
            pytest.approx(
                [failure + closures, failure, closures, (3 / 2 + 0.15) * there * 4 * 0.3]
            ),
        ),
        (1, pytest.approx([failure, failure, 0, 0.15 * there * 4 * 0.3])),
    ]
    client, address = api(engineer), f"/api/v1/sites/{site.code}/"
    found = client.get(f"{address}risk/").json()
    assert (found["seasons_on_record"], found["missing_seasons"][:2]) == (
        [2021, 2023],
        [2022, 2024],
    )
    page = pages(engineer).get(site.get_absolute_url()).text.replace("\xa0", " ")
    assert "(24 h ÷ 24 × 7,200 vehicles × Rs 1,500 + Rs 60,000 for clearing) ÷ 2" in page
    assert "Rs 66 lakh" in page
    totals = client.get("/api/v1/reports/priority/").json()["totals"]
    assert float(totals["annual_risk"]) == 2 * failure + closures

    for _twice in range(2):
        said = client.post("/api/v1/roads/TR/seasons/", {"season": 2022, "is_quiet": True})
    assert said.json()["on_record"] == [2021, 2022, 2023]
    assert risks()[2][2] == closures * 2 / 3
    for season in (2021, 2083):
        with pytest.raises(ValidationError, match=r"has an incident|to come"):
            services.set_quiet(engineer, road, season, is_quiet=True)
    load("incidents", "date,road,station\n2022-07-01,TR,2+000\n")  # It is still one season.
    assert risks()[2][2] == closures * 2 / 3

    own = {"chance": "0.3", "days_closed": "2", "restoration": "0", "first_season": 2023}
    assert "reason" in client.patch(f"{address}assumptions/", own).text
    assert client.patch(f"{address}assumptions/", own | {"reason": "New cut"}).status_code == 200
    assert risks()[2][1:3] == [0.3 * 2 * 7200 * 1500, 15 / 24 * 7200 * 1500 + 20_000]
    assert "own figures: New cut." in pages(engineer).get("/reports/priority/").text
    services.overrule(engineer, site, dict.fromkeys(own))
    assert risks()[2][1] == failure


def test_the_order_by_risk_to_life(load, add_site, viewer, api):
    add_site(5, "high", at=900), add_site(None, at=3000), add_site(None, at=1500)
    load("incidents", RECORD)
    assert list(risks()) == [1, 2, 3]
    by_life = risks("--sort=life")  # 1.5 falls a year against 0.4, and then the unknown.
    assert list(by_life) == [2, 1, 3]
    assert by_life[2][:3] == [780_000, "", 780_000]  # (1,000 × 1,500 + 60,000) ÷ 2, at least.
    assert by_life[3] == [""] * 4
    rows = api(viewer).get("/api/v1/reports/priority/?sort=life").json()["results"]
    assert [row["site"] for row in rows] == ["TR-2", "TR-1", "TR-3"]


def test_a_plans_benefit_ends_with_its_life(load, add_site, viewer, api):
    load("incidents", RECORD)
    effect = {"service_life_years": 5, "yearly_upkeep": 10_000, "closures_stopped_percent": 40}
    site = add_site(4, "high", 500_000, resulting_condition=3, **effect)
    annuity = (1 - 1.08**-5) / (1 - 1 / 1.08)
    failures = by_hand.benefit(4, "high", after=3, years=5)
    found = api(viewer).get(f"/api/v1/plans/{site.plan.uuid}/worth/").json()
    assert {key: float(value) for key, value in found.items()} == pytest.approx(
        {
            "years": 5,
            "whole_life_cost": 500_000 + 10_000 * annuity,
            "yearly_cost": 500_000 / annuity + 10_000,
            "risk_removed": (0.15 - 0.04) * 14_500_000 + 0.4 * 780_000,
            "benefit": failures + (0.4 * 780_000 - 10_000) * annuity,
        },
        abs=0.011,
    )
    totals = api(viewer).get("/api/v1/reports/priority/").json()["totals"]
    assert totals["benefit"] == exported("priority")[0]["benefit"] == found["benefit"]
    services.overrule(None, site, {"chance": Decimal("0.075"), "reason": "Half as likely"})
    halved = failures / 2 + (0.4 * 780_000 - 10_000) * annuity
    assert float(exported("priority")[0]["benefit"]) == pytest.approx(halved, abs=0.011)


def test_incidents_follow_the_sites(load, road, manager):
    def report(station_m, **facts):
        return incidents.report(manager, Incident(road=road, station_m=station_m, **facts))

    def sites():
        return list(Incident.objects.order_by("pk").values_list("site__s_no", flat=True))

    report(1000), report(1090, date=date(2021, 7, 1)), report(1000, kind="other")
    load("sites", "road,s_no,from\nTR,1,1+000\n")
    assert sites() == [1, 1, None]
    undo(manager, FileImport.objects.get())
    assert (sites(), Site.objects.count()) == ([None] * 3, 0)

    first = save_site(None, Site(road=road, from_m=1000))
    report(1095, site=first)
    nearer = save_site(None, Site(road=road, from_m=1100))
    assert sites() == [1, 2, None, 1]  # What a person named stays.
    retire_site(None, nearer, "Twice")
    assert sites() == [1, 1, None, 1]
    incidents.save_incident(manager, Incident.objects.earliest("pk"), {"site": None})
    save_site(None, first, {"from_m": 2000, "until_m": 2000})
    assert sites() == [None, None, None, 1]
    save_site(None, first, {"from_m": 1000, "until_m": 1000})
    assert sites() == [None, 1, None, 1]


def test_a_hot_spot_is_a_run_and_one_click_registers_it(load, road, inspector, pages):
    site = save_site(None, Site(road=road, from_m=500))
    stations = [2000, 2250, 2500, 2751, 3100, 3200, *[site.from_m] * 4]
    rows = "".join(f"2021-07-{day:02},TR,{at} m,2\n" for day, at in enumerate(stations, 1))
    load("incidents", "date,road,station,closed_hours\n" + rows)
    known, new = exported("hotspots")
    assert (known["incidents"], known["site"]) == ("4", site.code)
    assert list(new.items()) == [
        *[("road", "TR"), ("from", "2+000"), ("until", "2+500")],
        *[("incidents", "3"), ("hours_closed", "6.00"), ("site", "")],
    ]
    client = pages(inspector)
    assert [e.from_m for e in client.get("/reports/hotspots/").context["spots"]] == [2000, 500]
    assert client.get("/").text.count("2+000 – 2+500: 3 incidents") == 2
    for _twice in range(2):
        client.post("/roads/TR/hotspots/2000/")
    made = Site.objects.exclude(pk=site.pk).get()
    assert (made.from_m, made.until_m, made.incidents.count()) == (2000, 2500, 3)
    assert exported("hotspots")[1]["site"] == made.code


def test_the_highways_own_closures(office, load, real_data, engineer, api):
    line = (real_data / "nh44_narayanghat_mugling_thinned.geojson").read_bytes()
    load("road", line, "--code=NH44", "--name=Narayanghat–Mugling")
    closures = (real_data / "dor_closures_narayanghat_mugling.csv").read_text()
    load("incidents", closures, "--skip-bad-rows")
    client = api(engineer)
    found = client.get("/api/v1/roads/NH44/hotspots/").json()
    spots = {each["name"]: (each["from_m"], each["incidents"]) for each in found["hot_spots"]}
    named = [spots[name] for name in ("Tuin Khola", "Namsi Khola", "Simaltal")]
    assert named == [(33_800, 21), (32_000, 15), (24_650, 10)]
    assert [row["from"] for row in exported("hotspots")][:2] == ["33+800", "32+000"]
    seasons = client.get("/api/v1/roads/NH44/seasons/").json()
    assert (seasons["on_record"], seasons["missing"][:2]) == ([2023, 2026], [2024, 2025])
    # Of the file's 73 rows of 2026, 33 lie within 250 m of one of 2023. Five are not loaded: a
    # twin at Tuin Khola, which is among the 33, and two crashes, a tree and one with bad times.
    # Around the stations of 2023 lie 500 + 500 + 800 + 500 + 500 + 1,000 + 900 + 1,500 + 700 m.
    expected = {"hits": 33 - 1, "later": 73 - 5, "length_m": 6900, "road_percent": 19}
    assert found["self_test"]["places"] == expected

    code = client.post("/api/v1/roads/NH44/hotspots/", {"station_m": 33_900}).json()["code"]
    assert Site.objects.get().name == "Tuin Khola"
    minutes = set()
    for row in csv.DictReader(io.StringIO(closures)):
        if "Tuin" in row["location"].title() or row["chainage"].strip() in ("33+800", "34+000"):
            start, end = (
                datetime.fromisoformat(row[f"date_roadblock_{e}"]) for e in ("start", "end")
            )
            minutes.update(range(int(start.timestamp()) // 60, int(end.timestamp()) // 60))
    risk = client.get(f"/api/v1/sites/{code}/risk/").json()
    traffic = Road.objects.get().aadt or 1000
    assert float(risk["closure_risk"]) == pytest.approx(
        len(minutes) / 1440 * traffic * 1500 / 2, rel=2e-4
    )
