"""`schedule`: one sweep."""

from datetime import date
from typing import Any

from django.core.management import CommandError, CommandParser
from django.db.models import Max

from common.commands import DataCommand
from common.jobs import periodic
from inspections.models import Task


class Command(DataCommand):
    help = "Run one sweep: open the tasks that have fallen due. `start` does so every minute."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--today", metavar="DATE", help="sweep as of the end of this local day")

    def run(self, *, today: str | None, **options: Any) -> None:
        day = self.read_day(str(today)) if today else None
        last_before = Task.objects.aggregate(last=Max("pk"))["last"] or 0
        errors = periodic.sweep(day)
        tasks = Task.objects.all()
        self.stdout.write(
            f"Tasks: {tasks.filter(pk__gt=last_before).count()} new, {tasks.open().count()} open, "
            f"{tasks.overdue(day).count()} overdue."
        )
        if errors:
            raise CommandError("\n".join(f"{step}: {error}" for step, error in errors.items()))

    def read_day(self, text: str) -> date:
        try:
            day = date.fromisoformat(text)
        except ValueError:
            day = date.min
        if not 1900 <= day.year <= 2200:
            raise CommandError(f"--today: “{text}” is not a Western date such as 2026-10-21.")
        return day
