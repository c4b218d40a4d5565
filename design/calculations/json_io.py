"""The JSON that `calc` and the API take and give."""

import json
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from design.methods import InputError, Result
from design.methods.frame.text import render


def read_json(content: bytes) -> Any:
    """Parse inputs. NaN and Infinity pass, so that the method can name the input that has one."""
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _("This is not JSON, at line %(line)d, column %(column)d: %(cause)s.")
        facts = {"line": error.lineno, "column": error.colno, "cause": error.msg}
        raise ValidationError(message % facts) from error
    except (ValueError, RecursionError) as error:
        raise ValidationError(_("This is not JSON text that can be read.")) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValidationError({_printable(key): _("This is given twice.")})
        found[key] = value
    return found


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode()


def refusal(error: InputError) -> ValidationError:
    causes: dict[str, list[str]] = {}
    for problem in error.problems:
        causes.setdefault(_printable(problem.field), []).append(problem.message.render(_))
    return ValidationError(causes)


def answer(result: Result, *, with_quantities: bool = False) -> dict[str, Any]:
    if not with_quantities:
        return result.summary()
    quantities = [
        each.model_dump(mode="json") | {"label": render(each.label)} for each in result.quantities
    ]
    return result.summary() | {"quantities": quantities}
