"""Loaded terrain, and what is worked out from it for each road."""

import math
from functools import cached_property
from typing import Self
from uuid import uuid4

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, Subquery, When
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.access import OfficeQuerySet
from inventory.choices import Hazard, Side
from inventory.people.models import Office
from inventory.people.settings import OfficeSettings
from inventory.roads.models import Road
from inventory.sites.models import Countermeasure, Site
from inventory.stations import station_text
from inventory.terrain.grids import Frame

SITE_REACH_M = 50  # A site this near a crossing is at it. A grid places a stream no better.


class Terrain(models.Model):
    """The part of one elevation model (DEM) that surrounds an office's roads."""

    office_path = "office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.CASCADE, related_name="terrains")
    name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to="terrain")  # See inventory.terrain.grids.
    sha256 = models.CharField(max_length=64)
    placing = models.JSONField()  # Its frame.
    cell_m = models.FloatField(_("cell size (m)"))
    void_percent = models.FloatField(_("voids (%)"))
    loaded_at = models.DateTimeField(default=timezone.now)

    objects = OfficeQuerySet["Terrain"].as_manager()
    history = HistoricalRecords(excluded_fields=["placing", "file"])

    class Meta:
        ordering = ["pk"]
        verbose_name = _("terrain")

    def __str__(self) -> str:
        return self.name

    @cached_property
    def frame(self) -> Frame:
        return Frame.from_json(self.placing)


class TerrainSettings(OfficeSettings):
    """What makes a gully or a slope worth a first look."""

    least_melton = models.FloatField(
        _("a steep gully has a Melton ratio of at least"),
        default=0.6,
        validators=[MinValueValidator(0), MaxValueValidator(10)],
        help_text=_("Over 0.6 suggests debris flows, and over 0.3 debris floods."),
    )
    least_height_m = models.PositiveSmallIntegerField(
        _("a high slope rises at least (m)"),
        default=100,
        validators=[MinValueValidator(10), MaxValueValidator(5000)],
    )
    least_angle_deg = models.PositiveSmallIntegerField(
        _("and is at least this steep (°)"), default=35, validators=[MaxValueValidator(89)]
    )

    history = HistoricalRecords()

    class Meta:
        verbose_name = _("terrain assumptions")


class RoadTerrain(models.Model):
    """The ground along one road. It is deleted, with its crossings, once out of date."""

    office_path = "road__office"

    road = models.OneToOneField(Road, models.CASCADE, related_name="terrain")
    slopes = models.JSONField(default=list)  # See inventory.terrain.slopes.
    streams = models.FileField(upload_to="terrain", blank=True)
    sha256 = models.CharField(max_length=64, blank=True)
    covered_percent = models.FloatField()  # Of the road's length that has a height.

    objects = OfficeQuerySet["RoadTerrain"].as_manager()

    def __str__(self) -> str:
        return str(self.road)


class CrossingQuerySet(OfficeQuerySet["Crossing"]):
    def with_sites(self) -> Self:
        """Add `site_code` and `has_culvert`, from the register as it stands."""
        culverts = Countermeasure.objects.filter(
            kind__endswith="culvert", removed_on=None, site__retired_on=None
        )
        station = OuterRef("station_m")
        near = culverts.filter(
            site__road=OuterRef("road"),
            site__from_m__lte=station + SITE_REACH_M,
            site__until_m__gte=station - SITE_REACH_M,
        )
        is_of_stream = Q(hazards__icontains=Hazard.DEBRIS_FLOW.value) | Exists(
            culverts.filter(site=OuterRef("pk"))
        )
        sites = (
            Site.objects.active()
            .filter(road=OuterRef("road"))
            .filter(from_m__lte=station + SITE_REACH_M, until_m__gte=station - SITE_REACH_M)
            .filter(is_of_stream | Q(side__in=[Side.BOTH, ""]) | Q(side=OuterRef("side")))
            .order_by(Case(When(is_of_stream, then=0), default=1), F("until_m") - F("from_m"), "pk")
        )
        return self.annotate(site_code=Subquery(sites.values("code")[:1]), has_culvert=Exists(near))

    def at(self, site: Site) -> Self:
        """Select the crossings at a site, the largest catchment first."""
        reach = (site.from_m - SITE_REACH_M, site.until_m + SITE_REACH_M)
        return self.filter(road=site.road_id, station_m__range=reach).order_by("-area_km2")


class Crossing(models.Model):
    """A place where a stream that drains at least 2 ha meets the road."""

    office_path = "road__office"
    site_code: str | None  # These two come from `with_sites`.
    has_culvert: bool

    road = models.ForeignKey(Road, models.CASCADE, related_name="crossings")
    station_m = models.PositiveIntegerField(_("station"))
    side = models.CharField(_("comes from"), max_length=5, choices=Side)
    latitude = models.FloatField(_("latitude"))
    longitude = models.FloatField(_("longitude"))
    area_km2 = models.FloatField(_("catchment (km²)"))
    relief_m = models.FloatField(_("relief (m)"))  # From the crossing up to the highest point.
    length_m = models.FloatField(_("length (m)"))  # Of the longest path that water takes.
    # The catchment reaches a void or the terrain's edge, so the three above are "at least".
    is_partial = models.BooleanField(default=False)
    outline = models.JSONField(default=list)  # The catchment's longitudes and latitudes.

    objects = CrossingQuerySet.as_manager()

    class Meta:
        ordering = ["road_id", "station_m", "pk"]
        indexes = [models.Index(fields=["road", "station_m"])]
        verbose_name = _("crossing")

    def __str__(self) -> str:
        return gettext("Crossing at %(station)s") % {"station": station_text(self.station_m)}

    def get_absolute_url(self) -> str:
        return f"{reverse('road-terrain', args=[self.road.code])}?at={self.station_m}"

    @property
    def melton(self) -> float:
        """Relief ÷ √area, in the same unit."""
        return self.relief_m / 1000 / math.sqrt(self.area_km2)
