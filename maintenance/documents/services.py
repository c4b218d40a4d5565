"""Storing, sending and removing documents."""

import hashlib
from functools import partial
from pathlib import PurePath

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import transaction
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from common.history import save_as
from common.locks import office_of
from design.models import Plan
from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person, Site
from maintenance.models import Document, WorkOrder

Owner = Site | Plan | WorkOrder
EXTENSIONS = [
    *["pdf", "dwg", "dxf", "dgn", "dwf", "xlsx", "xls", "ods", "csv", "docx", "doc", "odt", "txt"],
    *["jpg", "jpeg", "png", "heic", "webp", "tif", "tiff", "kml", "kmz", "zip"],
]


def limits_text() -> str:
    message = _("Up to %(limit)d MB. The kinds are: %(kinds)s.")
    return message % {"limit": settings.MAX_UPLOAD_BYTES // 2**20, "kinds": ", ".join(EXTENSIONS)}


def _links(owner: Owner) -> dict[str, Owner | None]:
    return {
        "site": owner
        if isinstance(owner, Site)
        else owner.site
        if isinstance(owner, Plan)
        else None,
        "plan": owner if isinstance(owner, Plan) else None,
        "order": owner if isinstance(owner, WorkOrder) else None,
    }


def add_document(
    actor: Person | None, owner: Owner, content: bytes, name: str, title: str = ""
) -> tuple[Document, bool]:
    """Store a file, or find the same one among the owner's, and say whether it is new."""
    require(actor, Role.INSPECTOR, office_of(owner))
    if PurePath(name).suffix[1:].lower() not in EXTENSIONS:
        message = _("“%(name)s” is not a kind of file that is kept.") % {"name": name}
        raise ValidationError({"file": f"{message} {limits_text()}"})
    new = Document(office=office_of(owner), title=title, file_name=name, added_by=actor)
    new.sha256, new.size_bytes = hashlib.sha256(content).hexdigest(), len(content)
    new.file.save(str(new.uuid), ContentFile(content), save=False)
    try:
        with transaction.atomic():
            writing.lock_as(actor, owner, Role.INSPECTOR)
            links = _links(owner)
            if same := Document.objects.filter(sha256=new.sha256, **links).first():
                return same, False
            writing.apply(new, links).full_clean()
            return save_as(new, actor), True
    finally:
        if new.pk is None:
            new.file.delete(save=False)


def role_to_change(actor: Person | None, document: Document) -> Role:
    """Return the role needed: an inspector may mend what they added."""
    return Role.INSPECTOR if actor and document.added_by_id == actor.pk else Role.ENGINEER


def save_document(actor: Person | None, document: Document, changes: writing.Changes) -> Document:
    return writing.save(actor, document, partial(role_to_change, actor), changes)


@transaction.atomic
def delete_document(actor: Person | None, document: Document) -> None:
    writing.delete(actor, document, partial(role_to_change, actor))
    transaction.on_commit(partial(document.file.storage.delete, document.file.name), robust=True)


def download(document: Document) -> FileResponse:
    """Send the file as plain bytes to be saved, so that no browser shows or runs what is in it."""
    try:
        file = document.file.open("rb")
    except FileNotFoundError as error:
        raise Http404 from error
    return FileResponse(
        file,
        as_attachment=True,
        filename=document.file_name,
        content_type="application/octet-stream",
        headers={"Content-Security-Policy": "sandbox", "Cache-Control": "private, no-cache"},
    )
