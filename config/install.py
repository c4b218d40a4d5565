"""The page and API of whoever runs the whole install."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common import periodic
from common.api import Serializer, ServiceSerializer, valid
from common.jobs.api import JobSerializer, accepted
from common.pages import form_page, posted
from common.regional import Regional
from config import health
from config.backups import folder
from config.models import Install
from inventory.access import person_of
from inventory.models import Office

SETTINGS = [
    *("backs_up_daily", "backup_folder", "backups_kept", "backup_warning_days"),
    *("sign_in_tries", "sign_in_pause_minutes"),
]


class InstallForm(forms.ModelForm[Install]):
    class Meta:
        model = Install
        fields = SETTINGS


def _install(request: Any) -> Install:
    folder.require_administrator(person_of(request))
    return Install.get()


def install_page(request: HttpRequest) -> HttpResponse:
    install, actor = _install(request), person_of(request)

    def save(form: InstallForm) -> str:
        folder.change_settings(actor, **form.cleaned_data)
        messages.success(request, _("The settings were saved."))
        return "install"

    office = Office.objects.visible_to(actor).first()
    return form_page(
        request,
        InstallForm(instance=Install.get(), **posted(request)),
        save,
        template="config/install.html",
        title=str(install),
        install=install,
        backups=folder.kept_in(install.folder),
        warnings=health.warnings(),
        last_sweep=periodic.last_sweep(),
        regional=office.regional if office else Regional(),
    )


@require_POST
def back_up_now(request: HttpRequest) -> HttpResponse:
    return redirect(folder.start_now(person_of(request)))


def download_backup(request: Any, name: str) -> FileResponse:
    for backup in folder.kept_in(_install(request).folder):
        if backup.path.name == name:
            return FileResponse(backup.path.open("rb"), as_attachment=True)
    raise Http404


class InstallSerializer(ServiceSerializer[Install]):
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = Install
        fields = [*SETTINGS, "backed_up_at", "backup_error", "warnings"]

    def get_warnings(self, install: Install) -> list[str]:
        return health.warnings()


class BackupSerializer(Serializer):
    name = serializers.CharField(source="path.name")
    made_at = serializers.DateTimeField()
    size = serializers.IntegerField(help_text="In bytes.")


class InstallView(APIView):
    """Settings of the whole install, for the person who runs it."""

    serializer_class = InstallSerializer

    def get(self, request: Request) -> Response:
        return Response(InstallSerializer(_install(request)).data)

    def patch(self, request: Request) -> Response:
        given = valid(InstallSerializer(_install(request), data=request.data, partial=True))
        folder.change_settings(person_of(request), **given)
        return self.get(request)


class BackupsView(APIView):
    @extend_schema(responses=BackupSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Those in the backup folder, newest first."""
        return Response(BackupSerializer(folder.kept_in(_install(request).folder), many=True).data)

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        """Make one now."""
        return accepted(folder.start_now(person_of(request)))


class BackupView(APIView):
    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, name: str) -> FileResponse:
        return download_backup(request, name)


pages = [
    path("", install_page, name="install"),
    path("back-up/", back_up_now, name="back-up-now"),
    path("backups/<str:name>", download_backup, name="backup"),
]
api = [
    path("install/", InstallView.as_view(), name="install"),
    path("backups/", BackupsView.as_view(), name="backups"),
    path("backups/<str:name>/", BackupView.as_view(), name="backup"),
]
