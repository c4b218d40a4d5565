"""Large loads, long lists of errors, dense centre lines and the audit log's download."""

import csv
import gzip
import io
import json
from dataclasses import replace

import numpy as np
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.geodesy import Position
from common.jobs.models import Job
from common.tables.questions import Answers
from inspections.models import Gauge
from inventory.loading import kinds, running
from inventory.models import Road
from inventory.people import audit_download
from inventory.roads import alignment, tracing


def test_bad_rows_are_listed_up_to_a_limit_and_counted(gauge, api, engineer, monkeypatch):
    rows = [f"X{n // 28},2020-01-{n % 28 + 1:02},1" for n in range(56)]
    content = "\n".join(["gauge,date,rain_mm", *rows]).encode()
    lines = running.load_file(None, kinds.loadable()["rainfall"], content, "a", {}).bad_row_lines()
    assert [sum(name in line for line in lines) for name in ("X0", "X1")] == [20, 20]
    assert lines[-1].startswith("More bad rows: 16.")
    monkeypatch.setattr(kinds, "MOST_LISTED", 7)
    file = {"file": SimpleUploadedFile("a.csv", content)}
    body = api(engineer).post("/api/v1/loads/rainfall/", file, format="multipart").json()
    assert (len(body["bad_rows"]), body["bad_row_count"]) == (7, 56)


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("rainfall", "gauge,date,rain_mm\n{gauge},2020-01-01,4"),
        ("readings", "road,s_no,point,date,value\n{road},{s_no},C1,2020-01-01,4"),
        ("sites", "road,s_no,from\n{road},77,0+100"),
    ],
)
def test_a_sheet_that_arrives_during_a_check_does_not_have_it_done_again_under_the_lock(
    name, table, gauge, crack, site, send_visit
):
    kind, checks = kinds.loadable()[name], []

    def check(load):
        checks.append(kind.load(load))
        send_visit()
        return checks[-1]

    content = table.format(gauge=gauge.code, road=site.road.code, s_no=site.s_no).encode()
    assert running.load_file(None, replace(kind, load=check), content, "a.csv", {}).is_saved
    assert len(checks) == 1


def test_a_change_to_what_a_load_rests_on_has_it_checked_again(gauge):
    kind, checks = kinds.loadable()["rainfall"], []

    def check(load):
        checks.append(kind.load(load))
        Gauge.objects.get().save()
        return checks[-1]

    content = f"gauge,date,rain_mm\n{gauge.code},2020-01-01,4".encode()
    running.load_file(None, replace(kind, load=check), content, "a.csv", {})
    assert len(checks) == 2


def winding(count):
    """About 12 km, with a bend in every 500 m."""
    share = np.linspace(0, 1, count)
    return np.column_stack([84.4 + 0.001 * np.sin(63 * share), 27.7 + 0.1 * share]).tolist()


def test_a_dense_line_is_thinned_with_a_note_and_one_of_too_many_bends_is_refused(monkeypatch):
    line, answers = winding(4000), Answers()
    monkeypatch.setattr(tracing, "MOST_POINTS", 1000)
    kept = tracing.trace([line], answers).line
    assert len(kept) <= 1000
    assert "4000 points were thinned" in answers.notes[-1]
    lengths = [alignment.Alignment(each, 0).length_m for each in (kept, line)]
    assert lengths[0] == pytest.approx(lengths[1], abs=1)
    monkeypatch.setattr(tracing, "MOST_POINTS", 20)
    with pytest.raises(ValidationError, match="more than 20 bends"):
        tracing.trace([line], Answers())


def test_a_dense_line_that_is_stored_gives_a_small_pack_with_true_stations(road, api, inspector):
    Road.objects.update(centre_line=winding(25_000))
    road = Road.objects.get()
    reply = api(inspector).get(f"/api/v1/field/pack/?road={road.code}", HTTP_ACCEPT_ENCODING="gzip")
    assert len(reply.content) < 10_000
    line = np.array(json.loads(gzip.decompress(reply.content))["roads"][0]["line"])
    for longitude, latitude, station in ((line[1:] + line[:-1]) / 2)[::10]:
        found = road.alignment.locate(Position(latitude, longitude))
        assert found.offset_m <= 0.52  # The tolerance, and the rounding to 7 decimals.
        assert found.station_m == pytest.approx(station, abs=1)


def test_a_long_audit_log_is_the_same_file_from_a_job(site, pages, manager, run_jobs, monkeypatch):
    client, address = pages(manager), reverse("audit-log", args=[site.office.pk]) + "?export=csv"
    at_once = client.get(address).content
    assert site.code in {row["what"] for row in csv.DictReader(io.StringIO(at_once.decode()))}
    monkeypatch.setattr(audit_download, "MOST_AT_ONCE", 1)
    assert client.get(address).url == Job.objects.get().get_absolute_url()
    run_jobs()
    assert Job.objects.get().file.read() == at_once
