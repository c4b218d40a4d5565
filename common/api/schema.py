"""How routes are described in the schema."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiSerializerFieldExtension


class AutoSchema(openapi.AutoSchema):
    def get_operation_id(self) -> str:
        """Name each operation apart.

        A picture's file would otherwise have the same name as its record.
        """
        name: str = super().get_operation_id()
        return name.replace("_retrieve", "_file") if self.path.endswith("{size}/") else name


class SlugAsText(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    """Our related fields find their rows through the person, so no model says what they take."""

    target_class = "rest_framework.relations.SlugRelatedField"
    match_subclasses = True

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        return {"type": "string"} | ({"format": "uuid"} if self.target.slug_field == "uuid" else {})


class KeyAsNumber(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    target_class = "rest_framework.relations.PrimaryKeyRelatedField"
    match_subclasses = True

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        return {"type": "integer"}
