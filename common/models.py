"""Jobs, the sweep's record, and abstract models."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from uuid import uuid4

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import OperationalError, models
from django.http import FileResponse, Http404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.pictures import DecodedPicture, digest

PICTURE_SIZES = "file|preview|thumbnail"


class Picture(models.Model):
    """A file kept as it was received, with two upright JPEG copies for pages and sheets.

    Rows may share files (a revision copies its visit's photos), so deleting a row leaves them.
    """

    file_route = ""  # Name of the API route that takes `uuid` and `size` and checks who asks.

    uuid = models.UUIDField(default=uuid4, unique=True)
    file = models.FileField(upload_to="pictures/%Y/%m")
    preview = models.FileField(upload_to="pictures/%Y/%m")
    thumbnail = models.FileField(upload_to="pictures/%Y/%m")
    sha256 = models.CharField(max_length=64)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()

    class Meta:
        abstract = True

    @contextmanager
    def storing(self, picture: DecodedPicture) -> Iterator[None]:
        """Write the files, and take them away again unless the row is saved inside the block."""
        self.sha256 = digest(picture.original)
        self.width, self.height = picture.width, picture.height
        # A resend that loses a race takes its files away, so it must not share their names.
        stem = f"{self.uuid}-{secrets.token_hex(4)}"
        files = [
            (self.file, f"{stem}.{picture.extension}", picture.original),
            (self.preview, f"{stem}-preview.jpg", picture.preview),
            (self.thumbnail, f"{stem}-thumbnail.jpg", picture.thumbnail),
        ]
        is_kept = False
        try:
            for field, name, content in files:
                field.save(name, ContentFile(content), save=False)
            yield
            is_kept = self.pk is not None
        finally:
            if not is_kept:
                for field, _name, _content in files:
                    field.delete(save=False)

    def url(self, size: str) -> str:
        return reverse(self.file_route, kwargs={"uuid": self.uuid, "size": size})

    @property
    def file_url(self) -> str:
        return self.url("file")

    @property
    def preview_url(self) -> str:
        return self.url("preview")

    @property
    def thumbnail_url(self) -> str:
        return self.url("thumbnail")

    def response(self, size: str) -> FileResponse:
        try:
            response = FileResponse(getattr(self, size).open("rb"), as_attachment=size == "file")
        except FileNotFoundError as error:
            raise Http404 from error
        response["Cache-Control"] = "private, max-age=86400"
        return response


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
    upload = models.FileField(upload_to="jobs", blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    claimed_until = models.DateTimeField(null=True)
    progress = models.CharField(max_length=200, blank=True)
    percent = models.PositiveSmallIntegerField(null=True)
    error = models.TextField(blank=True)
    result = models.JSONField(default=dict)
    file = models.FileField(upload_to="jobs", blank=True)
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

    def uploaded(self) -> bytes:
        with self.upload.open("rb") as file:
            return bytes(file.read())

    def claimed(self) -> "models.QuerySet[Job]":
        """This row, for as long as no later attempt has taken it over."""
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
