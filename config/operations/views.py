"""The pages of whoever runs the whole install."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.jobs import periodic
from common.pages.views import form_page, posted
from common.regional import Regional
from config.models import Install
from config.operations import health
from config.operations.backups import folder
from config.operations.install import SETTINGS, download_backup, find_install
from inventory.access import person_of
from inventory.models import Office


class InstallForm(forms.ModelForm[Install]):
    class Meta:
        model = Install
        fields = SETTINGS


def install_page(request: HttpRequest) -> HttpResponse:
    install, actor = find_install(request), person_of(request)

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


pages = [
    path("", install_page, name="install"),
    path("back-up/", back_up_now, name="back-up-now"),
    path("backups/<str:name>", download_backup, name="backup"),
]
