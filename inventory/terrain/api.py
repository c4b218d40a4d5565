"""Terrain, crossings, slopes and unseen places over the API. `loads/terrain/` loads terrain."""

from typing import Any

from django.http import Http404, HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import UUID_PATTERN, Serializer, ServiceSerializer, valid
from common.errors import ConflictError
from inventory.access import find, person_of
from inventory.api import Deleting, SettingsView, VisibleViewSet
from inventory.choices import Role
from inventory.models import Crossing, Office, Road, RoadTerrain, Terrain, TerrainSettings
from inventory.sites.serializers import SiteSerializer
from inventory.stations import MAX_STATION_M
from inventory.terrain import maps, profiles, relief, screening, services
from inventory.terrain.forms import SETTINGS
from inventory.terrain.slopes import Slope


class TerrainSerializer(serializers.ModelSerializer[Terrain]):
    bounds = serializers.ListField(
        source="frame.bounds", child=serializers.FloatField(), help_text="West, south, east, north."
    )

    class Meta:
        model = Terrain
        fields = ["uuid", "office", "name", "cell_m", "void_percent", "bounds", "loaded_at"]


class TerrainViewSet(Deleting, VisibleViewSet[Terrain]):
    """The elevation models that are loaded."""

    queryset = Terrain.objects.all()
    serializer_class = TerrainSerializer
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    remove = services.remove_terrain


class CrossingSerializer(serializers.ModelSerializer[Crossing]):
    road = serializers.CharField(source="road.code")
    side = serializers.CharField(help_text="The side that the stream comes from.")
    melton = serializers.FloatField()
    site = serializers.CharField(source="site_code", allow_null=True)
    has_culvert = serializers.BooleanField()

    class Meta:
        model = Crossing
        fields = [
            *("road", "station_m", "side", "latitude", "longitude", "area_km2", "relief_m"),
            *("length_m", "melton", "is_partial", "site", "has_culvert", "outline"),
        ]


class CrossingFilter(filters.FilterSet):
    road = filters.CharFilter("road__code", "iexact")


class CrossingViewSet(VisibleViewSet[Crossing]):
    """Where streams cross the roads. With `is_partial`, area, relief and length are "at least"."""

    queryset = Crossing.objects.with_sites().select_related("road").defer("road__centre_line")
    serializer_class = CrossingSerializer
    filterset_class = CrossingFilter


class SlopeAboveSerializer(serializers.Serializer[Any]):
    station_m = serializers.IntegerField()
    side = serializers.CharField()
    height_m = serializers.IntegerField()
    angle_deg = serializers.IntegerField()
    is_partial = serializers.BooleanField()


class RoadTerrainSerializer(serializers.Serializer[Any]):
    covered_percent = serializers.FloatField()
    slopes = SlopeAboveSerializer(many=True)


def _surveyed_road(request: Request, code: str) -> Road:
    road = find(request, Road.objects, code__iexact=code)
    if services.awaiting(Road.objects.filter(pk=road.pk)).exists():
        raise ConflictError(str(services.AWAITED), code="awaited")
    return road


class RoadTerrainView(APIView):
    @extend_schema(responses=RoadTerrainSerializer)
    def get(self, request: Request, code: str) -> Response:
        """Give the ground above each side, every 50 m. A station with no terrain is left out."""
        survey = RoadTerrain.objects.filter(road=_surveyed_road(request, code)).first()
        slopes = [Slope(*each)._asdict() for each in survey.slopes] if survey else []
        return Response(
            {"covered_percent": survey.covered_percent if survey else 0, "slopes": slopes}
        )


class CutSerializer(Serializer):
    station_m = serializers.IntegerField(min_value=0, max_value=MAX_STATION_M)
    left_m = serializers.IntegerField(min_value=0, max_value=profiles.FARTHEST_M, default=200)
    right_m = serializers.IntegerField(min_value=0, max_value=profiles.FARTHEST_M, default=200)


class LevelSerializer(serializers.Serializer[Any]):
    offset_m = serializers.FloatField(help_text="Negative to the left.")
    level_m = serializers.FloatField(allow_null=True)


class CutView(APIView):
    @extend_schema(parameters=[CutSerializer], responses=LevelSerializer(many=True))
    def get(self, request: Request, code: str) -> Response:
        """Cut the terrain square to the road. A void has no level."""
        road = find(request, Road.objects, code__iexact=code)
        points = profiles.cut(road, **valid(CutSerializer(data=request.query_params)))
        return Response([{"offset_m": offset, "level_m": level} for offset, level in points])


class UnseenPlaceSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(max_length=50)
    kind = serializers.CharField(read_only=True, help_text="gully or slope")
    side = serializers.CharField(read_only=True)
    from_m = serializers.IntegerField(read_only=True)
    until_m = serializers.IntegerField(read_only=True)
    height_m = serializers.FloatField(read_only=True)
    angle_deg = serializers.IntegerField(read_only=True, allow_null=True)
    area_km2 = serializers.FloatField(read_only=True, allow_null=True)
    melton = serializers.FloatField(read_only=True, allow_null=True)
    is_partial = serializers.BooleanField(read_only=True)


class UnseenPlacesView(APIView):
    @extend_schema(responses=UnseenPlaceSerializer(many=True))
    def get(self, request: Request, code: str) -> Response:
        """List steep gullies and high slopes with no site. This screen predicts no slide."""
        roads = Road.objects.filter(pk=_surveyed_road(request, code).pk)
        return Response(UnseenPlaceSerializer(screening.unseen_places(roads), many=True).data)

    @extend_schema(request=UnseenPlaceSerializer, responses=SiteSerializer)
    def post(self, request: Request, code: str) -> Response:
        """Make the site of the place with this `key`, and its first visit. A repeat is harmless."""
        road = find(request, Road.objects, Role.INSPECTOR, code__iexact=code)
        key = valid(UnseenPlaceSerializer(data=request.data))["key"]
        site = screening.register(person_of(request), road, key)
        return Response(SiteSerializer(site, context={"request": request}).data)


class TerrainSettingsSerializer(ServiceSerializer[TerrainSettings]):
    class Meta:
        model = TerrainSettings
        fields = SETTINGS


class TerrainSettingsView(SettingsView):
    """What an office takes for a steep gully and a high slope."""

    serializer_class = TerrainSettingsSerializer


class TileView(APIView):
    @extend_schema(responses={(200, "image/webp"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int, zoom: int, x: int, y: int) -> HttpResponse:
        """Draw a map's tile of relief, contours and streams, at a zoom from 7 to 17."""
        office = find(request, Office.objects, pk=pk)
        if zoom not in relief.ZOOMS or max(x, y) >= 2**zoom:
            raise Http404
        picture = maps.draw_tile(office.pk, relief.Tile(zoom, x, y))
        headers = {"Cache-Control": "private, max-age=604800"}
        return HttpResponse(picture, content_type="image/webp", headers=headers)
