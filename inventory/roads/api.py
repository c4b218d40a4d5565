"""API routes of roads and km posts."""

from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import history_action, valid
from common.geodesy import checked_position
from inventory.access import require
from inventory.api import Deleting, SavingViewSet, VisibleViewSet
from inventory.choices import Role
from inventory.models import KmPost, Road
from inventory.roads import serializers, services
from inventory.stations import station_text


class RoadViewSet(Deleting, SavingViewSet[Road]):
    """The centre line comes in through `loads/road/`, and goes out through `exports/road/`."""

    queryset = Road.objects.defer("centre_line")
    serializer_class = serializers.RoadSerializer
    lookup_field = "code"
    filterset_class = None
    history = history_action()
    save = services.save_road
    remove = services.delete_road

    @extend_schema(
        parameters=[serializers.PositionSerializer], responses=serializers.LocationSerializer
    )
    @action(detail=True)
    def locate(self, request: Request, code: str) -> Response:
        """Find the station, side and distance from the centre of a position."""
        alignment = self.get_object().alignment
        given = valid(serializers.PositionSerializer(data=request.query_params))
        position = checked_position(**given)
        if alignment is None or position is None:
            raise ValidationError(_("This needs a position, and a road with a centre line."))
        location = alignment.locate(position)
        return Response(location._asdict() | {"station": station_text(location.station_m)})

    @extend_schema(request=serializers.ProposalSerializer, responses=serializers.PreviewSerializer)
    @action(["post"], detail=True)
    def preview(self, request: Request, code: str) -> Response:
        """List what a first station, or km posts added or removed, would renumber. Save nothing.

        For a centre line, use `dry_run` on `loads/road/`.
        """
        road = self.get_object()
        require(self.actor, Role.ENGINEER, road.office)
        given = self.given(serializers.ProposalSerializer)
        if "start_m" in given:
            change = partial(services.change_road, self.actor, road, given)
        else:
            keys = set(given.get("remove_posts", ()))
            removed = list(road.posts.filter(pk__in=keys))
            if len(removed) < len(keys):
                raise ValidationError({"remove_posts": _("This road has no such km post.")})
            added = [KmPost(**values) for values in given.get("add_posts", ())]
            change = partial(services.change_posts, self.actor, road, added, removed)
        return Response(serializers.PreviewSerializer(services.preview(change)).data)


class KmPostViewSet(mixins.CreateModelMixin, Deleting, VisibleViewSet[KmPost]):
    queryset = KmPost.objects.select_related("road").defer("road__centre_line")
    serializer_class = serializers.KmPostSerializer
    remove = services.delete_post

    def perform_create(self, serializer: Any) -> None:
        post = serializer.instance = KmPost(**serializer.validated_data)
        services.add_posts(self.actor, post.road, [post])
