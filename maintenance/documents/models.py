"""A file kept with a site, a plan or a work order."""

from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from design.models import Plan
from inventory.access import OfficeQuerySet
from inventory.models import Office, Person, Site
from maintenance.works.models.orders import WorkOrder


class Document(models.Model):
    """Kept as it was received, and never opened. A plan's is its site's too, and outlives it."""

    office_path = "office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.PROTECT, related_name="+")
    site = models.ForeignKey(Site, models.PROTECT, null=True, blank=True, related_name="documents")
    plan = models.ForeignKey(Plan, models.SET_NULL, null=True, blank=True, related_name="documents")
    order = models.ForeignKey(
        WorkOrder, models.PROTECT, null=True, blank=True, related_name="documents"
    )
    title = models.CharField(
        _("title"), max_length=200, blank=True, help_text=_("If empty, the file’s name.")
    )
    file_name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to="documents/%Y/%m")
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveBigIntegerField()
    added_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)

    objects = OfficeQuerySet["Document"].as_manager()
    history = HistoricalRecords(excluded_fields=["file", "sha256", "size_bytes"])

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("document")

    def __str__(self) -> str:
        return self.title or self.file_name

    @property
    def owner(self) -> Site | Plan | WorkOrder | None:
        return self.order or self.plan or self.site

    @property
    def file_url(self) -> str:
        return reverse("api:document-file", args=[self.uuid])
