"""Roads and their surveyed km posts."""

from functools import cached_property

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.geodesy import Position
from inventory.access import OfficeQuerySet
from inventory.people.models import Office
from inventory.roads.alignment import Alignment
from inventory.stations import MAX_STATION_M, station_text


class Road(models.Model):
    office_path = "office"

    office = models.ForeignKey(
        Office, models.PROTECT, related_name="roads", verbose_name=_("office")
    )
    code = models.CharField(
        _("code"),
        max_length=20,
        validators=[
            RegexValidator(
                r"\A[A-Za-z0-9][A-Za-z0-9_-]*\Z", _("Use only the letters A to Z, digits, - and _.")
            )
        ],
        help_text=_("Short, such as NM. It begins each site’s code, and never changes."),
    )
    name = models.CharField(_("name"), max_length=150)
    aadt = models.PositiveIntegerField(
        _("traffic (vehicles a day)"), null=True, blank=True, validators=[MaxValueValidator(10**6)]
    )
    start_m = models.PositiveIntegerField(
        _("first station"), default=0, validators=[MaxValueValidator(MAX_STATION_M)]
    )
    end_m = models.PositiveIntegerField(
        _("last station"), null=True, blank=True, validators=[MaxValueValidator(MAX_STATION_M)]
    )
    centre_line = models.JSONField(_("centre line"), default=list, blank=True)

    objects = OfficeQuerySet["Road"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["code"]
        constraints = [
            models.UniqueConstraint(
                Lower("code"),
                "office",
                name="one_road_per_code",
                violation_error_message=_("A road with this code exists."),
            ),
            models.CheckConstraint(
                name="road_ends_after_its_start",
                condition=models.Q(end_m__gt=models.F("start_m")),
                violation_error_message=_("The last station must lie beyond the first."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("road", args=[self.code])

    @cached_property
    def alignment(self) -> Alignment | None:
        if not self.centre_line:
            return None
        posts = [(post.station_m, post.position) for post in self.posts.all()] if self.pk else []
        return Alignment(self.centre_line, self.start_m, posts)

    def check_station(self, station_m: int) -> None:
        facts = {"station": station_text(station_m), "road": self.code}
        if station_m < self.start_m:
            message = gettext("%(station)s is before the start of %(road)s, at %(limit)s.")
            raise ValidationError(message % (facts | {"limit": station_text(self.start_m)}))
        if self.end_m is not None and station_m > self.end_m:
            message = gettext("%(station)s is past the end of %(road)s, at %(limit)s.")
            raise ValidationError(message % (facts | {"limit": station_text(self.end_m)}))

    def get_start_m_display(self) -> str:
        return station_text(self.start_m)

    def get_end_m_display(self) -> str:
        return "" if self.end_m is None else station_text(self.end_m)

    def get_centre_line_display(self) -> str:
        return gettext("%(count)d points") % {"count": len(self.centre_line)}


def site_code(road: Road, s_no: int) -> str:
    """Return the code of a road's site, such as NM-7."""
    return f"{road.code}-{s_no}"


class KmPost(models.Model):
    """A surveyed point whose station is known. Stations are stretched to pass through it."""

    office_path = "road__office"

    road = models.ForeignKey(Road, models.CASCADE, related_name="posts")
    station_m = models.PositiveIntegerField(
        _("station"), validators=[MaxValueValidator(MAX_STATION_M)]
    )
    latitude = models.FloatField(_("latitude"))
    longitude = models.FloatField(_("longitude"))

    objects = OfficeQuerySet["KmPost"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["road", "station_m"]
        constraints = [
            models.UniqueConstraint(
                fields=["road", "station_m"],
                name="one_post_per_station",
                violation_error_message=_("This road has a post at that station."),
            )
        ]

    def __str__(self) -> str:
        return gettext("Km post %(station)s") % {"station": station_text(self.station_m)}

    @property
    def position(self) -> Position:
        return Position(self.latitude, self.longitude)
