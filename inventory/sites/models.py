"""Sites and their countermeasures."""

from decimal import Decimal
from typing import Any, Self
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.geodesy import Position
from common.money import plain_number
from inventory.access import OfficeQuerySet
from inventory.choices import (
    Condition,
    Consequence,
    CountermeasureKind,
    Hazard,
    Material,
    Rank,
    Side,
)
from inventory.parts import Part
from inventory.people.models import Office, Person
from inventory.roads.models import Road
from inventory.stations import MAX_STATION_M, station_text, stretch_text

HAZARDS = Hazard.values  # Django builds this list anew each time, which slows a large load.


def validate_hazards(hazards: Any) -> None:
    if not isinstance(hazards, list) or any(each not in HAZARDS for each in hazards):
        message = gettext("Hazards are a list of %(choices)s.")
        raise ValidationError(message % {"choices": ", ".join(Hazard.values)})


EARLIEST_BUILT = 1800


def site_label(code: str, name: str) -> str:
    return f"{code} {name}" if name else code


class SiteQuerySet(OfficeQuerySet["Site"]):
    def active(self) -> Self:
        return self.filter(retired_on=None)

    def with_road(self) -> Self:
        """Read sites with road and office, less the centre line, which would be read again for each
        row.
        """
        return self.select_related("road__office").defer("road__centre_line")

    def named(self, name: str) -> Self:
        """Select a site by code or by UUID, which is all that a phone knows of a site that it
        added.
        """
        try:
            return self.filter(uuid=UUID(name))
        except ValueError:
            return self.filter(code__iexact=name)


