"""The import page, the log, and the same over the API."""

import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from inventory.loading import staging
from inventory.loading.kinds import loadable
from inventory.models import FileImport, Site

ODD = "Road;S.N.;Place;Hazard\nTR;5;1,5;Dhunga\nTR;6;99;Rockfall\n"


@pytest.fixture
def client(pages, manager, road):
    return pages(manager)


@pytest.fixture
def upload(client):
    def send(content, kind="sites", **options):
        file = SimpleUploadedFile("old.csv", content.encode())
        assert (
            client.post(reverse("load", args=[kind]), {"file": file, **options}).status_code == 302
        )
        return FileImport.objects.first()

    return send


def press(client, record, **fields):
    """Send the page's form as a browser would, with `fields` changed."""
    form = client.get(record.get_absolute_url()).context["form"]
    shown = {field.name: field.value() for field in form if field.value() not in (None, False)}
    reply = client.post(record.get_absolute_url(), shown | fields, follow=True)
    record.refresh_from_db()
    return reply


def corrected(client, record):
    press(client, record, heading_2="from", word_0="rockfall")
    assert "in km or in m?" in client.get(record.get_absolute_url()).text
    press(client, record, station_unit="km")
    return record


def test_a_file_is_corrected_previewed_and_then_accepted(client, upload):
    record = corrected(client, upload(ODD))
    assert record.findings["report"]["counts"] == {"new": 1, "changed": 0, "unchanged": 0, "bad": 1}
    assert [point["outcome"] for point in record.findings["report"]["points"]] == ["new"]
    assert not Site.objects.exists()
    press(client, record, accept="")
    assert Site.objects.values_list("code", "from_m", "hazards").get() == (
        "TR-5",
        1500,
        ["rockfall"],
    )
    assert (record.state, record.summary) == ("saved", "1 new, 0 changed, 0 unchanged, 1 bad.")
    assert not record.upload
    assert "loaded already" in press(client, record, accept="").text


def test_a_change_made_with_accept_is_previewed_and_not_saved(client, upload):
    record = corrected(client, upload(ODD))
    assert "look at the preview again" in press(client, record, station_unit="m", accept="").text
    assert not Site.objects.exists()


def test_answers_are_remembered_for_the_next_file_like_it(client, upload):
    press(client, corrected(client, upload(ODD)), accept="")
    again = upload("Road;S.N.;Place;Hazard\nTR;7;2,5;Dhunga\n")
    assert again.findings["report"]["rows"][0]["cells"]["from"] == "2+500"
    assert "As you answered last time" in client.get(again.get_absolute_url()).text
    assert upload("Road;S.N.;Place\nTR;7;2,5\n").findings["report"] is None


def test_the_page_of_files_offers_loads_by_role_and_exports_to_all(client, pages, viewer):
    assert 'href="/files/load/sites/"' in client.get("/files/").text
    seen = pages(viewer).get("/files/").text
    assert "/files/load/" not in seen
    assert "/files/export/sites/?extension=gpkg" in seen


def test_pasted_cells_are_read(client):
    client.post(reverse("load", args=["sites"]), {"pasted": "road\ts_no\tfrom\r\nTR\t1\t1+000"})
    press(client, FileImport.objects.get(), accept="")
    assert Site.objects.get().code == "TR-1"


def test_a_refused_file_says_why_and_can_be_discarded(client, upload):
    record = upload("a,b\n1,2\n")
    assert "lacks s_no" in client.get(record.get_absolute_url()).text
    client.post(reverse("discard-import", args=[record.uuid]))
    assert not FileImport.objects.exists()


def test_bad_rows_download_with_their_reasons_and_load_once_mended(client, upload, load):
    record = upload("Road,S.N.,Chainage,Remarks\nTR,1,1+000,\nTR,2,99+000,=1+1\n")
    content = client.get(reverse("import-bad-rows", args=[record.uuid])).content
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    number, cause, *typed = (cell.value for cell in workbook.active[2])
    assert (number, typed) == (3, ["TR", 2, "99+000", "=1+1"])
    assert "past the end" in cause
    workbook.active["E2"] = "9+000"
    workbook.save(mended := io.BytesIO())
    load("sites", mended.getvalue())
    assert Site.objects.values_list("code", "description").get() == ("TR-2", "=1+1")


def test_a_long_file_is_read_by_a_job(client, upload, run_jobs, monkeypatch):
    monkeypatch.setattr(staging, "LARGEST_AT_ONCE", 10)
    record = upload("road,s_no,from\nTR,1,1+000\n")
    assert not record.findings
    run_jobs()
    press(client, record, accept="")
    assert not Site.objects.exists()
    run_jobs()
    assert Site.objects.count() == 1


def test_every_template_is_understood_by_its_kind(client, load, capsys):
    for kind in (kind for kind in loadable().values() if kind.columns):
        content = client.get(reverse("template", args=[kind.name])).content
        headings = next(openpyxl.load_workbook(io.BytesIO(content)).active.values)
        assert list(headings) == [column.name for column in kind.columns if not column.is_extra]
    load("sites", client.get(reverse("template", args=["sites"])).content)
    assert "0 new, 0 changed, 0 unchanged, 0 bad" in capsys.readouterr().out


def test_the_api_asks_loads_and_undoes(api, manager, road):
    def send(**fields):
        file = SimpleUploadedFile("a.csv", b"road,s_no,Place\nTR,1,2\n")
        data = {"file": file, "column": ["Place=from"], **fields}
        return api(manager).post("/api/v1/loads/sites/", data, format="multipart")

    asked = send()
    assert (asked.status_code, asked.json()["questions"][0]["field"]) == (400, "station_unit")
    uuid = send(station_unit="km").json()["import"]
    assert Site.objects.get().from_m == 2000
    assert api(manager).post(f"/api/v1/imports/{uuid}/undo/").json()["state"] == "undone"
    assert api(manager).post(f"/api/v1/imports/{uuid}/undo/").status_code == 409
    assert not Site.objects.exists()
