"""Jobs, the record of the sweep's steps, and the last time that was believed."""

from contextlib import suppress
from uuid import uuid4

from django.conf import settings
from django.db import OperationalError, models
from django.http import FileResponse, Http404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Job(models.Model):
    """A piece of long work. This row is the truth about it; a Celery message is only a nudge."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", pgettext_lazy("job", "Failed")

    UNFINISHED = (State.QUEUED, State.RUNNING)

    uuid = models.UUIDField(default=uuid4, unique=True)
    kind = models.CharField(max_length=50)
    title = models.CharField(max_length=300)
    # None for the system's own work, such as a feed.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    language = models.CharField(max_length=10)
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    claimed_until = models.DateTimeField(null=True)
    progress = models.CharField(max_length=200, blank=True)
    percent = models.PositiveSmallIntegerField(null=True)
    error = models.TextField(blank=True)
    result = models.JSONField(default=dict)
    file = models.FileField(upload_to="jobs", blank=True)
    is_overdue = models.BooleanField(default=False)  # It was stopped at its deadline.
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.uuid])

    @property
    def is_finished(self) -> bool:
        return self.state not in self.UNFINISHED

    def file_response(self) -> FileResponse:
        try:
            file = self.file.open("rb")
        except (FileNotFoundError, ValueError) as error:
            raise Http404 from error
        name, kind = self.result["name"], self.result["content_type"]
        return FileResponse(
            file, as_attachment=kind != "application/pdf", filename=name, content_type=kind
        )

    def claimed(self) -> "models.QuerySet[Job]":
        """Select this row, for as long as no later attempt has taken it over."""
        return Job.objects.filter(pk=self.pk, state=self.State.RUNNING, attempts=self.attempts)

    def report(self, progress: str, done: int = 0, total: int = 0) -> None:
        """Tell the owner how far it is. Each call writes, so call it about once a second."""
        percent = min(100, 100 * done // total) if total else None
        with suppress(OperationalError):  # A busy database is no reason to lose the work.
            self.claimed().update(progress=progress[:200], percent=percent)


class StepRun(models.Model):
    """When a step of the sweep last ran, and what went wrong if it failed."""

    name = models.CharField(max_length=50, unique=True)
    ran_at = models.DateTimeField()
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name


class Clock(models.Model):
    """What is known of the machine's clock. There is one row, from the first sweep on."""

    believed_at = models.DateTimeField()
    leapt_to = models.DateTimeField(null=True)  # The first reading after a leap forwards.

    def __str__(self) -> str:
        return self.believed_at.isoformat()
