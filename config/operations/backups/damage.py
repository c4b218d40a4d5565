"""A damaged database is noted in a file beside it, since it may be unable to hold the news."""

import logging
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)


def _note() -> Path:
    return Path(settings.DATA_DIR, "database-is-damaged")


def is_noted() -> bool:
    return _note().exists()


def note(cause: object) -> ValidationError:
    """Note the damage, and return the refusal that tells of it."""
    logger.error("The database is damaged: %s", cause)
    _note().touch()
    return ValidationError(warning(), code="database_damaged")


def clear() -> None:
    _note().unlink(missing_ok=True)


def warning() -> str:
    return _(
        "The database is damaged, so it was not backed up, and every earlier backup is kept. "
        "Restore the last good one under “Backups and this install”, or as the manual’s "
        "“Running it” says."
    )
