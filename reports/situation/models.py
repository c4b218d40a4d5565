"""Situation reports as they were issued."""

from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone

from inventory.access import OfficeQuerySet
from inventory.models import Office, Person


class SituationReport(models.Model):
    """It stores all that it prints, and is never changed or deleted."""

    office_path = "office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()  # Within its office.
    start = models.DateTimeField()
    end = models.DateTimeField()
    language = models.CharField(max_length=10)
    content = models.JSONField()  # Its title, facts, sections and captions.
    known = models.JSONField()  # Of `period.Known`, by which the next report tells what changed.
    # They share the files of an incident's photos, which stay when a photo is removed.
    first_photo = models.FileField(upload_to="pictures/%Y/%m", blank=True)
    second_photo = models.FileField(upload_to="pictures/%Y/%m", blank=True)
    pdf = models.FileField(upload_to="reports/%Y", blank=True)  # Kept from its first download.
    issued_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)

    objects = OfficeQuerySet["SituationReport"].as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint("office", "number", name="one_situation_per_number")]

    def __str__(self) -> str:
        return str(self.content["title"])

    def get_absolute_url(self) -> str:
        return reverse("situation", args=[self.uuid])

    @property
    def text(self) -> str:
        """Write it for a chat or an e-mail."""
        blocks = [[str(self), *self.content["facts"]]]
        for heading, lines in self.content["sections"]:
            blocks.append([heading, *(f"- {line}" for line in lines)])
        return "\n\n".join("\n".join(block) for block in blocks) + "\n"
