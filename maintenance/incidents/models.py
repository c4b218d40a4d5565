"""Something that fell on or from the road, and how long it blocked it."""

from datetime import date, datetime, time
from decimal import Decimal
from typing import Self
from uuid import uuid4
from zoneinfo import ZoneInfo

from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.fields import optional_number
from common.geodesy import Position
from common.pictures.models import Picture
from inventory.access import OfficeQuerySet
from inventory.choices import Hazard
from inventory.models import Office, Person, Road, Site
from inventory.stations import MAX_STATION_M, station_text, stretch_text
from maintenance.incidents.choices import Blockage, IncidentKind, SiteBasis
from maintenance.incidents.hours import hours_in

# What changes while a road is blocked, beside the killed and the injured.
NIGHT_FIGURES = ("missing", "stranded_vehicles", "machines", "expected_opening")


class IncidentQuerySet(OfficeQuerySet["Incident"]):
    def distinct_slides(self) -> Self:
        """Leave out the reports that were merged into another. Count and add up only these."""
        return self.filter(merged_into=None)

    def slope_events(self) -> Self:
        """Keep what came off a slope, each once: no precaution, accident or merged report.

        Only these count for a site, or against the rain.
        """
        return self.distinct_slides().filter(kind=IncidentKind.SLOPE)

    def blocking_now(self) -> Self:
        """Keep those whose road is closed or down to one lane; `road_now` says which."""
        return self.distinct_slides().filter(closed_at__isnull=False, reopened_at=None)

    def with_place(self) -> Self:
        return self.select_related("road__office", "site").defer("road__centre_line")


class Incident(models.Model):
    """One report of a slide, a fall or another closure, such as a precaution.

    The device picks `uuid`, so a resend is recognisable.
    """

    office_path = "road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    road = models.ForeignKey(Road, models.PROTECT, related_name="incidents", verbose_name=_("road"))
    station_m = models.PositiveIntegerField(
        _("station"), validators=[MaxValueValidator(MAX_STATION_M)]
    )
    kind = models.CharField(
        _("kind"), max_length=12, choices=IncidentKind, default=IncidentKind.SLOPE
    )
    # A precaution has these three and no site, and its reason is its description.
    until_m = models.PositiveIntegerField(
        _("until"), null=True, blank=True, validators=[MaxValueValidator(MAX_STATION_M)]
    )
    authority = models.CharField(_("on whose authority"), max_length=200, blank=True)
    reopen_when = models.CharField(_("what must be true to reopen"), max_length=500, blank=True)
    site = models.ForeignKey(
        Site,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="incidents",
        verbose_name=_("site"),
    )
    site_basis = models.CharField(max_length=5, choices=SiteBasis, default=SiteBasis.FOUND.value)
    # As reported. Where they are empty, `position` follows the station.
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)
    date = models.DateField(_("date"))
    time = models.TimeField(_("time"), null=True, blank=True)  # The office's local time.
    hazard = models.CharField(_("what happened"), max_length=20, choices=Hazard, blank=True)
    description = models.TextField(_("description"), max_length=5000, blank=True)
    deaths = models.PositiveSmallIntegerField(_("people killed"), null=True, blank=True)
    injured = models.PositiveSmallIntegerField(_("people injured"), null=True, blank=True)
    missing = models.PositiveSmallIntegerField(_("people missing"), null=True, blank=True)
    stranded_vehicles = models.PositiveSmallIntegerField(
        _("vehicles stranded"), null=True, blank=True
    )
    machines = models.PositiveSmallIntegerField(_("machines at work"), null=True, blank=True)
    expected_opening = models.DateTimeField(_("expected to open"), null=True, blank=True)

    # From here to `closed_spans`, all is derived from the road's states (`series.summary`).
    blockage = models.CharField(  # Empty where a past record doesn't say.
        _("the road, at its worst"), max_length=10, choices=Blockage, blank=True
    )
    closed_at = models.DateTimeField(_("blocked from"), null=True, blank=True)
    lane_opened_at = models.DateTimeField(_("one lane opened"), null=True, blank=True)
    reopened_at = models.DateTimeField(_("fully reopened"), null=True, blank=True)
    # With no lane open. It follows the times where they are known, and is empty until they end.
    closed_hours = optional_number(
        _("hours closed"), digits=7, help_text=_("For a past closure whose times are not known.")
    )
    closed_spans = models.JSONField(default=list, blank=True)  # Of `hours.Span`.
    volume_m3 = optional_number(_("volume (m³)"), digits=11, places=1)
    cost = optional_number(_("cost of clearing"))

    reported_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    received_at = models.DateTimeField(default=timezone.now)
    is_imported = models.BooleanField(_("imported"), default=False)
    # A digest of what was first sent or loaded, which later corrections leave alone.
    fingerprint = models.CharField(max_length=64, blank=True)
    merged_into = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="other_reports",
        verbose_name=_("merged into"),
    )
    # What undoes a merge. A report that version 0.1.0 merged has no record.
    own_values = models.JSONField(default=dict, blank=True)
    merge_record = models.JSONField(default=dict, blank=True)

    objects = IncidentQuerySet.as_manager()
    history = HistoricalRecords(
        excluded_fields=["site_basis", "fingerprint", "closed_spans", "own_values", "merge_record"]
    )

    class Meta:
        ordering = ["-date", models.F("time").desc(nulls_last=True), "-pk"]
        indexes = [models.Index(fields=["road", "date"])]

    def __str__(self) -> str:
        facts = {"what": self.what, "road": self.road.code, "station": self.stations}
        return gettext("%(what)s at %(road)s %(station)s") % facts

    def get_absolute_url(self) -> str:
        return reverse("incident", args=[self.uuid])

    @property
    def office(self) -> Office:
        return self.road.office

    @property
    def what(self) -> str:
        if self.kind != IncidentKind.SLOPE:
            return self.get_kind_display()
        return self.get_hazard_display() or gettext("Incident")

    @property
    def is_slope_event(self) -> bool:
        return self.kind == IncidentKind.SLOPE

    @property
    def is_precaution(self) -> bool:
        return self.kind == IncidentKind.PRECAUTION

    @property
    def last_m(self) -> int:
        return self.station_m if self.until_m is None else self.until_m

    @property
    def stations(self) -> str:
        return stretch_text(self.station_m, self.last_m)

    @property
    def station(self) -> str:
        return station_text(self.station_m)

    @property
    def position(self) -> Position | None:
        if self.latitude is not None and self.longitude is not None:
            return Position(self.latitude, self.longitude)
        return self.road.alignment.position(self.station_m) if self.road.alignment else None

    @property
    def occurred_at(self) -> datetime:
        """Return when it happened: with no time, the start of its day."""
        return datetime.combine(self.date, self.time or time.min, ZoneInfo(self.office.time_zone))

    @property
    def road_now(self) -> Blockage:
        if self.closed_at is None or self.reopened_at:
            return Blockage.OPEN
        return Blockage.ONE_LANE if self.lane_opened_at else Blockage(self.blockage)

    @property
    def hours_closed(self) -> Decimal | None:
        """Return `closed_hours`, or the hours so far while the road is still closed."""
        is_closed = self.road_now == Blockage.CLOSED
        return hours_in(self.closed_spans) if is_closed else self.closed_hours

    @property
    def is_opening_overdue(self) -> bool:
        return bool(self.expected_opening and self.expected_opening < timezone.now())

    def get_station_m_display(self) -> str:
        return self.station

    def get_until_m_display(self) -> str:
        return "" if self.until_m is None else station_text(self.until_m)


