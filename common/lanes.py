"""Lanes: each kind of request has threads of its own, so that slow work waits only for its like.

A request that comes upon slow work calls `enter` before it has saved anything. The server then
frees its thread, and runs it again from the start when that lane has room.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from django.conf import settings

LONGEST_WRITE_S = 30 * 60  # An older mark was left by a process that was killed.


class Lane(NamedTuple):
    name: str
    threads: int


READING = Lane("reading", 8)
WRITING = Lane("writing", 8)  # These may all be waiting for the database's lock.
PRINTING = Lane("printing", 1)
PHOTOS = Lane("photos", 2)
LARGE_PHOTOS = Lane("large-photos", 1)
EXPORTS = Lane("exports", 1)
BEHIND_A_LOAD = Lane("behind-a-load", 1)


@dataclass
class Passage:
    """One run of a request, and the lane in which it asks to be run again."""

    lane: Lane
    method: str
    next_lane: Lane | None = None


passage: ContextVar[Passage | None] = ContextVar("passage", default=None)


class DetourError(Exception):
    """Ends a request that is in the wrong lane."""


def enter(lane: Lane) -> None:
    """Move this request to `lane`. In a job or a command it does nothing."""
    if (current := passage.get()) and current.lane in {READING, WRITING, PHOTOS} - {lane}:
        current.next_lane = lane
        raise DetourError


def enter_if_reading(lane: Lane) -> None:
    """Move this request to `lane`, unless it is of a kind that may have saved something."""
    if (current := passage.get()) and current.lane == READING:
        enter(lane)


def _marks() -> Path:
    return Path(settings.DATA_DIR) / "saving"


@contextmanager
def long_write() -> Iterator[None]:
    """Tell every process that the database's lock is held for a good reason, and will be freed."""
    mark = _marks() / uuid4().hex
    mark.parent.mkdir(parents=True, exist_ok=True)
    mark.touch()
    try:
        yield
    finally:
        mark.unlink(missing_ok=True)


def _is_long_write_going_on() -> bool:
    for mark in _marks().glob("*"):
        with suppress(FileNotFoundError):
            if abs(time.time() - mark.stat().st_mtime) < LONGEST_WRITE_S:
                return True
    return False


def waits_out_long_write() -> bool:
    """Have a device's PUT, which is safe to repeat, run again if a load has kept it waiting."""
    if (current := passage.get()) and current.method == "PUT" and _is_long_write_going_on():
        current.next_lane = BEHIND_A_LOAD
        return True
    return False
