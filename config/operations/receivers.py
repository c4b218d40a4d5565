"""What the install does around a migration, and when a job is queued."""

import sys
from typing import Any

from config.operations import analyze
from config.operations.backups import folder


def back_up_before_migrating(app_config: Any, plan: Any, **_details: Any) -> None:
    if app_config.name == "config" and plan and (path := folder.before_migrating()):
        print(f"Saved the database as it was to {path}", file=sys.stderr)


def analyze_after_migrating(app_config: Any, plan: Any = None, **_details: Any) -> None:
    if app_config.name == "config" and plan:
        analyze.after_migrating()


def send_to_worker(job_id: int, **_details: Any) -> None:
    from config.celery import run_job  # Most commands never need Celery.

    run_job.delay(job_id)
