"""Reading and changing a method's inputs by dotted path, such as `layers.1.cohesion_kpa`."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from design.calculations.form.texts import Fields, find
from design.calculations.origins import holds

LAYERS = "layers"


def value_at(inputs: Any, path: str) -> Any:
    for part in path.split("."):
        if isinstance(inputs, list) and part.isdecimal() and int(part) < len(inputs):
            inputs = inputs[int(part)]
        else:
            inputs = inputs.get(part) if isinstance(inputs, dict) else None
    return inputs


def _put(inputs: Any, path: str, value: Any) -> None:
    """Set a value, or take it out if it is None. What has the wrong shape is left as it is."""
    part, _dot, rest = path.partition(".")
    if isinstance(inputs, list) and part.isdecimal():
        inputs += [{} for _row in range(int(part) + 1 - len(inputs))]
        _put(inputs[int(part)], rest, value)
    elif isinstance(inputs, dict) and rest:
        if inputs.get(part) is None:
            inputs[part] = [] if rest[0].isdecimal() else {}
        _put(inputs[part], rest, value)
    elif isinstance(inputs, dict) and value is None:
        inputs.pop(part, None)
    elif isinstance(inputs, dict):
        inputs[part] = deepcopy(value)


def with_values(inputs: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    changed = deepcopy(dict(inputs))
    for path, value in values.items():
        _put(changed, path, value)
    return changed


def held(inputs: Mapping[str, Any], supplied: Mapping[str, Any]) -> list[str]:
    """List the paths whose values are still as they were supplied."""
    return [path for path, value in supplied.items() if holds(value_at(inputs, path), value)]


def followed(
    fields: Fields, inputs: Mapping[str, Any], old: Mapping[str, Any], new: Mapping[str, Any]
) -> dict[str, Any]:
    """Move inputs from what was supplied to what is supplied now. What was typed stays."""
    inputs, old = _with_layers_of(new, inputs, old)
    changes = {path: new.get(path) for path in held(inputs, old)}
    for path in new.keys() - old.keys():
        field = find(fields, path)
        if field and value_at(inputs, path) in (None, [], [{}], field.default):
            changes[path] = new[path]
    return with_values(inputs, changes)


def _layer_names(supplied: Mapping[str, Any]) -> list[Any]:
    names: list[Any] = []
    while name := supplied.get(f"{LAYERS}.{len(names)}.name"):
        names.append(name)
    return names


def _with_layers_of(
    new: Mapping[str, Any], inputs: Mapping[str, Any], old: Mapping[str, Any]
) -> tuple[Mapping[str, Any], Mapping[str, Any]]:
    """Keep each row with its soil, where a section has gained, lost or changed its layers."""
    before, after = _layer_names(old), _layer_names(new)
    pairs = zip(before, after, strict=False)
    is_renamed = len(before) == len(after) and all(a == b or b not in before for a, b in pairs)
    if is_renamed or not before:
        return inputs, old
    rows, moved = [], {path: v for path, v in old.items() if not path.startswith(f"{LAYERS}.")}
    for i, name in enumerate(after):
        prefix = f"{LAYERS}.{before.index(name)}" if name in before else "none"
        rows.append(deepcopy(value_at(inputs, prefix)) or {})
        moved |= {
            f"{LAYERS}.{i}{path.removeprefix(prefix)}": value
            for path, value in old.items()
            if path.startswith(f"{prefix}.")
        }
    return {**inputs, LAYERS: rows or [{}]}, moved
