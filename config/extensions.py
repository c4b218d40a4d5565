from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from common import periodic
from common.extensions import MenuItem, office_menu
from common.jobs import running

office_menu.add(MenuItem(_("My loads and downloads"), "job-list"), order=85)
periodic.steps.add(periodic.Step("jobs", lambda as_of: running.tend(), is_chore=True), order=80)


@receiver(running.job_queued)
def nudge_a_worker(job_id: int, **_details: Any) -> None:
    from config.celery import run_job  # Most commands never need Celery.

    run_job.delay(job_id)
