import sys
from typing import Any

from django.db.models.signals import post_migrate, pre_migrate
from django.dispatch import receiver
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from common import jobs
from common.extensions import MenuItem, office_menu
from common.jobs import periodic, running
from config.operations import analyze, health
from config.operations.backups import folder
from inventory.choices import Role
from inventory.models import Person
from reports.registries import Alert, alerts

office_menu.add(MenuItem(_("My loads and downloads"), "job-list"), order=85)
periodic.steps.add(periodic.Step("jobs", lambda as_of: running.tend(), is_chore=True), order=80)

office_menu.add(
    MenuItem(_("Backups and this install"), "install", lambda person: person.is_administrator),
    order=95,
)
jobs.kinds.add(folder.BACKUP)
periodic.steps.add(periodic.Step("statistics", analyze.refresh, is_chore=True), order=85)
periodic.steps.add(periodic.Step("backup", folder.start_if_due, is_chore=True), order=90)


def warn_managers(person: Person) -> list[Alert]:
    if person.is_administrator:
        return [Alert(text, reverse("install")) for text in health.warnings()]
    if not person.office_ids(Role.MANAGER):
        return []
    advice = _("Tell the person who runs this install.")
    return [Alert(f"{text} {advice}") for text in health.warnings()]


alerts.add(warn_managers)


@receiver(pre_migrate)
def back_up_first(app_config: Any, plan: Any, **_details: Any) -> None:
    if app_config.name == "config" and plan and (path := folder.before_migrating()):
        print(f"Saved the database as it was to {path}", file=sys.stderr)


@receiver(post_migrate)
def count_again(app_config: Any, plan: Any = None, **_details: Any) -> None:
    if app_config.name == "config" and plan:
        analyze.after_migrating()


@receiver(running.job_queued)
def nudge_a_worker(job_id: int, **_details: Any) -> None:
    from config.celery import run_job  # Most commands never need Celery.

    run_job.delay(job_id)
