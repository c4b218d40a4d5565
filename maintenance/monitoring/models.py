"""Points that are measured again and again, and their readings."""

from datetime import datetime, time
from decimal import Decimal
from typing import Self
from uuid import uuid4
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import western_text
from common.fields import optional_number
from inventory.access import OfficeQuerySet
from inventory.models import Office, Person, Site
from maintenance.monitoring.measures import Measure


class PointQuerySet(OfficeQuerySet["Point"]):
    def in_use(self) -> Self:
        return self.filter(is_active=True, site__retired_on=None)

    def in_alarm(self) -> Self:
        """Keep those whose latest reading passed a limit."""
        alarmed = Point.objects.filter(latest__alarm__gt="")  # By key, or SQLite walks every site.
        return self.in_use().filter(pk__in=alarmed.values("pk"))

    def with_site(self) -> Self:
        return self.select_related("site__road__office", "latest").defer("site__road__centre_line")


class Point(models.Model):
    office_path = "site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="points")
    name = models.CharField(
        _("name"), max_length=60, help_text=_("As it is painted on the spot, such as C1.")
    )
    measure = models.CharField(_("what is measured"), max_length=20, choices=Measure)
    unit = models.CharField(_("unit"), max_length=10, blank=True)
    description = models.CharField(_("where and how to read it"), max_length=300, blank=True)
    upper_limit = optional_number(_("alarm at or above"), digits=12, places=4, least=None)
    lower_limit = optional_number(
        _("alarm at or below"),
        digits=12,
        places=4,
        least=None,
        help_text=_("Such as for a drain that runs dry."),
    )
    rate_limit = optional_number(
        _("alarm at a change per day of"),
        digits=12,
        places=4,
        least="0.0001",
        help_text=_("In either direction. All limits are in the point’s unit."),
    )
    is_active = models.BooleanField(_("in use"), default=True)
    latest = models.ForeignKey("Reading", models.SET_NULL, null=True, blank=True, related_name="+")

    objects = PointQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["latest"])

    class Meta:
        ordering = ["site__road__code", "site__from_m", "site_id", "name"]
        constraints = [models.UniqueConstraint(fields=["site", "name"], name="one_point_per_name")]

    def __str__(self) -> str:
        return f"{self.name} ({self.get_measure_display()})"

    def get_absolute_url(self) -> str:
        return reverse("point", args=[self.uuid])

    @property
    def office(self) -> Office:
        return self.site.office

    @property
    def is_movement(self) -> bool:
        """Tell whether it adds up from one gauge to the next, as a flow or a level does not."""
        return self.measure not in (Measure.DRAIN_DISCHARGE, Measure.WATER_LEVEL)


class Alarm(models.TextChoices):
    HIGH = "high", _("At or above its limit")
    LOW = "low", _("At or below its limit")
    FAST = "fast", _("Changing too fast")


class Reading(models.Model):
    """One reading of a point. The device picks `uuid`, so a resend is recognisable."""

    office_path = "point__site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    point = models.ForeignKey(Point, models.PROTECT, related_name="readings")
    date = models.DateField(_("date"))
    time = models.TimeField(_("time"), null=True, blank=True)  # The office's local time.
    value = models.DecimalField(_("reading"), max_digits=12, decimal_places=4)  # As it was read.
    unit = models.CharField(_("unit"), max_length=10, blank=True)
    is_new_baseline = models.BooleanField(
        _("first reading of a new gauge"),
        default=False,
        help_text=_("The jump from the old gauge then counts as no change."),
    )
    is_confirmed = models.BooleanField(_("I have checked it: the reading is right"), default=False)
    note = models.CharField(_("note"), max_length=300, blank=True)
    read_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    received_at = models.DateTimeField(default=timezone.now)

    # In the point's unit, and written by `series.Series` alone.
    total = models.DecimalField(max_digits=15, decimal_places=4, default=Decimal(0))
    rate = models.DecimalField(max_digits=15, decimal_places=4, null=True, blank=True)  # Per day.
    alarm = models.CharField(max_length=4, choices=Alarm, blank=True)

    objects = OfficeQuerySet["Reading"].as_manager()
    history = HistoricalRecords(excluded_fields=["total", "rate", "alarm"])

    class Meta:
        ordering = ["date", models.F("time").asc(nulls_first=True), "pk"]
        indexes = [models.Index(fields=["point", "date"])]

    def __str__(self) -> str:
        return gettext("Reading of %(date)s") % {"date": western_text(self.date)}

    @property
    def local_time(self) -> datetime:
        """Return when it was read: with no time, the start of its day."""
        return datetime.combine(self.date, self.time or time.min)

    @property
    def read_at(self) -> datetime:
        return self.local_time.replace(tzinfo=ZoneInfo(self.point.office.time_zone))
