"""API routes of soils, sections and boreholes."""

import django_filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, history_action
from inventory.api import Deleting, DeviceViewSet, SavingViewSet
from inventory.ground import serializers, services, soils
from inventory.ground.data import section_data
from inventory.models import Borehole, Section, Soil


class OfSite(django_filters.FilterSet):
    site = django_filters.CharFilter("site__code", "iexact")
    road = django_filters.CharFilter("site__road__code", "iexact")


class OfOffice(django_filters.FilterSet):
    office = django_filters.NumberFilter(max_value=2**31)


class SoilViewSet(Deleting, SavingViewSet[Soil]):
    queryset = Soil.objects.all()
    serializer_class = serializers.SoilSerializer
    filterset_class = OfOffice
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    save = soils.save_soil
    remove = soils.delete_soil
    history = history_action()


class SectionViewSet(Deleting, DeviceViewSet[Section]):
    queryset = Section.objects.select_related("site")
    serializer_class = serializers.SectionSerializer
    filterset_class = OfSite
    save = services.save_section
    remove = services.delete
    history = history_action()

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def ground(self, request: Request, uuid: str) -> Response:
        """Give the section as a design takes it: with its soils' values, and its boreholes."""
        return Response(section_data(self.get_object()))


class BoreholeViewSet(Deleting, DeviceViewSet[Borehole]):
    queryset = Borehole.objects.select_related("site")
    serializer_class = serializers.BoreholeSerializer
    filterset_class = OfSite
    save = services.save_borehole
    remove = services.delete
    history = history_action()
