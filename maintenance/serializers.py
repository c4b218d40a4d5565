"""Fields and serializers that this app's topics share."""

from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from common.money import MAX_DIGITS
from inventory.access import person_of
from inventory.stations import parse_station, station_text


@extend_schema_field(str)
class ByUuid(serializers.SlugRelatedField[Any]):
    """A record of `model` that the person may see."""

    def __init__(self, model: Any, **options: Any) -> None:
        self.model = model
        super().__init__(slug_field="uuid", **options)

    def get_queryset(self) -> Any:
        return self.model.objects.visible_to(person_of(self.context["request"]))

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(str(serializers.UUIDField().run_validation(data)))

    def to_representation(self, value: Any) -> str:
        return str(value.uuid)


def uuid_of(name: str) -> serializers.UUIDField:
    return serializers.UUIDField(source=f"{name}.uuid", read_only=True, allow_null=True)


def name_field() -> Any:
    return serializers.StringRelatedField()


def number_field(places: int = 2, **options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(MAX_DIGITS, places, allow_null=True, **options)


class StationText(serializers.CharField):
    """Such as `27+050`."""

    def to_internal_value(self, data: Any) -> Any:
        try:
            return parse_station(super().to_internal_value(data))
        except ValidationError as error:
            raise serializers.ValidationError(error.messages) from error

    def run_validators(self, value: Any) -> None:
        """Those of a text field don't apply to the metres that it has become."""

    def to_representation(self, value: Any) -> str:
        return station_text(value)
