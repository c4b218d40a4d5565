"""Offices, members and the audit log as JSON."""

from rest_framework import serializers

from common.api.base import ChangeSerializer, Serializer, ServiceSerializer
from inventory.api import OfficeField
from inventory.models import Membership, Office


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
    is_administrator = serializers.BooleanField(
        source="person.is_administrator", required=False, help_text="Whether they run the install."
    )
    existing = serializers.BooleanField(
        write_only=True,
        required=False,
        allow_null=True,
        help_text="Add the person who has this username already.",
    )

    class Meta:
        model = Membership
        fields = [
            *("id", "office", "person", "username", "full_name", "email"),
            *("role", "post", "is_active", "is_administrator", "existing"),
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
