"""The register's records as JSON. Services do the checking that the pages share."""

from typing import Any

from rest_framework import serializers

from common.api.base import ChangeSerializer, FiniteFloatField, Serializer, ServiceSerializer
from inventory.api.base import OfficeField, RoadField, SiteField
from inventory.choices import Hazard, Side
from inventory.models import Countermeasure, KmPost, Membership, Office, Road, Site


class OfficeSerializer(ServiceSerializer[Office]):
    time_zone = serializers.CharField(required=False)

    class Meta:
        model = Office
        fields = [
            "id",
            "name",
            "region",
            "allows_self_check",
            "currency",
            "grouping",
            "calendar",
            "time_zone",
            "fiscal_year_start_month",
        ]


class MemberSerializer(ServiceSerializer[Membership]):
    office = OfficeField()
    username = serializers.CharField(source="person.username")
    full_name = serializers.CharField(source="person.full_name", required=False, allow_blank=True)
    email = serializers.EmailField(source="person.email", required=False, allow_blank=True)

    class Meta:
        model = Membership
        fields = [
            *("id", "office", "person", "username", "full_name", "email"),
            *("role", "post", "is_active"),
        ]
        read_only_fields = ["person"]


class HandOverSerializer(Serializer):
    to = serializers.IntegerField(min_value=1, max_value=2**31, help_text="A member's id.")
    leaves = serializers.BooleanField(default=True, help_text="Whether their role ends too.")


class AuditQuerySerializer(Serializer):
    person = serializers.IntegerField(required=False, help_text="A member's `person`.")
    kind = serializers.CharField(required=False, help_text="Such as inventory.site.")
    until = serializers.DateField(required=False)
    after = serializers.CharField(required=False, help_text="As `next` gives it.")


class AuditEntrySerializer(Serializer):
    kind = serializers.CharField()
    site = serializers.CharField()
    change = ChangeSerializer()


class AuditPageSerializer(Serializer):
    next = serializers.CharField(allow_null=True)
    results = AuditEntrySerializer(many=True)


class KmPostSerializer(ServiceSerializer[KmPost]):
    road = RoadField()

    class Meta:
        model = KmPost
        fields = ["id", "road", "station_m", "latitude", "longitude"]


class RoadSerializer(ServiceSerializer[Road]):
    office = OfficeField()

    class Meta:
        model = Road
        fields = ["code", "name", "office", "aadt", "start_m", "end_m"]


class PositionSerializer(Serializer):
    latitude = FiniteFloatField()
    longitude = FiniteFloatField()


class LocationSerializer(Serializer):
    station = serializers.CharField()
    station_m = serializers.IntegerField()
    side = serializers.ChoiceField(Side.choices)
    offset_m = serializers.FloatField()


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
            "until",
            "from_m",
            "until_m",
            "side",
            "offset_m",
            "hazards",
            "consequence",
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
