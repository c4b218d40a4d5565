"""API routes of the install's settings and backups."""

from django.http import StreamingHttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import Serializer, ServiceSerializer, valid
from common.jobs.api import JobSerializer, accepted
from config.models import Install
from config.operations import health
from config.operations.backups import folder, keeping, restoring
from config.operations.clock import ClockView
from config.operations.install import SETTINGS, download_backup, find_backup, find_install
from inventory.access import person_of


class InstallSerializer(ServiceSerializer[Install]):
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = Install
        fields = [
            *SETTINGS,
            "backed_up_at",
            "backup_error",
            "warnings",
            "mendable_files",
            "lost_files",
            "restored_at",
            "restored_from",
        ]

    def get_warnings(self, install: Install) -> list[str]:
        return health.warnings()


class BackupSerializer(Serializer):
    name = serializers.CharField()
    made_at = serializers.DateTimeField()
    size = serializers.IntegerField(help_text="Of its download, in bytes.")
    state = serializers.ChoiceField(["verified", "unverified", "incomplete", "unreadable"])


class InstallView(APIView):
    """Settings of the whole install, for the person who runs it."""

    serializer_class = InstallSerializer

    def get(self, request: Request) -> Response:
        return Response(InstallSerializer(find_install(request)).data)

    def patch(self, request: Request) -> Response:
        given = valid(InstallSerializer(find_install(request), data=request.data, partial=True))
        folder.change_settings(person_of(request), **given)
        return self.get(request)


class BackupsView(APIView):
    @extend_schema(responses=BackupSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get those in the backup folder, newest first."""
        return Response(
            BackupSerializer(keeping.kept_in(find_install(request).folder), many=True).data
        )

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        """Make one now."""
        return accepted(folder.start_now(person_of(request)))


class BackupView(APIView):
    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, name: str) -> StreamingHttpResponse:
        """Get one as a whole zip."""
        return download_backup(request, name)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, name: str) -> Response:
        """Delete one. The last good one is refused."""
        folder.delete(person_of(request), find_backup(request, name))
        return Response(status=204)


class RestoreView(APIView):
    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, name: str) -> Response:
        """Take every office's records back to a backup. The present ones are backed up first."""
        return accepted(restoring.start_restoring(person_of(request), find_backup(request, name)))


class MendFilesView(APIView):
    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        """Put damaged and missing files back from the backups."""
        return accepted(restoring.start_mending(person_of(request)))


class AcceptLossesView(APIView):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        """Stop the warning of `lost_files`."""
        restoring.accept_losses(person_of(request))
        return Response(status=204)


api = [
    path("install/", InstallView.as_view(), name="install"),
    path("backups/", BackupsView.as_view(), name="backups"),
    path("backups/<str:name>/", BackupView.as_view(), name="backup"),
    path("backups/<str:name>/restore/", RestoreView.as_view(), name="restore-backup"),
    path("install/mend-files/", MendFilesView.as_view(), name="mend-files"),
    path("install/accept-losses/", AcceptLossesView.as_view(), name="accept-losses"),
    path("install/clock/", ClockView.as_view(), name="clock"),
]
