"""Named soils, sections and boreholes. `shapes` says what their lists hold."""

from typing import Any
from uuid import uuid4

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.access import OfficeQuerySet
from inventory.choices import Side
from inventory.ground import geometry
from inventory.people.models import Office, Person
from inventory.sites.models import Site
from inventory.stations import MAX_STATION_M, station_text

EXTENT_M = 9000  # No offset or level is farther from zero.
DEEPEST_M = 300
LONGEST_CUT_M = 1000  # To each side.


class Source(models.TextChoices):
    TEST = "test", _("Test")
    SPT = "spt", _("SPT")
    TABLE = "table", _("Table")
    BACK_ANALYSIS = "back-analysis", _("Back-analysis")


# A soil's values, each with the field that says where it came from.
SOIL_VALUES = {
    "unit_weight_kn_m3": "unit_weight_source",
    "cohesion_kpa": "cohesion_source",
    "friction_angle_deg": "friction_angle_source",
    "allowable_bearing_kpa": "allowable_bearing_source",
    "base_friction": "base_friction_source",
}


def _number(
    label: Any, least: float, most: float, help_text: Any = ""
) -> "models.FloatField[float | None, float | None]":
    limits = [MinValueValidator(least), MaxValueValidator(most)]
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=help_text)


def _source(label: Any) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=13, choices=Source, blank=True)


def _list(label: Any) -> "models.JSONField[Any, Any]":
    return models.JSONField(label, default=list, blank=True)


def _station() -> "models.PositiveIntegerField[int, int]":
    return models.PositiveIntegerField(_("station"), validators=[MaxValueValidator(MAX_STATION_M)])


def _line_text(line: geometry.Line | None) -> str:
    return " ".join(f"({x:.10g}, {y:.10g})" for x, y in line or [])


def _soil_names(layers: list[dict[str, Any]]) -> list[str]:
    named = Soil.objects.filter(uuid__in=[layer["soil"] for layer in layers if layer["soil"]])
    names = {str(soil.uuid): soil.name for soil in named}
    return [names.get(layer["soil"], "–") for layer in layers]


