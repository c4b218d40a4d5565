"""Earthquakes, as files, the feed and people report them."""

from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.geodesy import Position
from inventory.access import OfficeQuerySet
from inventory.models import Office


def _between(low: float, high: float) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(low), MaxValueValidator(high)]


class EarthquakeQuerySet(OfficeQuerySet["Earthquake"]):
    def standing(self) -> Self:
        return self.filter(is_deleted=False)


class Earthquake(models.Model):
    office_path = "office"

    office = models.ForeignKey(
        Office, models.PROTECT, related_name="earthquakes", verbose_name=_("office")
    )
    catalogue_id = models.CharField(_("catalogue id"), max_length=60, blank=True)
    aliases = models.JSONField(_("all its ids"), default=list, blank=True)  # An id can change.
    occurred_at = models.DateTimeField(_("time"))
    latitude = models.FloatField(_("latitude"), validators=_between(-90, 90))
    longitude = models.FloatField(_("longitude"), validators=_between(-180, 180))
    depth_km = models.FloatField(
        _("depth (km)"), null=True, blank=True, validators=_between(-100, 1000)
    )
    magnitude = models.FloatField(
        _("magnitude"), null=True, blank=True, validators=_between(-5, 10)
    )
    place = models.CharField(_("place"), max_length=200, blank=True)
    # When its catalogue, or a person, last revised it. An older report changes nothing.
    revised_at = models.DateTimeField(_("revised"), null=True, blank=True)
    # The row stays, so that loading the same file again does not bring it back.
    is_deleted = models.BooleanField(_("deleted"), default=False)

    objects = EarthquakeQuerySet.as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["-occurred_at", "pk"]
        indexes = [models.Index(fields=["office", "occurred_at"])]

    def __str__(self) -> str:
        name = gettext("Earthquake")
        if self.magnitude is not None:
            name = gettext("M%(magnitude).1f earthquake") % {"magnitude": self.magnitude}
        return ", ".join(filter(None, [name, self.place]))

    def get_absolute_url(self) -> str:
        return reverse("earthquake", args=[self.pk])

    @property
    def position(self) -> Position:
        return Position(self.latitude, self.longitude)