class Site(models.Model):
    office_path = "road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    road = models.ForeignKey(Road, models.PROTECT, related_name="sites", verbose_name=_("road"))
    s_no = models.PositiveIntegerField(
        _("S.No"), validators=[MinValueValidator(1), MaxValueValidator(9_999_999)]
    )
    code = models.CharField(_("code"), max_length=30, db_index=True)
    name = models.CharField(
        _("name"), max_length=100, blank=True, help_text=_("What people call the place.")
    )
    from_m = models.PositiveIntegerField(_("from"), validators=[MaxValueValidator(MAX_STATION_M)])
    until_m = models.PositiveIntegerField(_("until"), validators=[MaxValueValidator(MAX_STATION_M)])
    side = models.CharField(
        _("side"),
        max_length=5,
        choices=Side,
        blank=True,
        help_text=_("Seen towards rising stations."),
    )
    offset_m = models.DecimalField(
        _("distance from the road centre (m)"),
        max_digits=6,
        decimal_places=2,
        null=True,
        blank=True,
    )
    hazards = models.JSONField(
        _("hazards"), default=list, blank=True, validators=[validate_hazards]
    )
    consequence = models.CharField(
        _("consequence if it fails"),
        max_length=6,
        choices=Consequence,
        default=Consequence.MEDIUM.value,
    )
    slope_height_m = models.DecimalField(
        _("slope height (m)"),
        max_digits=6,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal("0.1")), MaxValueValidator(5000)],
    )
    slope_angle_deg = models.DecimalField(
        _("slope angle (°)"),
        max_digits=3,
        decimal_places=1,
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(90)],
    )
    material = models.CharField(_("slope material"), max_length=20, choices=Material, blank=True)
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)
    # False where the position was worked out from the station, and so follows it.
    has_own_position = models.BooleanField(_("position given by hand"), default=False)
    description = models.TextField(_("description"), max_length=5000, blank=True)
    added_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)
    retired_on = models.DateField(_("retired on"), null=True, blank=True)

    # Written by inspections.services.ranks alone.
    condition = models.PositiveSmallIntegerField(
        _("condition"), choices=Condition, null=True, blank=True
    )
    rated_on = models.DateField(_("last rated on"), null=True, blank=True)
    rank = models.CharField(_("rank"), max_length=1, choices=Rank, blank=True)
    rank_reason = models.CharField(_("reason for the rank"), max_length=500, blank=True)
    rank_set_on = models.DateField(_("rank set by hand on"), null=True, blank=True)

    objects = SiteQuerySet.as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["road_id", "from_m", "s_no"]
        indexes = [
            models.Index(fields=["road", "from_m", "s_no"]),
            # The dashboard and the priority list count from this alone.
            models.Index(
                name="site_standing",
                fields=[
                    *["road", "retired_on", "rank", "condition", "consequence"],
                    *["rated_on", "rank_set_on"],
                ],
            ),
            # A misspelt search reads all the names, and few sites have one.
            models.Index(
                name="site_names",
                fields=["road", "retired_on", "name"],
                condition=~models.Q(name=""),
            ),
        ]
        constraints = [
            models.UniqueConstraint(fields=["road", "s_no"], name="one_site_per_s_no"),
            models.CheckConstraint(
                name="site_until_not_before_from",
                condition=models.Q(until_m__gte=models.F("from_m")),
            ),
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("site", args=[self.code])

    @property
    def label(self) -> str:
        """The code, and the name if it has one: `NM-27 Tuin Khola`."""
        return site_label(self.code, self.name)

    @property
    def office(self) -> Office:
        return self.road.office

    @property
    def position(self) -> Position | None:
        if self.latitude is None or self.longitude is None:
            return None
        return Position(self.latitude, self.longitude)

    @property
    def stations(self) -> str:
        return stretch_text(self.from_m, self.until_m)

    @property
    def standing_countermeasures(self) -> "list[Countermeasure]":
        return [each for each in self.countermeasures.all() if each.removed_on is None]

    def get_from_m_display(self) -> str:
        return station_text(self.from_m)

    def get_until_m_display(self) -> str:
        return station_text(self.until_m)

    def get_hazards_display(self) -> str:
        return ", ".join(str(Hazard(hazard).label) for hazard in self.hazards)


def _size_field(label: Any) -> "models.DecimalField[Decimal | None, Decimal | None]":
    positive = MinValueValidator(Decimal("0.01"))
    return models.DecimalField(
        label, max_digits=7, decimal_places=2, null=True, blank=True, validators=[positive]
    )


class Countermeasure(models.Model):
    office_path = "site__road__office"
    is_listed_by_index = True

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.CASCADE, related_name="countermeasures")
    kind = models.CharField(_("kind"), max_length=30, choices=CountermeasureKind)
    number = models.PositiveSmallIntegerField(_("number"))  # Among those of its kind at the site.
    length_m = _size_field(_("length (m)"))
    height_m = _size_field(_("height (m)"))
    width_m = _size_field(_("width (m)"))
    details = models.CharField(
        _("other details"), max_length=400, blank=True, help_text=_("Such as “5 holes of 30 m”.")
    )
    year_built = models.PositiveSmallIntegerField(
        _("year built (AD)"), null=True, blank=True, validators=[MinValueValidator(EARLIEST_BUILT)]
    )
    removed_on = models.DateField(
        _("removed on"),
        null=True,
        blank=True,
        help_text=_("Once removed, it no longer counts towards the site’s condition."),
    )

    objects = OfficeQuerySet["Countermeasure"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["site", "kind", "number"], name="one_part_per_key")
        ]

    def __str__(self) -> str:
        return self.part.label

    def get_absolute_url(self) -> str:
        return reverse("countermeasure", args=[self.uuid])

    @property
    def part(self) -> Part:
        return Part(self.kind, self.number)

    @property
    def dimensions(self) -> str:
        sizes = {"L": self.length_m, "H": self.height_m, "W": self.width_m}
        text = " × ".join(
            f"{letter}\N{NO-BREAK SPACE}{plain_number(size)}\N{NO-BREAK SPACE}m"
            for letter, size in sizes.items()
            if size is not None
        )
        return "; ".join(filter(None, [text, self.details]))
