"""API routes of visits, photos, checklists and ranks."""

from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common import lanes
from common.api.base import UUID_PATTERN, history_action, valid
from inspections.models import Inspection, Photo
from inspections.visits import serializers, sheets
from inspections.visits.checklists import checklist_rows
from inspections.visits.choices import Status
from inspections.visits.differences import differences
from inspections.visits.filters import PhotoFilter, VisitFilter
from inspections.visits.services import arrivals, photos, ranks, review, visits
from inventory.access import person_of
from inventory.api import Deleting, VisibleViewSet
from inventory.photos.api import BasePhotoViewSet
from inventory.sites.finding import find_site
from inventory.sites.serializers import SiteSerializer

RECEIPT = ["uuid", "version", "status", "is_held"]


class VisitViewSet(Deleting, VisibleViewSet[Inspection]):
    """Visits: sheets 1 and 2. Only a draft can be deleted."""

    queryset = (
        Inspection.objects.with_site()
        .select_related("revision_of", "revision")
        .prefetch_related("ratings", "photos", "copies__sent_by", "copies__settled_by")
    )
    serializer_class = serializers.VisitSerializer
    filterset_class = VisitFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    history = history_action()
    remove = visits.delete_draft

    def free_or_visible(self, name: str) -> UUID:
        """Also let through a resend from an author who has left the office."""
        try:
            return super().free_or_visible(name)
        except Http404:
            if not arrivals.once_prepared(self.actor, UUID(name)):
                raise
            return UUID(name)

    def reply(self, visit: Inspection, status: int = 200) -> Response:
        """Answer with the visit, or with a receipt to someone who has left the office."""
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
        values = self.given(self.serializer_class)
        sent = visits.Submission(
            uuid=name,
            site=values.pop("site"),
            is_submitted=values.pop("status", None) == Status.SUBMITTED,
            base_version=values.pop("base_version", None),
            revision_of=values.pop("revision_of", None),
            checklists=values.pop("checklists", {}),
            photo_labels={str(each.pop("uuid")): each for each in values.pop("photo_labels", [])},
            clock=arrivals.Clock(**values.pop("clock", {})),
            author=values.pop("author", None),
            values=values,
        )
        visit, is_new = visits.store_visit(self.actor, sent)
        return self.reply(visit, 201 if is_new else 200)

    @extend_schema(request=serializers.CheckSerializer)
    @action(["post"], detail=True)
    def check(self, request: Request, uuid: str) -> Response:
        """Check and sign a visit, which updates its site's condition and rank."""
        visit = self.get_object()
        given = self.given(serializers.CheckSerializer)
        return self.reply(review.check_visit(self.actor, visit, **given))

    @extend_schema(request=serializers.SendBackSerializer)
    @action(["post"], detail=True, url_path="send-back")
    def send_back(self, request: Request, uuid: str) -> Response:
        """Send a visit back to its author, with what to mend."""
        visit = self.get_object()
        given = self.given(serializers.SendBackSerializer)
        return self.reply(review.send_back(self.actor, visit, **given))

    @extend_schema(request=None, responses={201: serializers.VisitSerializer})
    @action(["post"], detail=True)
    def revise(self, request: Request, uuid: str) -> Response:
        """Start a new draft, copied from this checked visit."""
        return self.reply(review.revise(self.actor, self.get_object()), 201)

    @extend_schema(request=serializers.SettleSerializer)
    @action(["post"], detail=True)
    def settle(self, request: Request, uuid: str) -> Response:
        """Choose between the visit and a copy. Adopted for a checked visit, it makes a revision."""
        visit = self.get_object()
        given = self.given(serializers.SettleSerializer)
        copy = get_object_or_404(visit.copies, pk=given.pop("copy"))
        return self.reply(review.settle_copy(self.actor, copy, **given))

    @extend_schema(responses=serializers.ComparisonSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def compare(self, request: Request, uuid: str) -> Response:
        """List, for each of the visit's `copies`, every way in which it differs from the visit."""
        visit = self.get_object()
        rows = [
            {"copy": kept.pk, "differences": differences(visit, kept)}
            for kept in visit.copies.all()
        ]
        return Response(serializers.ComparisonSerializer(rows, many=True).data)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def sheets(self, request: Request, uuid: str) -> HttpResponse:
        """Print sheets 1 and 2."""
        lanes.enter(lanes.PRINTING)
        return sheets.visit_document(self.get_object()).response()


@extend_schema_view(
    update=extend_schema(request={"multipart/form-data": serializers.PhotoUploadSerializer})
)
class PhotoViewSet(BasePhotoViewSet):
    """The photos of visits. Their role, part and caption can change until the visit is checked."""

    queryset = Photo.objects.select_related("inspection")
    serializer_class = serializers.PhotoSerializer
    filterset_class = PhotoFilter
    service = photos.visit_photos
    upload = serializers.PhotoUploadSerializer

    def get_queryset(self) -> QuerySet[Photo]:
        """Leave out those that are set aside, but for their pictures and their resends."""
        rows = super().get_queryset()
        return rows if self.action in ("picture", "update") else rows.filter(is_set_aside=False)

    def free_or_visible(self, name: str) -> UUID:
        """Also let through a resend from an author who has left the office."""
        is_own = Photo.objects.filter(uuid=name, inspection__prepared_by=self.actor).exists()
        return UUID(name) if is_own else super().free_or_visible(name)

    def partial_update(self, request: Request, uuid: str) -> Response:
        photo, changes = self.get_object(), self.given(self.serializer_class, partial=True)
        return Response(self.get_serializer(photos.label_photo(self.actor, photo, changes)).data)


class ChecklistView(APIView):
    @extend_schema(responses=serializers.ChecklistSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the questions for each kind of part."""
        return Response(checklist_rows())


class RankView(APIView):
    @extend_schema(request=serializers.RankSerializer, responses=SiteSerializer)
    def post(self, request: Request, code: str) -> Response:
        """Overrule a site's suggested rank until its next checked visit."""
        site = find_site(request, code)
        given = valid(serializers.RankSerializer(data=request.data))
        return Response(SiteSerializer(ranks.set_rank(person_of(request), site, **given)).data)
