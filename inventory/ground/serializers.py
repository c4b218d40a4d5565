"""Soils, sections and boreholes as JSON."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from common.api.base import FiniteFloatField, ServiceSerializer
from inventory.api import OfficeField, SiteField
from inventory.ground import shapes
from inventory.ground.models import LONGEST_CUT_M, SOIL_VALUES, Borehole, Section, Soil
from inventory.ground.soil_table import TABLE
from inventory.ground.soils import ESTIMATES

NUMBER, TEXT = {"type": "number"}, {"type": "string"}
DATE = {"type": "string", "format": "date"}
SOIL = {"type": "string", "format": "uuid"}
LINE = {"type": "array", "items": {"type": "array", "items": NUMBER, "minItems": 2, "maxItems": 2}}
OPTIONAL = {"required": False}


def _or_null(schema: dict[str, Any]) -> dict[str, Any]:
    return schema | {"nullable": True}


def _rows(**properties: Any) -> dict[str, Any]:
    return {"type": "array", "items": {"type": "object", "properties": properties}}


def _list(schema: dict[str, Any], **options: Any) -> Any:
    """Declare a list that `shapes` checks."""

    @extend_schema_field(schema)
    class Listed(serializers.JSONField):
        pass

    return Listed(**options or OPTIONAL)


class SoilSerializer(ServiceSerializer[Soil]):
    office = OfficeField()
    table_row = serializers.ChoiceField(list(TABLE), write_only=True, required=False)
    spt_of_sand = FiniteFloatField(write_only=True, required=False)
    spt_of_clay = FiniteFloatField(write_only=True, required=False)

    class Meta:
        model = Soil
        read_only_fields = ["uuid"]
        fields = ["uuid", "office", "name", *SOIL_VALUES, *SOIL_VALUES.values(), "note", *ESTIMATES]
        extra_kwargs = {"name": OPTIONAL}


class SectionSerializer(ServiceSerializer[Section]):
    site = SiteField()
    legs = _list(_rows(side=TEXT, length_m=NUMBER, angle_deg=NUMBER))
    points_m = _list(LINE)
    cut_m = serializers.ListField(
        child=FiniteFloatField(min_value=1, max_value=LONGEST_CUT_M),
        min_length=2,
        max_length=2,
        required=False,
        allow_null=True,
        help_text="Cuts the terrain, for so many metres to the left and to the right.",
    )
    ground_m = _list(LINE, read_only=True)
    layers = _list(_rows(soil=SOIL, top_m=_or_null(LINE)))
    water = _list(_rows(date=_or_null(DATE), line_m=LINE))
    slip_m = _list(LINE)

    class Meta:
        model = Section
        read_only_fields = ["uuid"]
        fields = [
            *["uuid", "site", "station_m", "name", "surveyed_on", "note"],
            *["road_left_m", "road_right_m", "road_level_m", "cut_m", "ground_m"],
            *shapes.OF_SECTION,
        ]
        extra_kwargs = {"station_m": OPTIONAL}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        """Write the lists as they are stored, so that a resend is recognised."""
        return shapes.cleaned(values, shapes.OF_SECTION)


class BoreholeSerializer(ServiceSerializer[Borehole]):
    site = SiteField()
    depth_m = serializers.FloatField(read_only=True, allow_null=True)
    layers = _list(_rows(to_m=NUMBER, soil=_or_null(SOIL), description=TEXT))
    spt = _list(_rows(depth_m=NUMBER, blows={"type": "integer"}))
    water = _list(_rows(date=DATE, depth_m=_or_null(NUMBER)))

    class Meta:
        model = Borehole
        read_only_fields = ["uuid"]
        fields = [
            *["uuid", "site", "kind", "name", "station_m", "offset_m", "made_on", "note"],
            *["depth_m", *shapes.OF_BOREHOLE],
        ]
        extra_kwargs = {"station_m": OPTIONAL, "name": OPTIONAL}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        return shapes.cleaned(values, shapes.OF_BOREHOLE)