class RoadStateQuerySet(OfficeQuerySet["RoadState"]):
    def of(self, *incidents: Incident) -> Self:
        """Keep the states of these incidents and of their other reports.

        A report that version 0.1.0 merged is left out, since its incident took over its times.
        """
        merged = Incident.objects.filter(merged_into__in=incidents).exclude(merge_record={})
        return self.filter(models.Q(incident__in=incidents) | models.Q(incident__in=merged))


class RoadState(models.Model):
    """Someone's word that the road at an incident was closed, one lane or open from a time on."""

    office_path = "incident__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="states")
    state = models.CharField(_("the road"), max_length=10, choices=Blockage)
    # A past record may give no time, and then perhaps the hours.
    at = models.DateTimeField(_("since"), null=True, blank=True)
    hours = optional_number(_("hours closed"), digits=7)
    said_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    received_at = models.DateTimeField(default=timezone.now)

    objects = RoadStateQuerySet.as_manager()
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("state of the road")
        ordering = [models.F("at").asc(nulls_first=True), "pk"]

    def __str__(self) -> str:
        local = self.at and self.incident.office.regional.local(self.at)
        return self.get_state_display() + (f", {local:%Y-%m-%d %H:%M}" if local else "")

    def get_absolute_url(self) -> str:
        return (self.incident.merged_into or self.incident).get_absolute_url()

    @property
    def date(self) -> date:
        return (
            self.incident.office.regional.local(self.at).date() if self.at else self.incident.date
        )


class IncidentPhoto(Picture):
    office_path = "incident__road__office"
    file_route = "api:incidentphoto-picture"

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="photos")
    caption = models.CharField(_("caption"), max_length=300, blank=True)

    objects = OfficeQuerySet["IncidentPhoto"].as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.caption or gettext("Photo of the incident")
