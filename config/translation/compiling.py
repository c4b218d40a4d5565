"""Compiling the .po files into the folder that Django reads, with no gettext programs."""

import hashlib
import io
from pathlib import Path
from uuid import uuid4

SOURCES = Path(__file__).parent.parent / "locale"


def compile_stale(target: Path, sources: Path = SOURCES) -> None:
    """Compile each catalogue whose content has changed since it was last compiled."""
    for source in sources.glob("*/*.po"):
        content = source.read_bytes()
        digest = hashlib.sha256(content).hexdigest().encode()
        compiled = target / source.parent.name / "LC_MESSAGES" / f"{source.stem}.mo"
        stamp = compiled.with_suffix(".sha256")
        if not (compiled.exists() and stamp.exists() and stamp.read_bytes() == digest):
            _replace(compiled, _compile(content))
            _replace(stamp, digest)


def _compile(content: bytes) -> bytes:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    write_mo(compiled, read_po(io.BytesIO(content), abort_invalid=True))
    return compiled.getvalue()


def _replace(file: Path, content: bytes) -> None:
    """Replace the target with the source.

    Several processes may start at once, and none must read half a file.
    """
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(uuid4().hex)
    draft.write_bytes(content)
    draft.replace(file)
