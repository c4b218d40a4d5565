"""A person's jobs over the API."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from common.api.base import UUID_PATTERN
from common.jobs.models import Job


class JobSerializer(serializers.ModelSerializer[Job]):
    file = serializers.SerializerMethodField()
    result = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = [
            *("uuid", "kind", "title", "state", "progress", "percent", "attempts"),
            *("error", "file", "result", "created_at", "finished_at"),
        ]

    def get_file(self, job: Job) -> str | None:
        return reverse("api:job-file", args=[job.uuid]) if job.file else None

    def get_result(self, job: Job) -> dict[str, Any]:
        return dict(job.result)


def accepted(job: Job) -> Response:
    """Return the answer of a route that started a job."""
    address = reverse("api:job-detail", args=[job.uuid])
    return Response(JobSerializer(job).data, status=202, headers={"Location": address})


class JobViewSet(viewsets.ReadOnlyModelViewSet[Job]):
    """Your own long work. Ask again until `state` is done or failed."""

    queryset = Job.objects.none()
    serializer_class = JobSerializer
    filterset_fields = ["state", "kind"]
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def get_queryset(self) -> QuerySet[Job]:
        is_schema = getattr(self, "swagger_fake_view", False)
        return Job.objects.none() if is_schema else Job.objects.filter(owner=self.request.user.pk)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, uuid: str) -> FileResponse:
        return self.get_object().file_response()


router = SimpleRouter()
router.register("jobs", JobViewSet)
