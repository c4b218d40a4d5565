"""Serializer fields that several topics declare."""

from typing import Any

from rest_framework import serializers

from common.money import MAX_DIGITS


def uuid_of(name: str) -> serializers.UUIDField:
    return serializers.UUIDField(source=f"{name}.uuid", read_only=True, allow_null=True)


def name_field() -> Any:
    return serializers.StringRelatedField()


def number_field(places: int = 2, **options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(MAX_DIGITS, places, allow_null=True, **options)
