"""Where an install keeps its database, photos and secret key."""

import os
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import platformdirs
import portalocker

DEMO_MARKER = "MADE-UP-DATA.txt"


def path() -> Path:
    chosen = os.environ.get("SLOPEKEEPER_DATA_DIR")
    default = platformdirs.user_data_dir("slopekeeper", appauthor=False)
    return Path(chosen or default).expanduser().resolve()


def is_demo() -> bool:
    return (path() / DEMO_MARKER).exists()


def switch_to_demo() -> None:
    """Use the demo's own folder and database from here on, whatever else is configured."""
    os.environ.pop("DATABASE_URL", None)
    if not is_demo():
        os.environ["SLOPEKEEPER_DATA_DIR"] = str(path() / "demo")
        path().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path().mkdir(mode=0o700, exist_ok=True)
        (path() / DEMO_MARKER).write_text("Everything in this folder is made up.\n")


def secret_key() -> str:
    return secret("secret-key", length=50)


def secret(name: str, *, length: int) -> str:
    """Return a random value, made on first use and kept in a file that only its owner can read."""
    file = path() / name
    if not file.exists() or not file.stat().st_size:
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        file.touch(mode=0o600)
        file.write_text(secrets.token_urlsafe(length)[:length])
    return file.read_text().strip()


@contextmanager
def locked(file: Path, refusal: Exception, *, wait_s: float = 0) -> Iterator[None]:
    """Hold a lock that the system lets go when the process ends, however it ends."""
    with ExitStack() as stack:
        try:
            stack.enter_context(portalocker.Lock(file, timeout=wait_s, fail_when_locked=not wait_s))
        except portalocker.LockException as error:
            raise refusal from error
        yield
