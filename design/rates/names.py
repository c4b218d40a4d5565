"""The names of works and units, as a reader sees them whatever language they were saved in."""

from collections.abc import Callable, Iterable
from functools import partial

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from design.methods import WORKS
from design.methods.frame.result import Quantity
from design.methods.frame.text import Text, Translate, as_text

_POWERS = {"m2": "m²", "m3": "m³"}


def unit_name(unit: str) -> str:
    return _POWERS.get(unit, unit)


def _name(quantity: Quantity) -> Text:
    work, label = as_text(quantity.work), as_text(quantity.label)
    joined = Text(template="{work}: {label}", values={"work": work, "label": label})
    return joined if label.template else work


def quantity_name(quantity: Quantity, translate: Translate = str) -> str:
    return _name(quantity).render(translate)


def work_name(code: str, saved: str, quantities: Iterable[Quantity] = ()) -> str:
    """Translate a name that the catalogue or a design gave. One that a person typed stays."""
    names = [_name(each) for each in quantities if each.code == code]
    for name in names + ([as_text(WORKS[code].name)] if code in WORKS else []):
        if saved == str(name) or _is_wording(saved, partial(name.render, gettext)):
            return name.render(gettext)
    work, colon, label = saved.partition(": ")  # A line that has left its design, as in an order.
    if label and code in WORKS and work == WORKS[code].name:
        return gettext(work) + colon + gettext(label)
    return saved


def retranslated(saved: str, message: StrOrPromise) -> str:
    """Translate a message that was saved in any language, unless a person has changed it."""
    return str(message) if _is_wording(saved, partial(str, message)) else saved


def _is_wording(saved: str, render: Callable[[], str]) -> bool:
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            if saved == render():
                return True
    return False
