"""What the page and the API of the install share."""

from typing import Any

from django.core.exceptions import BadRequest
from django.http import FileResponse, Http404, StreamingHttpResponse
from django.utils.translation import gettext as _

from common.regional import Regional
from config.models import Install
from config.operations.backups import archives, days, folder
from config.operations.backups.keeping import Kept
from inventory.access import person_of
from inventory.models import Office, Person

SETTINGS = [
    *("backs_up_daily", "backup_folder", "backups_kept", "backup_weeks_kept"),
    *("backup_months_kept", "backup_warning_days", "sign_in_tries", "sign_in_pause_minutes"),
]


def find_install(request: Any) -> Install:
    folder.require_administrator(person_of(request))
    return Install.get()


def regional_of(person: Person) -> Regional:
    office = Office.objects.visible_to(person).first()
    return office.regional if office else Regional()


def find_backup(request: Any, name: str) -> Kept:
    find_install(request)
    if backup := folder.find(name):
        return backup
    raise Http404


def download_backup(request: Any, name: str) -> StreamingHttpResponse:
    """Answer with one whole zip."""
    backup = find_backup(request, name)
    if not backup.is_day:
        return FileResponse(backup.path.open("rb"), as_attachment=True)
    try:
        stream = days.whole_zip(backup.path)
    except archives.UNREADABLE as error:
        raise BadRequest(_("This backup is damaged. Choose another.")) from error
    headers = {
        "Content-Length": len(stream),
        "Content-Disposition": f'attachment; filename="{name}"',
    }
    return StreamingHttpResponse(stream, content_type="application/zip", headers=headers)
