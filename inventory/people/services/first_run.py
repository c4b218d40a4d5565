"""Setting up an install, which only the person who sees the server's terminal can do."""

import secrets
from pathlib import Path

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction

from common.history import save_as
from common.locks import advisory_lock
from inventory.choices import Role
from inventory.models import Membership, Office, Person


def _token_file() -> Path:
    return Path(settings.DATA_DIR, "set-up-token")


def is_open() -> bool:
    return not Person.objects.filter(is_administrator=True).exists()


def issue_token() -> str | None:
    """Make a secret for the set-up link, or None once the install is set up."""
    if not is_open():
        return None
    token = secrets.token_urlsafe(24)
    _token_file().touch(mode=0o600)
    _token_file().write_text(token)
    return token


def accepts(token: str) -> bool:
    file = _token_file()
    return is_open() and file.exists() and secrets.compare_digest(file.read_bytes(), token.encode())


@advisory_lock("set-up")
def set_up(token: str, office: Office, person: Person, post: str) -> None:
    """Save the first manager, and their office, which `load road` may have made already."""
    if not accepts(token):
        raise PermissionDenied
    person.is_administrator = True
    save_as(person, None)
    save_as(office, person)
    save_as(Membership(person=person, office=office, role=Role.MANAGER, post=post), person)
    transaction.on_commit(lambda: _token_file().unlink(missing_ok=True))
