"""Keeping the .po files in step with the source, and finding what is wrong in them."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

from config.translation.extracting import Found, Key

HEADER = """\
# Slopekeeper's messages. The translation is machine-made and awaits a native speaker.
# docs/nepali.md has the glossary, and says how to correct it."""
BEGUN = datetime(2026, 12, 24, tzinfo=UTC)  # A fixed date, so that an update changes only messages.

_NAMED = re.compile(r"%\(\w+\)[-.\d]*[a-z]|\{[^{}]*\}|</?[a-z][^<>]*>")
_UNNAMED = re.compile(r"%[.\d]*[sdrf]")
_FORMATTED = re.compile(r"%\(|%[sd%]")


def read(file: Path) -> Catalog:
    if not file.exists():
        return Catalog()
    with file.open("rb") as stream:
        return read_po(stream, abort_invalid=True)


def key_of(message: Message) -> Key:
    text, plural = (message.id, "") if isinstance(message.id, str) else message.id
    return Key(text, plural, message.context or "")


def forms_of(message: Message) -> list[str]:
    """Return the translation, or one for each plural form."""
    forms = message.string or ""
    return [forms] if isinstance(forms, str) else list(forms)


def merged(found: Found) -> Found:
    """Drop each message that also has a form with a plural.

    gettext files a message and the same one with a plural under one key.
    """
    with_plural = {key._replace(plural="") for key in found if key.plural}
    return {key: places for key, places in found.items() if key not in with_plural}


def update(file: Path, found: Found) -> None:
    """Add the new messages and drop the unused ones."""
    known = {key_of(message): message for message in read(file) if message.id}
    catalogue = Catalog(
        locale=file.parent.name,
        header_comment=HEADER,
        project="Slopekeeper",
        version="1",
        msgid_bugs_address=" ",
        last_translator="A language model",
        language_team=" ",
        creation_date=BEGUN,
        revision_date=BEGUN,
        fuzzy=False,
    )
    for key, places in merged(found).items():
        old = known.get(key) or Message("")
        added = catalogue.add(
            (key.message, key.plural) if key.plural else key.message,
            old.string or None,
            [(place, 0) for place in places[:2]],
            user_comments=old.user_comments,
            context=key.context or None,
        )
        added.flags = old.flags & {"fuzzy"}
    with file.open("wb") as stream:
        write_po(stream, catalogue, width=0, include_lineno=False)


def problems(file: Path, found: Found) -> Iterator[str]:
    """Yield a line for each message that is missing, unused, untranslated, unsure or broken."""
    catalogue, wanted = read(file), merged(found)
    known = {key_of(message): message for message in catalogue if message.id}
    causes = {key: "not in the catalogue" for key in wanted if key not in known}
    causes |= {key_of(message): "obsolete" for message in catalogue.obsolete.values()}
    for key, message in known.items():
        if key not in wanted:
            causes[key] = "obsolete"
        elif message.fuzzy:
            causes[key] = "fuzzy"
        elif cause := fault(key, forms_of(message)):
            causes[key] = cause
    for key, cause in causes.items():
        yield f"{file.parent.name}/{file.name}: {cause}: {key.message!r}"


def fault(key: Key, forms: list[str]) -> str:
    """Say why these translations of one message can't be used, or nothing."""
    if not all(form.strip() for form in forms):
        return "untranslated"
    allowed = [_placeholders(text) for text in (key.message, key.plural or key.message)]
    if _placeholders(forms[0]) not in allowed or any(
        _placeholders(form) != allowed[-1] for form in forms[1:]
    ):
        return "placeholders differ"
    if _FORMATTED.search(key.message) and any(_stray_percent(form) for form in forms):
        return "a % must be written %%"
    if any(c.isdecimal() and not c.isascii() and c not in key.message for c in "".join(forms)):
        return "digits must be Western"
    return ""


def _placeholders(text: str) -> tuple[set[str], list[str], int]:
    open_braces = text.count("{") - text.count("}")
    return set(_NAMED.findall(text)), _UNNAMED.findall(text.replace("%%", "")), open_braces


def _stray_percent(text: str) -> bool:
    return "%" in _UNNAMED.sub("", _NAMED.sub("", text.replace("%%", "")))
