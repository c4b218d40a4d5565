"""`__in` with any number of keys. SQLite takes 32,766 variables on Windows and macOS."""

import json
from typing import Any

from django.db.models.lookups import In

from common.history import BATCH_SIZE


def _as_one_variable(lookup: Any, compiler: Any, connection: Any) -> tuple[str, Any]:
    sql, values = lookup.as_sql(compiler, connection)
    count = len(values)
    marks = f" IN ({', '.join(['%s'] * count)})"
    if count <= BATCH_SIZE or not sql.endswith(marks):
        return sql, values
    listed = " IN (SELECT value FROM json_each(%s))"
    return sql.removesuffix(marks) + listed, [json.dumps(list(values), default=str)]


def allow() -> None:
    """Have SQLite read each long list from one JSON variable."""
    In.as_sqlite = _as_one_variable  # type: ignore[attr-defined]
