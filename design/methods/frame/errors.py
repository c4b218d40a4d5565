"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from design.methods.frame.text import Record, Text, say


class Problem(Record):
    field: str  # A dotted path that counts from 0, such as "courses.1.width_m".
    message: Text


class InputError(ValueError):
    """Inputs that can't be calculated, with each field at fault and its cause."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(f"{problem.field}: {problem.message}" for problem in self.problems)

    def by_field(self) -> dict[str, list[str]]:
        messages: dict[str, list[str]] = {}
        for problem in self.problems:
            messages.setdefault(problem.field, []).append(str(problem.message))
        return messages


def refuse(field: str, template: str, /, **values: float | str) -> InputError:
    """An error to raise, from a model validator or from the calculation itself."""
    return InputError([Problem(field=field, message=say(template, **values))])


_MESSAGES = {
    "missing": "This value is required.",
    "finite_number": "Enter a finite number.",
    "float_type": "Enter a number.",
    "float_parsing": "Enter a number.",
    "int_type": "Enter a whole number.",
    "int_parsing": "Enter a whole number.",
    "int_from_float": "Enter a whole number.",
    "bool_type": "Enter true or false.",
    "bool_parsing": "Enter true or false.",
    "string_type": "Enter text.",
    "string_too_long": "Enter at most {max_length} characters.",
    "string_pattern_mismatch": "Enter one line of printable text.",
    "literal_error": "Choose one of {expected}.",
    "greater_than_equal": "Enter {ge} or more.",
    "less_than_equal": "Enter {le} or less.",
    "too_short": "Give at least {min_length} items.",
    "too_long": "Give at most {max_length} items.",
    "tuple_type": "Give a list.",
    "model_type": "Give a set of named values.",
}


def explain(error: ValidationError, known_names: Iterable[str]) -> InputError:
    """Turn pydantic's findings into sentences of our own."""
    names = sorted(known_names)
    details = error.errors()
    return InputError(
        problem
        for detail in details
        if not _follows_from_bad_item(detail, details)
        for problem in _problems(detail, names)
    )


def _follows_from_bad_item(detail: ErrorDetails, details: list[ErrorDetails]) -> bool:
    """Pydantic drops a bad item and then finds the list too short."""
    path = detail["loc"]
    return detail["type"] == "too_short" and any(
        len(other["loc"]) > len(path) and other["loc"][: len(path)] == path for other in details
    )


def _problems(detail: ErrorDetails, names: list[str]) -> Iterator[Problem]:
    path = [str(part) for part in detail["loc"]]
    context = detail.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        for problem in cause.problems:
            field = ".".join(filter(None, [*path, problem.field]))
            yield Problem(field=field, message=problem.message)
        return
    if detail["type"] == "extra_forbidden":
        if close := get_close_matches(path[-1], names, n=1):
            message = say("There is no such input. Did you mean {name}?", name=close[0])
        else:
            message = say("There is no such input.")
    else:
        values = {key: v for key, v in context.items() if isinstance(v, str | int | float)}
        message = say(_MESSAGES.get(detail["type"], "This value can't be read."), **values)
    yield Problem(field=".".join(path) or "inputs", message=message)
