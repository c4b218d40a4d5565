"""Finding every message in the source."""

import ast
import gettext
import io
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from babel.messages.extract import extract
from django.apps import apps
from django.utils.translation.template import templatize

from config.translation.method_words import method_words

ROOT = Path(__file__).parent.parent.parent
APPS = ["common", "inventory", "inspections", "design", "maintenance", "reports", "config"]
METHODS = ROOT / "design" / "methods"
# What the methods no longer say but saved calculations still print, a sentence to a line.
RETIRED = Path(__file__).parent / "retired_words.txt"

# What each marking function takes first: a context, the message, its plural.
MARKERS = {
    "m": ["_", "gettext", "gettext_lazy", "gettext_noop"],
    "mp": ["ngettext", "ngettext_lazy"],
    "cm": ["pgettext", "pgettext_lazy"],
    "cmp": ["npgettext", "npgettext_lazy"],
}
SIGNATURES = {name: signature for signature, names in MARKERS.items() for name in names}

# Django's own Nepali for these is misspelt or half missing, so ours replaces all of it.
REPLACED = ["utils/dates.py", "utils/timesince.py"]
# The modules of libraries whose messages reach our users, by the folder of their own catalogues.
LIBRARIES = {
    ("django", "conf/locale"): [
        "core/validators.py",
        "db/models/base.py",
        "forms/fields.py",
        "forms/formsets.py",
        "forms/models.py",
        "forms/widgets.py",
        *REPLACED,
    ],
    ("django", "contrib/auth/locale"): [
        "contrib/auth/forms.py",
        "contrib/auth/password_validation.py",
    ],
    ("django_filters", "locale"): ["fields.py", "filters.py", "widgets.py"],
    ("rest_framework", "locale"): ["exceptions.py", "fields.py", "relations.py", "serializers.py"],
}


class Key(NamedTuple):
    message: str
    plural: str = ""
    context: str = ""


Found = dict[Key, list[str]]  # The files that use each message.


def messages(language: str) -> dict[str, Found]:
    """Return the messages of each gettext domain."""
    return {
        "django": _gather(
            [*_in_apps(), *_retired(), *_names_in_histories(), *_lacking_in_libraries(language)]
        ),
        "djangojs": _gather(
            (key, _name(file)) for file in _files("js") for key in _in_script(file.read_bytes())
        ),
    }


def _gather(uses: Iterable[tuple[Key, str]]) -> Found:
    found: Found = {}
    for key, place in uses:
        if key.message and place not in found.setdefault(key, []):
            found[key].append(place)
    return found


def _files(*suffixes: str) -> Iterator[Path]:
    for app in APPS:
        for file in sorted((ROOT / app).rglob("*.*")):
            if file.suffix[1:] in suffixes and "migrations" not in file.parts:
                yield file


def _name(file: Path) -> str:
    return file.relative_to(ROOT).as_posix()


def _in_apps() -> Iterator[tuple[Key, str]]:
    for file in _files("py", "html", "txt", "svg", "webmanifest"):
        text = file.read_text("utf-8")
        if file.suffix != ".py":
            keys = _in_template(text) if "templates" in file.parts else iter(())
        elif file.is_relative_to(METHODS):
            keys = map(Key, method_words(file.relative_to(METHODS).as_posix(), text))
        else:
            keys = _in_python(text)
        yield from ((key, _name(file)) for key in keys)


def _retired() -> Iterator[tuple[Key, str]]:
    return ((Key(line), _name(RETIRED)) for line in RETIRED.read_text("utf-8").splitlines())


def _names_in_histories() -> Iterator[tuple[Key, str]]:
    """Return what Django calls a model or a field that was given no name."""
    for model in apps.get_models():
        if history := getattr(model, "history", None):
            fields = [field for field in history.model.tracked_fields if not field.primary_key]
            for each in (model._meta, *fields):
                if isinstance(each.verbose_name, str):
                    yield Key(each.verbose_name), f"{model._meta.app_label}/models"


def _key(function: str, arguments: Iterable[object]) -> Iterator[Key]:
    """Read a gettext call's message.

    Nothing for a call on a variable, whose value is marked where it is written.
    """
    signature = SIGNATURES[function]
    parts = {p: a for p, a in zip(signature, arguments, strict=False) if isinstance(a, str)}
    if len(parts) == len(signature):
        yield Key(parts["m"], parts.get("p", ""), parts.get("c", ""))


def _in_python(source: str) -> Iterator[Key]:
    """Find the messages in Python source.

    By the syntax tree, since Babel's own reader misses calls inside f-strings.
    """
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        function = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        if function in SIGNATURES:
            values = (each.value if isinstance(each, ast.Constant) else None for each in call.args)
            yield from _key(function, values)


def _in_template(source: str) -> Iterator[Key]:
    lines = (line.strip() for line in templatize(source).splitlines())
    return _by_babel("python", "\n".join([*lines, ""]).encode())


def _in_script(source: bytes) -> Iterator[Key]:
    return _by_babel("javascript", source)


def _by_babel(syntax: str, source: bytes) -> Iterator[Key]:
    specs = {"m": None, "mp": (1, 2), "cm": ((1, "c"), 2), "cmp": ((1, "c"), 2, 3)}
    keywords = {name: specs[signature] for name, signature in SIGNATURES.items()}
    options = {"jsx": False, "parse_template_string": True}
    for _line, text, _comments, context in extract(
        syntax,
        io.BytesIO(source),
        keywords,
        options=options,
    ):
        message, plural = (text, "") if isinstance(text, str) else text[:2]
        yield Key(message, plural, context or "")


def _lacking_in_libraries(language: str) -> Iterator[tuple[Key, str]]:
    for (package, catalogues), modules in LIBRARIES.items():
        spec = find_spec(package)
        assert spec
        folder = Path(str(spec.origin)).parent
        theirs = gettext.translation("django", folder / catalogues, [language], fallback=True)
        for module in modules:
            for key in _in_python((folder / module).read_text("utf-8")):
                is_lacking = any(map(str.isalpha, key.message)) and not _has(theirs, key)
                if is_lacking or module in REPLACED:
                    yield key, f"{package}/{module}"


def _has(catalogue: gettext.NullTranslations, key: Key) -> bool:
    if key.plural:
        return catalogue.ngettext(key.message, key.plural, 1) != key.message
    return catalogue.gettext(key.message) != key.message
