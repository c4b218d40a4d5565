"""The pages of whoever runs the whole install."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.jobs import periodic
from common.pages.views import act, form_page, posted
from common.templatetags.common import moment
from config.models import Install
from config.operations import health
from config.operations.backups import damage, folder, keeping, restoring
from config.operations.clock import clock_page
from config.operations.install import (
    SETTINGS,
    download_backup,
    find_backup,
    find_install,
    regional_of,
)
from inventory.access import person_of


class InstallForm(forms.ModelForm[Install]):
    class Meta:
        model = Install
        fields = SETTINGS


def install_page(request: HttpRequest) -> HttpResponse:
    install, actor = find_install(request), person_of(request)

    def save(form: InstallForm) -> str:
        given = {name: value for name, value in form.cleaned_data.items() if value is not None}
        folder.change_settings(actor, **given)
        messages.success(request, _("The settings were saved."))
        return "install"

    return form_page(
        request,
        InstallForm(instance=Install.get(), **posted(request)),
        save,
        template="config/install.html",
        title=str(install),
        install=install,
        backups=keeping.kept_in(install.folder),
        alerts=health.alerts(),
        last_sweep=periodic.last_sweep(),
        regional=regional_of(actor),
    )


@require_POST
def back_up_now(request: HttpRequest) -> HttpResponse:
    return redirect(folder.start_now(person_of(request)))


def _asking(
    request: HttpRequest, name: str, save: Callable[..., Any], **words: str
) -> HttpResponse:
    """Ask before something is done with a backup. `title` takes its time."""
    backup, actor = find_backup(request, name), person_of(request)
    words["title"] %= {"when": moment(backup.made_at, regional_of(actor))}
    page: dict[str, Any] = {"is_dangerous": True, "cancel": reverse("install"), **words}
    form = forms.Form(**posted(request))
    return form_page(request, form, lambda form: save(actor, backup) or "install", **page)


def delete_backup(request: HttpRequest, name: str) -> HttpResponse:
    return _asking(
        request,
        name,
        folder.delete,
        title=_("Delete the backup of %(when)s?"),
        intro=_("The photos that other backups hold stay. It can’t be undone."),
        button=_("Delete"),
    )


def restore_backup(request: HttpRequest, name: str) -> HttpResponse:
    intro = _(
        "Every office’s records go back to that moment, and so do roles, passwords and tokens. "
        "What was entered since must be entered again. Ask everyone to stop work until it is done."
    )
    if not damage.is_noted():
        intro += " " + _("The present records are backed up first, so that you can return to them.")
    return _asking(
        request,
        name,
        restoring.start_restoring,
        title=_("Go back to %(when)s?"),
        intro=intro,
        button=_("Restore"),
    )


@require_POST
def mend_files(request: HttpRequest) -> HttpResponse:
    return redirect(restoring.start_mending(person_of(request)))


@require_POST
def accept_losses(request: HttpRequest) -> HttpResponse:
    done = _("Those files will not be warned of again.")
    return act(
        request, lambda: restoring.accept_losses(person_of(request)), back="install", done=done
    )


pages = [
    path("", install_page, name="install"),
    path("back-up/", back_up_now, name="back-up-now"),
    path("backups/<str:name>", download_backup, name="backup"),
    path("backups/<str:name>/delete/", delete_backup, name="delete-backup"),
    path("backups/<str:name>/restore/", restore_backup, name="restore-backup"),
    path("mend-files/", mend_files, name="mend-files"),
    path("accept-losses/", accept_losses, name="accept-losses"),
    path("clock/", clock_page, name="clock"),
]
