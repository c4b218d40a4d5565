"""What a program can rely on in the API's schema, as plain facts for each operation.

Before a release, keep them: `python -m tests.access.schema_facts SCHEMA.json`.
"""

import json
import sys
from pathlib import Path

RELEASED = Path(__file__).with_name("released_api.json")


def fields(schema, shape, path, seen=()):
    """Yield each field of a shape with its type and choices, and `!` for a required one."""
    if name := shape.get("$ref", "").rpartition("/")[2]:
        if name not in seen:
            yield from fields(schema, schema["components"]["schemas"][name], path, (*seen, name))
        return
    if "type" in shape:
        yield f"{path}:{shape['type']}"
    choices = shape.get("enum", [])
    yield from (f"{path}={choice}" for choice in choices[: 20 if len(choices) > 100 else None])
    yield from (f"{path}.{name}!" for name in shape.get("required", []))
    parts = [(path, each) for key in ("allOf", "oneOf") for each in shape.get(key, [])]
    parts += [(f"{path}[]", shape["items"])] if "items" in shape else []
    parts += [(f"{path}.{name}", each) for name, each in shape.get("properties", {}).items()]
    for where, part in parts:
        yield from fields(schema, part, where, seen)


def facts_of(schema):
    found = {}
    for address, operations in schema["paths"].items():
        for method, operation in operations.items():
            facts = {f"?{each['name']}" for each in operation.get("parameters", [])}
            bodies = {"in": operation.get("requestBody", {}), **operation["responses"]}
            for name, body in bodies.items():
                facts |= {name} if body else set()
                for content in body.get("content", {}).values():
                    facts |= set(fields(schema, content.get("schema", {}), name))
            kept = (each for each in facts if each.startswith("in") or not each.endswith("!"))
            found[f"{method.upper()} {address}"] = " ".join(sorted(kept))
    return found


if __name__ == "__main__":
    RELEASED.write_text(json.dumps(facts_of(json.loads(Path(sys.argv[1]).read_text())), indent=0))
