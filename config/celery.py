"""The Celery app. With REDIS_URL, run `celery -A config` as docs/running.md shows."""

import os

from celery import Celery, shared_task
from django.conf import settings
from django.db import close_old_connections
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

SWEEP_EVERY_S = 60
REDIS = {"socket_connect_timeout": 2.0, "socket_timeout": 10.0}
MEMORY = {"polling_interval": 0.2}
QUEUES = ["schedule", "jobs"]  # Each has its own worker, so a long job never delays the sweep.


# Celery imports this module before it sets Django up, so the tasks import models when they run.
@shared_task(name="slopekeeper.sweep")
def sweep() -> None:
    from common.jobs import periodic

    close_old_connections()
    periodic.sweep()


@shared_task(name="slopekeeper.run_job")
def run_job(job_id: int) -> None:
    from common.jobs import running

    running.run_apart(job_id)


def make_app() -> Celery:
    made = Celery("slopekeeper", set_as_current=False)
    made.conf.update(
        broker_url=settings.REDIS_URL or "memory://localhost/",
        broker_transport_options=REDIS if settings.REDIS_URL else MEMORY,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        task_publish_retry=False,  # A page must not wait for a broker that is down.
        task_ignore_result=True,
        task_queues=[Queue(name, routing_key=name) for name in QUEUES],
        task_default_queue="jobs",
        task_routes={"slopekeeper.sweep": {"queue": "schedule"}},
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=bool(settings.REDIS_URL),
        worker_hijack_root_logger=False,
        beat_scheduler="config.operations.beat:SteadyScheduler",
        beat_schedule={
            "sweep": {
                "task": "slopekeeper.sweep",
                "schedule": SWEEP_EVERY_S,
                "options": {"expires": SWEEP_EVERY_S},
            }
        },
    )
    return made


app = make_app()
app.set_default()
