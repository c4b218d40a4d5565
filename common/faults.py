"""Faults of the machine, which are nobody's mistake and pass: each has a code and a sentence."""

import errno
from typing import NamedTuple

from django.db import DatabaseError, InterfaceError, OperationalError
from django.utils.translation import gettext as _

BUSY_STATES = ("40", "55P03")  # PostgreSQL's classes: a deadlock, and a lock not got in time.
DOWN_STATES = ("08", "53", "57", "58")


class Fault(NamedTuple):
    code: str
    detail: str


def fault_of(error: BaseException | None) -> Fault | None:
    """Recognise a passing fault of the machine.

    None for any other error, which is a defect of ours.
    """
    details = {
        "busy": _("The database is busy, and nothing was saved. Try again in a moment."),
        "disk_full": _(
            "The server’s disk is full, and nothing was saved. "
            "Tell whoever runs it, then try again."
        ),
        "out_of_memory": _(
            "The server is short of memory, and nothing was saved. Try again in a moment."
        ),
        "database_down": _("The database can’t be reached just now. Try again in a moment."),
        "database_damaged": _(
            "The database is damaged, and nothing was saved. Whoever runs the server must restore "
            "a backup, as the manual’s “Running it” says."
        ),
        "storage_down": _("The file storage can’t be reached just now. Try again in a moment."),
    }
    code = _code(error)
    return Fault(code, details[code]) if code else None


def _code(error: BaseException | None) -> str | None:
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return "out_of_memory"
    if isinstance(error, OSError):
        return "disk_full" if error.errno in (errno.ENOSPC, errno.EDQUOT) else None
    if type(error).__module__.startswith(("botocore.", "boto3.")):
        return "storage_down"
    if isinstance(error, DatabaseError) and _is_damage(error.__cause__):
        return "database_damaged"
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if hasattr(error.__cause__, "sqlstate"):
        state = error.__cause__.sqlstate or "08"  # type: ignore[union-attr]
        if state == "53100" or "No space left" in str(error):
            return "disk_full"
        if state.startswith(BUSY_STATES):
            return "busy"
        return "database_down" if state.startswith(DOWN_STATES) else None
    sqlite = {
        "locked": "busy",
        "disk is full": "disk_full",
        "disk I/O error": "database_down",
        "unable to open database": "database_down",
    }
    return next((code for words, code in sqlite.items() if words in str(error)), None)


def _is_damage(cause: object) -> bool:
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or ""
    return code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "XX001", "XX002"))
