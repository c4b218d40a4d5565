"""API routes of visits, photos, checklists and ranks."""

from typing import Any
from uuid import UUID

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import UUID_PATTERN, history_action, valid
from common.history import history_of
from common.pages.forms import read_upload
from common.pictures.models import PICTURE_SIZES
from inspections.models import Inspection, Photo
from inspections.visits import serializers, sheets
from inspections.visits.checklists import checklist_rows
from inspections.visits.choices import Status
from inspections.visits.filters import PhotoFilter, VisitFilter
from inspections.visits.services import arrivals, photos, ranks, review, visits
from inventory.access import person_of
from inventory.api import VisibleViewSet
from inventory.sites.finding import find_site
from inventory.sites.serializers import SiteSerializer

RECEIPT = ["uuid", "version", "status", "is_held"]


class NamedByDevice(mixins.DestroyModelMixin, VisibleViewSet[Any]):
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def free_or_visible(self, uuid: str) -> UUID:
        """The UUID that a PUT names, unless someone else's record in another office has it."""
        visible = self.get_queryset()
        is_hidden = visible.model.objects.filter(uuid=uuid) and not visible.filter(uuid=uuid)
        if is_hidden and not self.is_own(UUID(uuid)):
            raise Http404
        return UUID(uuid)

    def is_own(self, uuid: UUID) -> bool:
        raise NotImplementedError


class VisitViewSet(NamedByDevice):
    """Visits: sheets 1 and 2. Only a draft can be deleted."""

    queryset = (
        Inspection.objects.with_site()
        .select_related("revision_of")
        .prefetch_related("ratings", "photos", "copies__sent_by")
    )
    serializer_class = serializers.VisitSerializer
    filterset_class = VisitFilter
    history = history_action(lambda visit: history_of(visit.history))

    def is_own(self, uuid: UUID) -> bool:
        return arrivals.once_prepared(self.actor, uuid)

    def reply(self, visit: Inspection, status: int = 200) -> Response:
        """Someone who has left the office gets only a receipt."""
        if shown := self.get_queryset().filter(pk=visit.pk).first():
            return Response(self.get_serializer(shown).data, status)
        return Response({name: getattr(visit, name) for name in RECEIPT}, status)

    def update(self, request: Request, uuid: str) -> Response:
        """Create or change a visit. Fields that are left out stay as they are.

        The same content again is a 200. Other content from a stale `base_version`, or for a checked
        visit, is a 409, and is kept among the visit's `copies`. A sheet whose checklist, wall, site
        or author has changed meanwhile is accepted, and `is_held` for an engineer.
        """
        name = self.free_or_visible(uuid)
        values = valid(self.get_serializer(data=request.data))
        sent = visits.Sent(
            uuid=name,
            site=values.pop("site"),
            is_submitted=values.pop("status", None) == Status.SUBMITTED,
            base_version=values.pop("base_version", None),
            revision_of=values.pop("revision_of", None),
            checklists=values.pop("checklists", {}),
            clock=arrivals.Clock(**values.pop("clock", {})),
            author=values.pop("author", None),
            values=values,
        )
        visit, is_new = visits.store_visit(self.actor, sent)
        return self.reply(visit, 201 if is_new else 200)

    def perform_destroy(self, instance: Inspection) -> None:
        visits.delete_draft(self.actor, instance)

    @extend_schema(request=serializers.CheckSerializer)
    @action(["post"], detail=True)
    def check(self, request: Request, uuid: str) -> Response:
        visit = self.get_object()
        given = valid(serializers.CheckSerializer(data=request.data))
        return self.reply(review.check_visit(self.actor, visit, **given))

    @extend_schema(request=serializers.SendBackSerializer)
    @action(["post"], detail=True, url_path="send-back")
    def send_back(self, request: Request, uuid: str) -> Response:
        visit = self.get_object()
        given = valid(serializers.SendBackSerializer(data=request.data))
        return self.reply(review.send_back(self.actor, visit, **given))

    @extend_schema(request=None, responses={201: serializers.VisitSerializer})
    @action(["post"], detail=True)
    def revise(self, request: Request, uuid: str) -> Response:
        """A new draft, copied from this checked visit."""
        return self.reply(review.revise(self.actor, self.get_object()), 201)

    @extend_schema(request=serializers.SettleSerializer)
    @action(["post"], detail=True)
    def settle(self, request: Request, uuid: str) -> Response:
        """Choose between the visit and a copy. Adopted for a checked visit, it makes a revision."""
        visit = self.get_object()
        given = valid(serializers.SettleSerializer(data=request.data))
        copy = get_object_or_404(visit.copies, pk=given["copy"])
        return self.reply(review.settle_copy(self.actor, copy, adopt=given["adopt"]))

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def sheets(self, request: Request, uuid: str) -> HttpResponse:
        return sheets.visit_document(self.get_object()).response()


class PhotoViewSet(NamedByDevice):
    queryset = Photo.objects.select_related("inspection")
    serializer_class = serializers.PhotoSerializer
    filterset_class = PhotoFilter

    def is_own(self, uuid: UUID) -> bool:
        return Photo.objects.filter(uuid=uuid, inspection__prepared_by=self.actor).exists()

    @extend_schema(request={"multipart/form-data": serializers.PhotoUploadSerializer})
    def update(self, request: Request, uuid: str) -> Response:
        """Store a JPEG, PNG or HEIC photo. Sending it again is harmless."""
        name = self.free_or_visible(uuid)
        context = self.get_serializer_context()
        given = valid(serializers.PhotoUploadSerializer(data=request.data, context=context))
        visit, file = given.pop("inspection"), given.pop("file")
        content = read_upload(file)
        photo, is_new = photos.store_photo(self.actor, name, visit, content, file.name, **given)
        return Response(self.get_serializer(photo).data, 201 if is_new else 200)

    def partial_update(self, request: Request, uuid: str) -> Response:
        photo = self.get_object()
        given = valid(self.get_serializer(data=request.data, partial=True))
        return Response(self.get_serializer(photos.label_photo(self.actor, photo, **given)).data)

    def perform_destroy(self, instance: Photo) -> None:
        photos.remove_photo(self.actor, instance)

    @extend_schema(responses={(200, "image/*"): OpenApiTypes.BINARY})
    @action(detail=True, url_path=f"(?P<size>{PICTURE_SIZES})")
    def picture(self, request: Request, uuid: str, size: str) -> FileResponse:
        """`file` is as it was received; `preview` and `thumbnail` are upright JPEGs."""
        photo: Photo = self.get_object()
        return photo.response(size)


class ChecklistView(APIView):
    @extend_schema(responses=serializers.ChecklistSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The questions for each kind of part."""
        return Response(checklist_rows())


class RankView(APIView):
    @extend_schema(request=serializers.RankSerializer, responses=SiteSerializer)
    def post(self, request: Request, code: str) -> Response:
        """Overrule a site's suggested rank until its next checked visit."""
        site = find_site(request, code)
        given = valid(serializers.RankSerializer(data=request.data))
        return Response(SiteSerializer(ranks.set_rank(person_of(request), site, **given)).data)
