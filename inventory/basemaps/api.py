"""The routes of an office's own maps. `loads/basemap/` and `loads/layer/` add one."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request

from common.api.base import UUID_PATTERN, ServiceSerializer
from inventory.api import NO_PUT, Deleting, SettingsView, VisibleViewSet
from inventory.basemaps import services
from inventory.models import MapSettings, OwnMap

NUMBER = "[0-9]{1,9}"


class OwnMapSerializer(ServiceSerializer[OwnMap]):
    class Meta:
        model = OwnMap
        read_only_fields = ["uuid", "office", "kind", "bounds", "zooms"]
        fields = [*read_only_fields, "name", "credit", "is_shown"]


class OwnMapViewSet(mixins.UpdateModelMixin, Deleting, VisibleViewSet[OwnMap]):
    """Base maps and GIS layers that were loaded."""

    queryset = OwnMap.objects.all()
    serializer_class = OwnMapSerializer
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    http_method_names = NO_PUT
    remove = services.delete_map

    def perform_update(self, serializer: Any) -> None:
        services.save_map(self.actor, serializer.instance, serializer.validated_data)

    @extend_schema(
        operation_id="maps_tile", responses={(200, "image/*"): OpenApiTypes.BINARY, 204: None}
    )
    @action(detail=True, url_path=f"(?P<z>{NUMBER})/(?P<x>{NUMBER})/(?P<y>{NUMBER})")
    def tile(self, request: Request, uuid: str, z: str, x: str, y: str) -> Any:
        """Send a tile of a base map, with rows counted from the north."""
        return services.tile_response(self.get_object(), int(z), int(x), int(y))

    @extend_schema(responses={(200, "application/geo+json"): OpenApiTypes.BINARY})
    @action(detail=True)
    def shapes(self, request: Request, uuid: str) -> Any:
        """Send a layer's shapes, each with its `label`."""
        return services.shapes_response(self.get_object())


class MapSettingsSerializer(ServiceSerializer[MapSettings]):
    class Meta:
        model = MapSettings
        fields = ["tile_address", "tile_credit", "uses_online_tiles"]


class MapSettingsView(SettingsView):
    """An office's online tile address, which no browser calls until it is switched on."""

    serializer_class = MapSettingsSerializer