class Soil(models.Model):
    """A soil or rock that an office has named, for any of its sections and boreholes."""

    office_path = "office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(
        Office, models.CASCADE, related_name="soils", verbose_name=_("office")
    )
    name = models.CharField(_("name"), max_length=40)
    unit_weight_kn_m3 = _number(_("unit weight (kN/m³)"), 10, 30)
    unit_weight_source = _source(_("source of the unit weight"))
    cohesion_kpa = _number(_("cohesion (kPa)"), 0, 1000)
    cohesion_source = _source(_("source of the cohesion"))
    friction_angle_deg = _number(_("friction angle (°)"), 0, 60)
    friction_angle_source = _source(_("source of the friction angle"))
    allowable_bearing_kpa = _number(_("allowable bearing (kPa)"), 10, 10_000)
    allowable_bearing_source = _source(_("source of the allowable bearing"))
    base_friction = _number(_("friction under a base"), 0.1, 1.2)
    base_friction_source = _source(_("source of the friction under a base"))
    note = models.CharField(
        _("note"), max_length=500, blank=True, help_text=_("Such as the number of a test report.")
    )

    objects = OfficeQuerySet["Soil"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["office", "name"], name="one_soil_per_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("soil", args=[self.uuid])


class Section(models.Model):
    """The ground across the road at one station."""

    office_path = "site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="sections")
    station_m = _station()
    name = models.CharField(
        _("name"), max_length=60, blank=True, help_text=_("Such as “after the slide”.")
    )
    surveyed_on = models.DateField(_("surveyed on"), null=True, blank=True)
    road_left_m = _number(_("offset of the road’s left edge (m)"), -EXTENT_M, EXTENT_M)
    road_right_m = _number(_("offset of the road’s right edge (m)"), -EXTENT_M, EXTENT_M)
    road_level_m = _number(
        _("level of the road (m)"), -EXTENT_M, EXTENT_M, _("If empty, the road is at level 0.")
    )
    legs = _list(_("tape legs"))  # A survey is either these or `points_m`.
    points_m = _list(_("surveyed points"))
    terrain_m = _list(_("cut from the terrain"))
    layers = _list(_("layers"))
    water = _list(_("water levels"))
    slip_m = _list(_("slip"))
    note = models.CharField(_("note"), max_length=500, blank=True)
    added_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")

    objects = OfficeQuerySet["Section"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["site_id", "station_m", "pk"]

    def __str__(self) -> str:
        title = gettext("Section at %(station)s") % {"station": station_text(self.station_m)}
        return f"{title}, {self.name}" if self.name else title

    def get_absolute_url(self) -> str:
        return reverse("section", args=[self.uuid])

    @property
    def survey_m(self) -> geometry.Line:
        """The part of the ground line that was measured on the spot."""
        if not self.legs:
            return list(self.points_m)
        return geometry.line_from_legs(
            self.legs, self.road_left_m, self.road_right_m, self.road_level_m
        )

    @property
    def ground_m(self) -> geometry.Line:
        return geometry.spliced(self.survey_m, self.terrain_m)

    @property
    def cut_m(self) -> list[float] | None:
        """How far the terrain was cut, to the left and to the right."""
        return [-self.terrain_m[0][0], self.terrain_m[-1][0]] if self.terrain_m else None

    def get_station_m_display(self) -> str:
        return station_text(self.station_m)

    def get_legs_display(self) -> str:
        return "; ".join(
            f"{Side(leg['side']).label} {leg['length_m']:g} m, {leg['angle_deg']:g}°"
            for leg in self.legs
        )

    def get_points_m_display(self) -> str:
        return _line_text(self.points_m)

    def get_terrain_m_display(self) -> str:
        left, right = self.cut_m or (0, 0)
        message = gettext("%(left)g m to the left, %(right)g m to the right")
        return message % {"left": left, "right": right}

    def get_layers_display(self) -> str:
        pairs = zip(_soil_names(self.layers), self.layers, strict=True)
        return "; ".join(f"{name} {_line_text(layer['top_m'])}".strip() for name, layer in pairs)

    def get_water_display(self) -> str:
        return "; ".join(
            f"{each['date'] or '–'} {_line_text(each['line_m'])}" for each in self.water
        )

    def get_slip_m_display(self) -> str:
        return _line_text(self.slip_m)


class Borehole(models.Model):
    """A borehole or a pit, with its log. Depths are below the ground at its top."""

    class Kind(models.TextChoices):
        BOREHOLE = "borehole", _("Borehole")
        PIT = "pit", _("Pit")

    office_path = "site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="boreholes")
    kind = models.CharField(_("kind"), max_length=8, choices=Kind, default=Kind.BOREHOLE.value)
    name = models.CharField(_("name"), max_length=20, help_text=_("Such as BH-1."))
    station_m = _station()
    offset_m = _number(
        _("offset from the road’s centre (m)"),
        -EXTENT_M,
        EXTENT_M,
        _("Negative to the left. Without it, no section shows the hole."),
    )
    made_on = models.DateField(_("drilled or dug on"), null=True, blank=True)
    layers = _list(_("layers"))
    spt = _list(_("SPT"))
    water = _list(_("water levels"))
    note = models.CharField(_("note"), max_length=500, blank=True)
    added_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")

    objects = OfficeQuerySet["Borehole"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["site_id", "station_m", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["site", "name"], name="one_borehole_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("borehole", args=[self.uuid])

    @property
    def depth_m(self) -> float | None:
        """The greatest depth in its log."""
        depths = [layer["to_m"] for layer in self.layers]
        depths += [each["depth_m"] for each in self.spt + self.water if each["depth_m"]]
        return max(depths, default=None)

    def get_station_m_display(self) -> str:
        return station_text(self.station_m)

    def get_layers_display(self) -> str:
        return "; ".join(
            f"{layer['to_m']:g} m: {name} {layer['description']}".strip()
            for name, layer in zip(_soil_names(self.layers), self.layers, strict=True)
        )

    def get_spt_display(self) -> str:
        return "; ".join(f"{test['depth_m']:g} m: {test['blows']}" for test in self.spt)

    def get_water_display(self) -> str:
        return "; ".join(
            f"{each['date']}: "
            + (gettext("Dry") if each["depth_m"] is None else f"{each['depth_m']:g} m")
            for each in self.water
        )
