"""The log of loaded files."""

from typing import Self
from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inventory.access import OfficeQuerySet
from inventory.choices import Role
from inventory.people.models import Office, Person


class FileImportQuerySet(OfficeQuerySet["FileImport"]):
    def visible_to(self, actor: Person | None, role: Role = Role.VIEWER) -> Self:
        """Select the loads of the actor's offices, and their own that named no office."""
        if actor is None:
            return self.all()
        own = models.Q(office=None, person=actor)
        return self.filter(models.Q(office__in=actor.office_ids(role)) | own)


class FileImport(models.Model):
    """A file on its way in, and afterwards the record of what it changed."""

    office_path = "office"

    class State(models.TextChoices):
        DRAFT = "draft", _("Not loaded yet")
        SAVED = "saved", _("Loaded")
        UNDONE = "undone", _("Undone")

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.CASCADE, null=True, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(_("records"), max_length=50)
    file_name = models.CharField(_("file"), max_length=255)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.DRAFT)
    upload = models.FileField(upload_to="imports", blank=True)  # Kept while it is a draft.
    given = models.JSONField(default=dict)  # Options and answers, as `load_file` takes them.
    summary = models.CharField(max_length=300, blank=True)
    findings = models.JSONField(default=dict)  # See inventory.loading.findings.
    bad_rows = models.FileField(upload_to="imports", blank=True)  # All of them, as JSON.
    footprint = models.JSONField(default=dict)  # See inventory.loading.footprints.
    created_at = models.DateTimeField(default=timezone.now)
    saved_at = models.DateTimeField(null=True)
    undone_at = models.DateTimeField(null=True)
    undone_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")

    objects = FileImportQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.uuid])

    @property
    def is_draft(self) -> bool:
        return self.state == self.State.DRAFT
