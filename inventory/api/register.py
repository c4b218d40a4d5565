"""API routes of the register."""

from typing import Any

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from common.api.base import UUID_PATTERN, ReasonSerializer, filled, history_action, valid
from common.geodesy import checked_position
from inventory import audit, histories
from inventory.access import require
from inventory.api import serializers
from inventory.api.base import NO_PUT, VisibleViewSet, put_once
from inventory.choices import Role
from inventory.filters import CountermeasureFilter, SiteFilter
from inventory.models import Countermeasure, KmPost, Membership, Office, Road, Site
from inventory.services import people, roads, sites
from inventory.stations import station_text


class OfficeViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, VisibleViewSet[Office]):
    queryset = Office.objects.all()
    serializer_class = serializers.OfficeSerializer
    http_method_names = NO_PUT

    def perform_update(self, serializer: Any) -> None:
        office = filled(serializer.instance or Office(), serializer.validated_data)
        serializer.instance = people.save_office(self.actor, office)

    perform_create = perform_update

    @extend_schema(
        parameters=[serializers.AuditQuerySerializer], responses=serializers.AuditPageSerializer
    )
    @action(detail=True, url_path="audit-log", url_name="audit-log")
    def audit_log(self, request: Request, pk: str) -> Response:
        """Every change to the office's records, newest first. For its managers."""
        office = self.get_object()
        require(self.actor, Role.MANAGER, office)
        form = audit.AuditFilter(office, request.query_params)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        entries, after = audit.page(office, form.cleaned_data)
        following = after and replace_query_param(request.build_absolute_uri(), "after", str(after))
        page = {"next": following, "results": entries}
        return Response(serializers.AuditPageSerializer(page).data)


class MemberViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, VisibleViewSet[Membership]):
    """A person's role in one office."""

    queryset = Membership.objects.select_related("person")
    serializer_class = serializers.MemberSerializer
    filterset_fields = ["role", "is_active"]
    http_method_names = NO_PUT

    def perform_create(self, serializer: Any) -> None:
        details = serializer.validated_data.pop("person")
        membership = Membership(**serializer.validated_data)
        serializer.instance = people.add_member(self.actor, membership, **details)

    def perform_update(self, serializer: Any) -> None:
        values, membership = serializer.validated_data, serializer.instance
        details = values.pop("person", {})
        name = details.pop("username", membership.person.username)
        if name != membership.person.username or values.get("office") not in (
            None,
            membership.office,
        ):
            raise ValidationError(_("A role stays with its person and its office."))
        people.change_member(self.actor, filled(membership, values), **details)

    @extend_schema(request=serializers.HandOverSerializer, responses={200: dict[str, int]})
    @action(["post"], detail=True, url_path="hand-over", url_name="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Give their tasks and drafts to another member, and count them. Signatures stay."""
        leaver = self.get_object()
        require(self.actor, Role.MANAGER, leaver.office)
        given = valid(serializers.HandOverSerializer(data=request.data))
        successor = people.successors(leaver).filter(pk=given["to"]).first()
        if successor is None:
            raise ValidationError({"to": _("Choose someone else who inspects for this office.")})
        return Response(people.hand_over(self.actor, leaver, successor, leaves=given["leaves"]))


class RoadViewSet(
    mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, VisibleViewSet[Road]
):
    """The centre line comes in through `loads/road/`, and goes out through `exports/road/`."""

    queryset = Road.objects.defer("centre_line")
    serializer_class = serializers.RoadSerializer
    lookup_field = "code"
    http_method_names = NO_PUT
    filterset_class = None
    history = history_action(histories.of_road)

    def perform_update(self, serializer: Any) -> None:
        road = filled(serializer.instance or Road(), serializer.validated_data)
        serializer.instance = roads.save_road(self.actor, road)

    perform_create = perform_update

    def perform_destroy(self, instance: Road) -> None:
        roads.delete_road(self.actor, instance)

    @extend_schema(
        parameters=[serializers.PositionSerializer], responses=serializers.LocationSerializer
    )
    @action(detail=True)
    def locate(self, request: Request, code: str) -> Response:
        """The station, side and distance from the centre of a position."""
        alignment = self.get_object().alignment
        given = valid(serializers.PositionSerializer(data=request.query_params))
        position = checked_position(**given)
        if alignment is None or position is None:
            raise ValidationError(_("This needs a position, and a road with a centre line."))
        location = alignment.locate(position)
        return Response(location._asdict() | {"station": station_text(location.station_m)})


class KmPostViewSet(mixins.CreateModelMixin, mixins.DestroyModelMixin, VisibleViewSet[KmPost]):
    queryset = KmPost.objects.select_related("road").defer("road__centre_line")
    serializer_class = serializers.KmPostSerializer

    def perform_create(self, serializer: Any) -> None:
        post = serializer.instance = KmPost(**serializer.validated_data)
        roads.add_posts(self.actor, post.road, [post])

    def perform_destroy(self, instance: KmPost) -> None:
        roads.delete_post(self.actor, instance)


class SiteViewSet(
    mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, VisibleViewSet[Site]
):
    """A site is named by its code or its UUID."""

    queryset = Site.objects.with_road().prefetch_related("countermeasures")
    serializer_class = serializers.SiteSerializer
    filterset_class = SiteFilter
    lookup_field = "code"
    history = history_action(histories.of_site)

    def get_object(self) -> Site:
        visible: Any = self.get_queryset()
        site: Site = get_object_or_404(visible.named(self.kwargs["code"]))
        return site

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Add a site under a UUID that the device picks. Sending it again is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        return put_once(self, kwargs["code"], lambda site: sites.save_site(self.actor, site))

    def perform_update(self, serializer: Any) -> None:
        site = filled(serializer.instance or Site(), serializer.validated_data)
        serializer.instance = sites.save_site(self.actor, site)

    perform_create = perform_update

    def perform_destroy(self, instance: Site) -> None:
        sites.delete_site(self.actor, instance)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def retire(self, request: Request, code: str) -> Response:
        site = self.get_object()
        sites.retire_site(self.actor, site, **valid(ReasonSerializer(data=request.data)))
        return Response(self.get_serializer(site).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def reinstate(self, request: Request, code: str) -> Response:
        site = sites.reinstate_site(self.actor, self.get_object())
        return Response(self.get_serializer(site).data)


class CountermeasureViewSet(
    mixins.CreateModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
    VisibleViewSet[Countermeasure],
):
    queryset = Countermeasure.objects.select_related("site")
    serializer_class = serializers.CountermeasureSerializer
    filterset_class = CountermeasureFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Add a countermeasure under a UUID that the device picks. Sending it again is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        return put_once(
            self, kwargs["uuid"], lambda new: sites.save_countermeasure(self.actor, new)
        )

    def perform_update(self, serializer: Any) -> None:
        record = filled(serializer.instance or Countermeasure(), serializer.validated_data)
        serializer.instance = sites.save_countermeasure(self.actor, record)

    perform_create = perform_update

    def perform_destroy(self, instance: Countermeasure) -> None:
        sites.delete_countermeasure(self.actor, instance)
