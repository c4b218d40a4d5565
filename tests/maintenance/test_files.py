import io
import re
from datetime import date, time
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from openpyxl import Workbook

from inspections.models import Notice, Task
from inventory.loading import undoing
from inventory.models import FileImport
from maintenance.incidents.services import incidents
from maintenance.models import Incident, Point, Reading
from tests.builders import exported

HEAD = "date,road,station,hazard,closed_hours,description\n"


def run(*arguments):
    output = io.StringIO()
    call_command(*arguments, stdout=output, stderr=output)
    return output.getvalue()


def test_nasas_catalogue_is_read_as_it_is(highway, real_data):
    command = ("load", "incidents", real_data / "nasa_glc_nepal.csv", "--skip-bad-rows")
    said = run(*command)
    assert "16 new, 0 changed, 0 unchanged, 533 bad" in said
    assert len(re.findall(r"is [\d.]+ k?m from NM", said)) == 533
    # Event 10883: the date's own clock says 13:16, and the time column 1:00.
    event = Incident.objects.get(date=date(2017, 6, 23))
    assert (event.time, event.deaths, event.injured) == (time(1), 4, 1)
    assert "0 new, 0 changed, 16 unchanged" in run(*command)
    assert Incident.history.count() == 16
    assert not Incident.objects.blocking_now()


def test_what_is_exported_loads_unchanged_and_into_an_empty_office(incident, load, tmp_path):
    load("incidents", HEAD + "2025-07-09,TR,4+100,rockfall,2.5,=1+1 पहिरो\n")
    rows = exported("incidents")
    assert (rows[0]["station"], rows[0]["closed_hours"]) == ("4+100", "2.50")
    assert rows[0]["description"] == "'=1+1 पहिरो"
    for extension in ("csv", "xlsx", "geojson"):
        file = tmp_path / f"out.{extension}"
        run("export", "incidents", "--out", file)
        assert "0 new, 0 changed, 2 unchanged, 0 bad" in run("load", "incidents", file)
    Incident.objects.all().delete()
    run("load", "incidents", tmp_path / "out.xlsx")
    assert exported("incidents") == rows


def test_a_load_corrects_its_own_rows_and_spares_the_offices_corrections(road, load, engineer):
    load("incidents", HEAD + "2025-07-09,TR,4+100,rockfall,2,A\n2025-07-09,TR,4+100,rockfall,3,B\n")
    text = HEAD + "2025-07-09,TR,4+100,rockfall,5,A2\n2025-07-09,TR,4+100,rockfall,3,B\n"
    load("incidents", text)
    assert set(Incident.objects.values_list("description", "closed_hours")) == {("A2", 5), ("B", 3)}
    moved = Incident.objects.get(description="B")
    incidents.save_incident(engineer, moved, {"station_m": 4300})
    load("incidents", text)
    assert sorted(Incident.objects.values_list("station_m", flat=True)) == [4100, 4300]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + "2025-07-09,TR,40+000,,,\n", "station: 40\\+000 is past the end"),
        (HEAD + "2025-07-09,TR,4+000,flood,,\n", "flood"),
        (HEAD + "2025-07-09,TR,4+000,,-2,\n", "closed_hours"),
        (HEAD + "2025-07-09,TR,4+000,,,\n" * 2, "also in row 2"),
        ("date,time,road,station\n2025-07-09,25:00,TR,4+000\n", "not a time"),
        ("date,road,station,lat,lon\n2025-07-09,TR,0+100,27.79,84.5\n", "One of them is wrong"),
        ("date,road\n2025-07-09,TR\n", "needs the column station"),
    ],
)
def test_bad_incidents_are_refused_with_their_cause(road, load, capsys, text, cause):
    with pytest.raises(CommandError) as refusal:
        load("incidents", text)
    assert re.search(cause, str(refusal.value) + "".join(capsys.readouterr()))
    assert not Incident.objects.exists()


def test_a_workbook_with_times_and_days_closed(road, load):
    book, file = Workbook(), io.BytesIO()
    book.active.append(["Date", "Time", "Chainage", "Road closed for (days)", "Cost (Rs lakh)"])
    book.active.append([date(2025, 7, 9), time(15, 5), "4+100", 1.5, 2.5])
    book.active.append([date(2025, 7, 10), "3 pm", "4+100", None, None])
    book.save(file)
    load("incidents", file.getvalue(), "--road=TR")
    found = Incident.objects.reverse().values_list("time", "closed_hours", "cost")
    assert list(found) == [(time(15, 5), 36, 250_000), (time(15), None, None)]


def test_only_a_recent_loaded_incident_opens_a_task_and_an_undo_takes_it_back(site, load, manager):
    load("incidents", HEAD + "2020-07-09,TR,2+000,,,\n")
    assert not Task.objects.filter(reason="incident")
    assert not Notice.objects.filter(key__startswith="incident")
    load("incidents", HEAD + f"{site.office.regional.today()},TR,2+000,,,\n")
    assert Task.objects.open().filter(reason="incident").count() == 1
    undoing.undo(manager, FileImport.objects.order_by("pk").last())
    assert (Incident.objects.count(), Task.objects.filter(reason="incident").count()) == (1, 0)


def test_readings_from_a_table_in_any_order_with_the_headings_unit(crack, load, tmp_path, manager):
    text = "site,point,date,Reading (cm),new gauge\n"
    text += "TR-1,c1,2026-03-01,0.1,yes\nTR-1,C1,2026-01-01,1.2,\nTR-1,C1,2026-04-01,0.3,\n"
    load("readings", text)
    assert [each.total for each in crack.readings.all()] == [12, 12, 14]
    load("readings", text)
    run("export", "readings", "--out", tmp_path / "readings.xlsx")
    assert "3 unchanged" in run("load", "readings", tmp_path / "readings.xlsx")
    undoing.undo(manager, FileImport.objects.order_by("pk").first())
    assert (Reading.objects.count(), Point.objects.get().latest) == (0, None)


def test_a_slip_in_a_table_is_a_bad_row_until_confirmed(crack, load, tmp_path):
    rows = ["2026-01-01,1.2,", "2026-02-01,13,", "2026-03-01,1.4,"]
    file = tmp_path / "readings.csv"
    file.write_text("site,point,date,value,confirmed\n" + "".join(f"TR-1,C1,{r}\n" for r in rows))
    said = run("load", "readings", file, "--skip-bad-rows")
    assert "2 new" in said
    assert "Row 3, value: 13 mm is far from the last reading" in said
    load("readings", file.read_text().replace("13,", "13,yes"))
    assert crack.readings.get(date=date(2026, 2, 1)).value == Decimal(13)
