import errno
import logging
from datetime import timedelta

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.utils import timezone

from common.jobs import periodic
from common.jobs.models import StepRun
from config.operations import health, storage
from inspections.models import Photo
from inventory.sites import services as sites
from tests.builders import picture


def failing(error):
    def fail(*arguments, **options):
        raise error

    return fail


def test_a_stalled_sweep_fails_the_check_and_warns_managers(client, manager, engineer, monkeypatch):
    assert client.get("/health/").json()["sweep"] == "starting"
    periodic.sweep()
    monkeypatch.setattr(health, "STARTED_AT", timezone.now() - timedelta(days=1))
    assert client.get("/health/").json()["status"] == "ok"
    assert not health.alerts_for(manager)
    StepRun.objects.update(ran_at=timezone.now() - timedelta(hours=2))
    reply = client.get("/health/")
    assert (reply.status_code, reply.json()["sweep"]) == (503, "stalled")
    assert reply.json()["sweep_age_s"] // 3600 == 2
    assert "has not run for 2\xa0hours" in health.alerts_for(manager)[0].text
    assert not health.alerts_for(engineer)


def test_a_full_disk_is_named_and_leaves_no_file(
    api, inspector, draft, monkeypatch, settings, tmp_path
):
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr(storage, "flush", failing(OSError(errno.ENOSPC, "No space left")))
    sent = {"inspection": draft.uuid, "file": SimpleUploadedFile("a.jpg", picture())}
    reply = api(inspector).put(f"/api/v1/photos/{draft.uuid}/", sent, format="multipart")
    assert (reply.status_code, reply.json()["code"]) == (503, "disk_full")
    assert api(inspector).get("/health/").json()["storage"] == "full"
    assert not Photo.objects.exists()
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("message", "status", "code"),
    [
        ("database is locked", 503, "busy"),
        ("database or disk is full", 503, "disk_full"),
        ("no such column: a", 500, "server_error"),
    ],
)
def test_a_passing_fault_is_told_from_a_defect(
    api, engineer, road, monkeypatch, message, status, code
):
    monkeypatch.setattr(sites, "prepare_site", failing(OperationalError(message)))
    client = api(engineer)
    client.raise_request_exception = False
    reply = client.post("/api/v1/sites/", {"road": "TR", "from_m": 1})
    assert (reply.status_code, reply.json()["code"]) == (status, code)
    assert ("Retry-After" in reply) == (status == 503)


@pytest.mark.parametrize(
    "line",
    [
        "Internal Server Error: /set-up/s3cr3t-s3cr3t-s3cr3t/",
        "GET /password/MQ/s3cr3t-s3cr3t-s3cr3t/: locked",
        "Cannot connect to redis://:s3cr3t@redis:6379/0",
        "smtp+tls://name:s3cr3t@mail.example.org:587",
        "host=db password=s3cr3t",
        "Authorization: Token s3cr3ts3cr3ts3cr3t",
        "The key is s3cr3t-of-the-environment",
    ],
)
def test_the_log_file_holds_no_secret(line, monkeypatch):
    monkeypatch.setenv("SLOPEKEEPER_SECRET_KEY", "s3cr3t-of-the-environment")
    try:
        raise ValueError(line)
    except ValueError:
        logging.getLogger("django.request").exception("%s", line)
    log = (settings.DATA_DIR / "logs/slopekeeper.log").read_text()
    assert line[:10] in log
    assert "s3cr3t" not in log
