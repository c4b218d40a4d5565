"""The product's own processes: `start` by itself, and workers and beat on a real Redis."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode, urlsplit
from urllib.request import ProxyHandler, Request, build_opener
from uuid import uuid4

import pytest
from celery import Celery
from django.db import connection

from common.jobs import periodic
from common.jobs.models import Job
from inspections.models import Task
from inspections.weather.services import feeds, rain

ROOT = Path(__file__).parents[2]
# `start`, with a sweep each second in place of each minute.
START = "import config.celery as c, config.cli as cli; c.SWEEP_EVERY_S = 1; cli.main()"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition):
    for _try in range(1200):
        if found := condition():
            return found
        time.sleep(0.1)
    raise AssertionError("It never happened")


@pytest.fixture
def launch(transactional_db, tmp_path, settings, service, smtp):
    """`launch(*command)` starts a process on the test's database, feed service and mail server."""
    name, processes = connection.settings_dict["NAME"], []
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "PYTHONPATH": str(ROOT),
        "SLOPEKEEPER_DATA_DIR": str(tmp_path),
        "SLOPEKEEPER_SECRET_KEY": settings.SECRET_KEY,
        "SLOPEKEEPER_BIPAD_URL": service.url,
        "SLOPEKEEPER_USGS_URL": service.url,
        "SLOPEKEEPER_OPEN_METEO_URL": service.url,
        "EMAIL_URL": f"smtp://127.0.0.1:{settings.EMAIL_PORT}",
        "REDIS_URL": "",
    }
    if connection.vendor == "sqlite":
        (tmp_path / "slopekeeper.sqlite3").symlink_to(name)
    else:
        environment["DATABASE_URL"] = (
            urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
        )

    def start(*command, **more):
        processes.append(subprocess.Popen(command, env=environment | more, cwd=tmp_path))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


def wait_for_another_sweep():
    last = periodic.last_sweep()
    wait_for(lambda: periodic.last_sweep() != last)


def test_start_runs_the_schedule_and_loses_nothing_when_it_is_killed(
    launch, site, bare_site, gauge, inspector, pages, service, smtp, tmp_path
):
    # 18.6 km from TR-1, and 21.6 km from TR-2.
    rain.save_gauge(None, gauge, {"latitude": 27.55})
    inspector.email = "inspector@example.org"
    inspector.save()
    feeds.switch(None, site.office, "usgs", is_on=True)
    service.may_answer.clear()  # So the feed's job holds its worker.
    port, token = free_port(), "t" * 32
    command = [sys.executable, "-c", START, "start", f"--port={port}"]
    cookie = f"csrftoken={token}; sessionid={pages(inspector).cookies['sessionid'].value}"

    def send(method, path, body, content_type):
        headers = {"Cookie": cookie, "X-CSRFToken": token, "Content-Type": content_type}
        request = Request(f"http://127.0.0.1:{port}{path}", body.encode(), headers, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=60) as reply:
            return reply.read().decode()

    def storm_mail():
        return [each for each in smtp.messages if each["Subject"].startswith("Heavy rain")]

    server = launch(*command)
    wait_for(lambda: service.queries)
    form = urlencode({f"gauge-{gauge.pk}": "210"})
    send("POST", f"/offices/{site.office.pk}/rain/", form, "application/x-www-form-urlencoded")
    task = Task.objects.get(reason="rain")
    assert task.site == site
    wait_for(storm_mail)
    wait_for_another_sweep()
    assert Job.objects.get(kind="feed").state == "running"

    server.kill()
    server.wait()
    service.may_answer.set()
    server = launch(*command)
    job = wait_for(lambda: Job.objects.filter(kind="feed", state="done").first())
    assert job.attempts == 2
    wait_for_another_sweep()
    assert len(storm_mail()) == 1

    visit = {"site": "TR-1", "date": str(site.office.regional.today()), "status": "submitted"}
    visit["parts"] = [{"part": "gabion-wall", "condition": 2}]
    send("PUT", f"/api/v1/inspections/{uuid4()}/", json.dumps(visit), "application/json")
    task.refresh_from_db()
    assert task.status == "done"
    server.terminate()
    assert server.wait(60) == 0
    assert not list(tmp_path.glob("celerybeat*"))


@pytest.mark.skipif(not shutil.which("redis-server"), reason="redis-server is not installed")
def test_with_redis_beat_and_workers_are_ordinary_processes(launch, site, service, tmp_path):
    port = free_port()
    url = f"redis://127.0.0.1:{port}/0"
    launch("redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "")
    feeds.switch(None, site.office, "usgs", is_on=True)
    service.may_answer.clear()
    celery = [sys.executable, "-m", "celery", "-A", "config"]
    workers = [
        launch(
            *celery,
            "worker",
            "-Q",
            queue,
            "-n",
            queue,
            "-c",
            "1",
            "--without-mingle",
            REDIS_URL=url,
        )
        for queue in ("schedule", "jobs")
    ]
    try:
        launch(*celery, "beat", REDIS_URL=url)
        wait_for(lambda: service.queries and periodic.last_sweep())
        assert Task.objects.get().site == site
        job, last = Job.objects.get(kind="feed"), periodic.last_sweep()
        with Celery(broker=url, set_as_current=False) as sender:
            sender.send_task("slopekeeper.run_job", [job.pk], queue="jobs")
            sender.send_task("slopekeeper.sweep", queue="schedule")
        wait_for(lambda: periodic.last_sweep() != last)
        assert Job.objects.get(pk=job.pk).state == "running"
        service.may_answer.set()
        wait_for(lambda: Job.objects.filter(pk=job.pk, state="done"))
    finally:
        service.may_answer.set()
        for worker in workers:
            worker.terminate()  # Which takes its child process along.
        for worker in workers:
            worker.wait(60)
    assert (len(service.queries), Job.objects.get(pk=job.pk).attempts) == (1, 1)
