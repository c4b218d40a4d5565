"""Seeded inputs for any method, made from its example and its declared ranges."""

from copy import deepcopy
from random import Random

import pytest

from design.methods import all_methods
from design.methods.frame import InputError

each_method = pytest.mark.parametrize("method", all_methods().values(), ids=all_methods())


def _number(rng, field):
    low, high = field.low, field.high
    near_low = low + (high - low) * 10 ** rng.uniform(-4, 0)
    value = rng.choice([low, high, near_low, rng.uniform(low, high), rng.uniform(low, high)])
    return round(value) if field.kind == "integer" else value


def _vary(rng, fields, given, share):
    data = deepcopy(dict(given))
    for field in fields:
        value = data.get(field.name, field.default)
        if field.kind == "nested" and value:
            data[field.name] = _vary(rng, field.fields, value, share)
        elif field.kind == "rows" and value:
            data[field.name] = [_vary(rng, field.fields, row, share) for row in value]
        elif rng.random() > share:
            continue
        elif field.kind in ("number", "integer"):
            data[field.name] = _number(rng, field)
        elif field.kind == "numbers":
            count = rng.randint(field.min_items, min(field.max_items, field.min_items + 20))
            data[field.name] = [_number(rng, field) for _ in range(count)]
        elif field.kind == "choice":
            data[field.name] = rng.choice(list(field.choices))
        elif field.kind == "boolean":
            data[field.name] = rng.random() < 0.5
    return data


def random_results(method, count, seed=1):
    """Results of those of `count` inputs that the method accepts; a tenth as many if it is slow."""
    rng = Random(seed)
    for _ in range(count // 10 if method.slow else count):
        data = _vary(rng, method.fields, method.example, rng.choice([0.05, 0.2, 0.6]))
        try:
            yield method.run(data, length_m=rng.choice([1, 12.5, 300]))
        except InputError as error:
            assert all(problem.field for problem in error.problems)  # noqa: PT017


def varied(method, length_m=1.0, **changes):
    """The result of the example with some inputs changed."""
    return method.run({**method.example, **changes}, length_m=length_m)


def refused_fields(method, **changes):
    with pytest.raises(InputError) as caught:
        varied(method, **changes)
    return list(caught.value.by_field())


def failing(result):
    """The keys of the checks that fail."""
    return {check.key for check in result.checks if not check.ok}


def lacking(result):
    """The keys of the checks that are missing."""
    return {each.key for each in result.missing}


def warns(result, words):
    return any(words in str(warning) for warning in result.warnings)
