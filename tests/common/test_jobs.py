import threading
import time
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from common import jobs
from common.jobs import periodic, running
from common.jobs.models import Job
from common.regional import Regional
from config.operations import health


def state_of(job):
    job.refresh_from_db()
    return job.state


def test_the_page_shows_progress_and_then_the_file(viewer, pages, job_kind, run_jobs):
    client, seen = pages(viewer), []

    def work(job):
        job.report("Sheet 1 of 4", 1, 4)
        seen.append(client.get(job.get_absolute_url()).text)
        return jobs.File("मुग्लिन.csv", job.arguments["text"].encode(), "text/csv")

    job = jobs.enqueue(job_kind(work), viewer, "Sheets", {"text": "a,b"})
    assert "Waiting for its turn" in client.get(job.get_absolute_url()).text
    run_jobs()
    assert "Sheet 1 of 4" in seen[0]
    assert 'value="25"' in seen[0]
    assert client.get(job.get_absolute_url(), headers={"HX-Request": "true"})["HX-Refresh"]
    assert "Download मुग्लिन.csv" in client.get(job.get_absolute_url()).text
    assert client.get(f"{job.get_absolute_url()}file/").getvalue() == b"a,b"


def test_a_job_may_end_on_a_link(viewer, pages, api, job_kind, run_jobs):
    link = jobs.enqueue(job_kind(lambda job: jobs.Link("/sites/")), viewer, "B")
    run_jobs()
    assert api(viewer).get(f"/api/v1/jobs/{link.uuid}/").json()["result"] == {"address": "/sites/"}
    assert pages(viewer).get(link.get_absolute_url())["Location"] == "/sites/"
    assert pages(viewer).get(f"{link.get_absolute_url()}file/").status_code == 404


def test_a_duplicate_message_does_nothing(viewer, job_kind):
    calls = []

    def work(job):
        calls.append(job.pk)
        running.run(job.pk)  # One arrives while it runs.

    job = jobs.enqueue(job_kind(work), viewer, "Once")
    running.run(job.pk)
    running.run(job.pk)
    assert (calls, state_of(job)) == ([job.pk], "done")


def test_a_refusal_is_shown_and_not_tried_again(viewer, pages, job_kind, run_jobs):
    def work(job):
        raise ValidationError("Row 3 has <no> date.")

    job = jobs.enqueue(job_kind(work), viewer, "Load")
    run_jobs()
    assert (state_of(job), job.attempts) == ("failed", 1)
    assert "Row 3 has &lt;no&gt; date." in pages(viewer).get(job.get_absolute_url()).text


def test_a_crash_is_tried_three_times(viewer, job_kind, run_jobs):
    job = jobs.enqueue(job_kind(lambda job: 1 / 0), viewer, "Crashes")
    states = []
    for _sweep in range(4):
        run_jobs()
        states.append(state_of(job))
    assert (states, job.attempts) == (["queued", "queued", "failed", "failed"], 3)


@pytest.mark.parametrize(
    ("seconds_left", "attempts", "state"),
    [(60, 1, "running"), (10**8, 1, "queued"), (-1, 1, "queued"), (-1, 3, "failed")],
)
def test_only_an_expired_claim_is_taken_back(viewer, job_kind, seconds_left, attempts, state):
    job = jobs.enqueue(job_kind(lambda job: None), viewer, "Cut short")
    until = timezone.now() + timedelta(seconds=seconds_left)
    Job.objects.update(state="running", attempts=attempts, claimed_until=until)
    running.requeue()
    assert state_of(job) == state


def test_a_worker_that_lost_its_claim_does_not_overwrite_its_successor(viewer, job_kind):
    def work(job):
        if job.attempts == 1:
            running.expire_claims()
            running.requeue()
            running.run(job.pk)
        return jobs.File("out.txt", b"attempt %d" % job.attempts, "text/plain")

    job = jobs.enqueue(job_kind(work), viewer, "Slow")
    running.run(job.pk)
    assert (state_of(job), job.file.read()) == ("done", b"attempt 2")


def test_a_living_worker_renews_its_claim(transactional_db, job_kind, monkeypatch):
    monkeypatch.setattr(running, "CLAIM", timedelta(seconds=0.1))

    def work(job):
        for _try in range(500):
            if Job.objects.get(pk=job.pk).claimed_until > job.claimed_until:
                return
            time.sleep(0.02)
        raise ValidationError("Never renewed")

    job = jobs.enqueue_once(job_kind(work), "Long")
    running.run(job.pk)
    assert state_of(job) == "done"


@pytest.mark.parametrize("hangs_in", ["a wait", "a loop that holds the write lock"])
def test_a_hung_job_is_stopped_and_the_next_one_runs(transactional_db, client, job_kind, hangs_in):
    may_go_on, went_on = threading.Event(), []

    def work(job):
        if hangs_in == "a wait":
            may_go_on.wait(60)
        with transaction.atomic():
            Job.objects.filter(pk=job.pk).update(progress="Half saved")
            while not may_go_on.is_set():
                time.sleep(0.01)
        went_on.append(job)

    hung = jobs.enqueue_once(job_kind(work, deadline=timedelta(seconds=0.2)), "Hangs")
    following = jobs.enqueue_once(job_kind(lambda job: None), "Waits")
    running.run_apart(hung.pk)
    running.run_apart(following.pk)
    assert (state_of(hung), state_of(following)) == ("failed", "done")
    reply = client.get("/health/")
    assert (reply.status_code, reply.json()["jobs"]) == (503, "overdue")
    assert hung.kind in health.warnings()[0]
    may_go_on.set()
    for thread in threading.enumerate():
        if thread.name.startswith("job-"):
            thread.join(60)
    assert (went_on, state_of(hung), hung.progress) == ([], "failed", "")
    assert "was stopped" in hung.error


def test_system_work_is_not_queued_twice(db, job_kind, run_jobs):
    kind = job_kind(lambda job: None)
    first = jobs.enqueue_once(kind, "Feed", {"feed": 1})
    assert jobs.enqueue_once(kind, "Feed", {"feed": 1}) == first
    assert jobs.enqueue_once(kind, "Feed", {"feed": 2}) != first
    run_jobs()
    assert jobs.enqueue_once(kind, "Feed", {"feed": 1}) != first


def test_an_old_job_goes_with_its_file(viewers_job):
    viewers_job.refresh_from_db()
    Job.objects.update(finished_at=timezone.now() - timedelta(days=8))
    running.prune()
    assert not Job.objects.exists()
    assert not viewers_job.file.storage.exists(viewers_job.file.name)


def test_a_failing_step_stops_no_other_and_a_replay_skips_chores(db, monkeypatch):
    seen = []
    steps = [
        periodic.Step("broken", lambda as_of: 1 / 0, is_chore=True),
        periodic.Step("rule", lambda as_of: seen.append(as_of.now(Regional()))),
    ]
    monkeypatch.setattr("config.wiring.SWEEP_STEPS", steps)
    assert periodic.sweep(date(2015, 4, 25)) == {}
    assert seen[0].isoformat() == "2015-04-25T23:59:59.999999+05:45"
    assert periodic.last_sweep() is None
    assert periodic.sweep() == {"broken": "ZeroDivisionError: division by zero"}
    assert seen[1] <= periodic.last_sweep()
    assert [run.name for run in periodic.failing_steps()] == ["broken"]
