"""Sites and countermeasures as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import ServiceSerializer
from inventory.api import RoadField, SiteField
from inventory.choices import Hazard
from inventory.models import Countermeasure, Site


class CountermeasureSerializer(ServiceSerializer[Countermeasure]):
    site = SiteField()
    part = serializers.CharField(source="part.key", read_only=True)

    class Meta:
        model = Countermeasure
        fields = [
            "uuid",
            "site",
            "kind",
            "part",
            "length_m",
            "height_m",
            "width_m",
            "details",
            "dimensions",
            "year_built",
            "removed_on",
        ]
        read_only_fields = ["uuid"]


class SiteSerializer(ServiceSerializer[Site]):
    road = RoadField()
    hazards = serializers.ListField(child=serializers.ChoiceField(Hazard.choices), required=False)
    until = serializers.CharField(source="get_until_m_display", read_only=True)
    countermeasures = CountermeasureSerializer(many=True, read_only=True)

    class Meta:
        model = Site
        read_only_fields = [
            "uuid",
            "code",
            "retired_on",
            "condition",
            "rated_on",
            "rank",
            "rank_reason",
        ]
        fields = [
            *read_only_fields,
            "road",
            "s_no",
            "name",
            "until",
            "from_m",
            "until_m",
            "side",
            "offset_m",
            "hazards",
            "consequence",
            "slope_height_m",
            "slope_angle_deg",
            "material",
            "latitude",
            "longitude",
            "description",
            "countermeasures",
        ]
        extra_kwargs = {name: {"required": False} for name in ("s_no", "from_m", "until_m")}

    def get_fields(self) -> dict[str, Any]:
        start = serializers.CharField(source="get_from_m_display", read_only=True)
        return super().get_fields() | {"from": start}

    def validate_hazards(self, hazards: list[str]) -> list[str]:
        return [hazard for hazard in Hazard.values if hazard in hazards]
