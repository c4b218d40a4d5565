"""What the page and the API of the install share."""

from typing import Any

from django.http import FileResponse, Http404

from config.models import Install
from config.operations.backups import folder
from inventory.access import person_of

SETTINGS = [
    *("backs_up_daily", "backup_folder", "backups_kept", "backup_warning_days"),
    *("sign_in_tries", "sign_in_pause_minutes"),
]


def find_install(request: Any) -> Install:
    folder.require_administrator(person_of(request))
    return Install.get()


def download_backup(request: Any, name: str) -> FileResponse:
    for backup in folder.kept_in(find_install(request).folder):
        if backup.path.name == name:
            return FileResponse(backup.path.open("rb"), as_attachment=True)
    raise Http404
