"""What an office has loaded to lie under its maps, and its online tile address."""

import re
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.access import OfficeQuerySet
from inventory.people.models import Office
from inventory.people.settings import OfficeSettings

# Its origin goes into a header, so it has nothing but a plain host and a port.
_TILE_ADDRESS = re.compile(
    r"(https?://[a-z0-9-]+(?:\.[a-z0-9-]+)*(?::[0-9]{1,5})?)/(?:[!$-z|~]|\{(?:z|x|-?y)\})+",
    re.IGNORECASE | re.ASCII,
)


class OwnMap(models.Model):
    office_path = "office"

    class Kind(models.TextChoices):
        BASEMAP = "basemap", _("Base map")  # Its file is a zip of tiles, named `z/x/y`.
        LAYER = "layer", _("GIS layer")  # Its file is GeoJSON.

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.CASCADE, related_name="own_maps")
    kind = models.CharField(_("kind"), max_length=7, choices=Kind)
    name = models.CharField(_("name"), max_length=80)
    credit = models.CharField(_("credit"), max_length=200, blank=True)
    is_shown = models.BooleanField(_("shown when a map opens"), default=True)
    file = models.FileField(upload_to="maps")
    sha256 = models.CharField(max_length=64)
    bounds = models.JSONField()  # West, south, east and north.
    zooms = models.JSONField(default=list, blank=True)  # A base map's least and greatest.

    objects = OfficeQuerySet["OwnMap"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("map")
        constraints = [
            models.UniqueConstraint(
                fields=["office", "kind", "name"],
                name="one_map_per_name",
                violation_error_message=_("Another map has this name."),
            )
        ]

    def __str__(self) -> str:
        return self.name


def validate_tile_address(address: str) -> None:
    places = set(re.findall(r"\{-?([zxy])\}", address))
    if not _TILE_ADDRESS.fullmatch(address) or len(places) < 3:
        message = gettext("Give an address such as %(example)s, with no other braces.")
        raise ValidationError(message % {"example": "https://tiles.example.org/{z}/{x}/{y}.png"})


class MapSettings(OfficeSettings):
    tile_address = models.CharField(
        _("online tile address"), max_length=500, blank=True, validators=[validate_tile_address]
    )
    tile_credit = models.CharField(_("credit that its owner asks for"), max_length=200, blank=True)
    uses_online_tiles = models.BooleanField(_("use the online tiles"), default=False)

    history = HistoricalRecords()

    class Meta:
        verbose_name = _("online map")

    def __str__(self) -> str:
        return gettext("Online map")

    def clean(self) -> None:
        if self.uses_online_tiles and not self.tile_address:
            raise ValidationError({"tile_address": gettext("Give the address, or switch it off.")})

    @property
    def origin(self) -> str:
        """The scheme, host and port of the tiles."""
        found = _TILE_ADDRESS.fullmatch(self.tile_address)
        return found[1] if found else ""
