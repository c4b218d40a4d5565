"""A run of a design method, kept against its site."""

from functools import cached_property
from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from design.methods import Result
from inventory.access import OfficeQuerySet
from inventory.models import Person, Site
from inventory.sites.snapshots import Heading, Signer


class Calculation(models.Model):
    """A saved run, with all that its report prints. A change is another calculation."""

    office_path = "site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="calculations")
    name = models.CharField(_("name"), max_length=120)
    method = models.CharField(_("method"), max_length=40)
    version = models.PositiveSmallIntegerField(_("version of the method"))
    passes = models.BooleanField(_("passes"), null=True, blank=True)  # None: nothing is checked.
    has_quantities = models.BooleanField(default=False)
    result_data = models.JSONField()
    heading_data = models.JSONField()
    designer_data = models.JSONField(blank=True)
    # What filled some of its inputs, as sentences for the report.
    origins = models.JSONField(default=list, blank=True)
    designed_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    designed_on = models.DateField(_("designed on"))

    objects = OfficeQuerySet["Calculation"].as_manager()
    history = HistoricalRecords(
        excluded_fields=["result_data", "heading_data", "designer_data", "origins"]
    )

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("calculation", args=[self.uuid])

    @cached_property
    def result(self) -> Result:
        return Result.model_validate(self.result_data)

    @cached_property
    def heading(self) -> Heading:
        return Heading.model_validate(self.heading_data)

    @property
    def designer(self) -> Signer:
        return Signer.model_validate(self.designer_data)
