"""API routes of a person's notices."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.models import Notice
from inspections.notices import services
from inventory.access import person_of


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ["id", "office", "title", "text", "link", "reading", "created_at", "read_at"]


class NoticeViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Notice]):
    """Your own notices: the last word on each subject."""

    queryset = Notice.objects.none()
    serializer_class = NoticeSerializer
    filterset_fields = {"read_at": ["isnull"]}

    def get_queryset(self) -> QuerySet[Notice]:
        is_schema = getattr(self, "swagger_fake_view", False)
        if is_schema:
            return Notice.objects.none()
        person = person_of(self.request)
        if self.action == "read":  # It may have been replaced since it was listed.
            return Notice.objects.visible_to(person).filter(person=person)
        return Notice.objects.to(person)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def read(self, request: Request, pk: str) -> Response:
        services.mark_read(person_of(request), Notice.objects.filter(pk=self.get_object().pk))
        return Response(self.get_serializer(self.get_object()).data)
