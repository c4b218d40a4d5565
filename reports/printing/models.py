"""Reports as they were issued."""

import hashlib
from uuid import uuid4

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from inventory.access import OfficeQuerySet
from inventory.models import Office, Person


class IssuedReport(models.Model):
    """Its files are never made again, and it is never changed or deleted."""

    office_path = "office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.PROTECT, related_name="+")
    name = models.CharField(max_length=20)  # Of its kind.
    title = models.CharField(max_length=200)
    filters = models.TextField(blank=True)
    as_of = models.DateField()
    file_stem = models.CharField(max_length=100)
    issued_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)
    pdf = models.FileField(upload_to="reports/%Y", blank=True)  # None where Pango is missing.
    pdf_sha256 = models.CharField(max_length=64, blank=True)
    xlsx = models.FileField(upload_to="reports/%Y")
    xlsx_sha256 = models.CharField(max_length=64)

    objects = OfficeQuerySet["IssuedReport"].as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def content(self, extension: str) -> bytes:
        try:
            with getattr(self, extension).open("rb") as file:
                content: bytes = file.read()
        except FileNotFoundError:
            content = b""
        if hashlib.sha256(content).hexdigest() != getattr(self, f"{extension}_sha256"):
            message = _("The stored file is missing, or is not the one that was issued.")
            raise ConflictError(f"{message} {_('Restore it from a backup.')}", code="damaged")
        return content
