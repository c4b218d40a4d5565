"""Naming a command's flag in a message that a page or the API may show too."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_command = ContextVar("is_command", default=False)


@contextmanager
def on_the_command_line() -> Iterator[None]:
    token = _is_command.set(True)
    try:
        yield
    finally:
        _is_command.reset(token)


def with_flag(message: str, flag: str) -> str:
    """`Say which office.` becomes `Say which office (--office).`, but only in a command."""
    return f"{message.removesuffix('.')} ({flag})." if _is_command.get() else message
