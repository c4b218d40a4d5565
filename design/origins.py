"""Inputs that the register already holds: an earlier calculation's results, a gauge's record."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from common.calendars import western_text
from design.methods import all_methods, get_method
from design.models import Calculation
from inventory.models import Site

MAX_OFFERED = 6


@dataclass(frozen=True)
class Origin:
    key: str  # Names it in a form.
    name: str
    inputs: dict[str, Any]

    def describe(self, slug: str, given: dict[str, Any]) -> str:
        """Which of `given` are still as this supplied them, as a sentence; empty if none is."""
        labels = [
            _(field.label)
            for field in get_method(slug).fields
            if field.name in self.inputs and _holds(given.get(field.name), self.inputs[field.name])
        ]
        facts = {"inputs": "; ".join(labels), "origin": self.name}
        return _("From %(origin)s: %(inputs)s.") % facts if labels else ""


def _holds(given: Any, supplied: Any) -> bool:
    """Rows may have gained their defaults since."""
    if isinstance(supplied, dict):
        return isinstance(given, dict) and all(_holds(given.get(k), v) for k, v in supplied.items())
    if isinstance(supplied, list):
        is_as_long = isinstance(given, list) and len(given) == len(supplied)
        return is_as_long and all(map(_holds, given, supplied))
    return bool(given == supplied)


def _rounded(value: Any) -> Any:
    """To six figures, so that a form can show all of it."""
    if isinstance(value, dict):
        return {key: _rounded(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def of_calculation(calculation: Calculation, slug: str) -> Origin:
    method = all_methods().get(calculation.method)
    inputs = _rounded(method.carry(calculation.result, slug)) if method else {}
    name = _("“%(name)s” of %(date)s") % {
        "name": calculation.name,
        "date": western_text(calculation.designed_on),
    }
    return Origin(str(calculation.uuid), name, inputs)


def offered(site: Site, slug: str, also: list[str]) -> list[Origin]:
    """The newest of what can feed the method at this site, and whichever `also` names."""
    feeders = [m.slug for m in all_methods().values() if any(f.method == slug for f in m.feeds)]
    saved = site.calculations.filter(method__in=feeders)
    keys = list(saved.values_list("uuid", flat=True))
    wanted = [*keys[:MAX_OFFERED], *(key for key in keys if str(key) in also)]
    origins = [of_calculation(each, slug) for each in saved.filter(uuid__in=wanted)]
    return [origin for origin in origins if origin.inputs]
