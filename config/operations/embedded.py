"""Celery's workers and beat as threads of the web process, for an install with no Redis."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from celery import beat, worker
from django.conf import settings

from common.jobs import running
from config.celery import QUEUES, make_app


def _work(queue: str) -> None:
    controller: Any = worker.WorkController(
        app=make_app(),  # A worker chooses its queues on its app, so each has its own.
        hostname=f"{queue}@localhost",
        queues=[queue],
        pool_cls="solo",
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    threading.Thread(target=controller.start, name=queue, daemon=True).start()


@contextmanager
def celery_running() -> Iterator[None]:
    """Run Celery's workers and beat in threads.

    The workers end with the process. A job that is cut short is run again at the next start.
    """
    if settings.REDIS_URL:
        yield
        return
    running.expire_claims()
    for queue in QUEUES:
        _work(queue)
    app = make_app()
    clock: Any = beat.Service(app, scheduler_cls=app.conf.beat_scheduler)
    threading.Thread(target=clock.start, name="beat", daemon=True).start()
    try:
        yield
    finally:
        clock.stop()
