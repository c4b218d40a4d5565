"""A finished calculation. It holds all that its report prints, so it outlives its method."""

from typing import Literal

from pydantic import JsonValue

from design.methods.frame.drawing import Figure
from design.methods.frame.fields import InputField
from design.methods.frame.text import Record, Text, Words
from design.methods.frame.works import Part

Relation = Literal[">=", "<=", ">", "<"]


class Step(Record):
    """One line of working: symbol = formula = numbers = value. A bare value has no formula."""

    heading: Words  # Shared by consecutive steps.
    label: Words
    symbol: str
    formula: str
    numbers: str
    value: float | None
    unit: str


class Check(Record):
    key: str
    label: Words
    value: float | None  # None where it has no meaning; `note` then says why.
    relation: Relation
    limit: float
    unit: str
    ok: bool
    advisory: bool  # Shown, but no part of `passes`.
    note: Words

    @property
    def utilisation(self) -> float | None:
        """Demand over capacity, so 1 is the limit; None where no ratio can be formed."""
        if self.value is None:
            return None
        at_least = self.relation in (">=", ">")
        demand, capacity = (self.limit, self.value) if at_least else (self.value, self.limit)
        return demand / capacity if capacity > 0 else None


class Table(Record):
    title: Words
    columns: tuple[Words, ...]
    rows: tuple[tuple[bool | int | float | Words | None, ...], ...]


class Value(Record):
    key: str
    label: str
    unit: str
    value: JsonValue


class Quantity(Record):
    code: str  # In the rate book.
    work: str
    unit: str
    part: Part
    label: Words  # What it is in this design, where the work's name doesn't say.
    quantity: float
    formula: str
    numbers: str


class Result(Record):
    """Save `model_dump(mode="json")`; `Result.model_validate` gives the same result back."""

    method: str
    title: str
    version: int
    source: str
    countermeasure: str | None
    fields: tuple[InputField, ...]
    inputs: dict[str, JsonValue]  # With the defaults filled in.
    outputs: tuple[Value, ...]
    passes: bool | None  # None where nothing is checked, as for a load.
    checks: tuple[Check, ...]
    working: tuple[Step, ...]
    tables: tuple[Table, ...]
    warnings: tuple[Text, ...]
    not_checked: tuple[str, ...]
    departures: tuple[str, ...]
    drawings: tuple[Figure, ...]
    length_m: float
    quantities: tuple[Quantity, ...]

    @property
    def values(self) -> dict[str, JsonValue]:
        """Each output by its key, and `passes`."""
        return {output.key: output.value for output in self.outputs} | {"passes": self.passes}

    def summary(self) -> dict[str, JsonValue]:
        """The outputs at the top level, with the verdicts and caveats in plain English."""
        return self.values | {
            "method": self.method,
            "version": self.version,
            "checks": [
                check.model_dump(mode="json") | {"label": str(check.label), "note": str(check.note)}
                for check in self.checks
            ],
            "warnings": [str(warning) for warning in self.warnings],
            "not_checked": list(self.not_checked),
        }
