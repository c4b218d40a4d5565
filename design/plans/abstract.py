"""A plan's lines merged by item, as the abstract of cost and the bill of quantities list them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from math import prod
from typing import Any

from design.models import PlanLine
from design.rates.analyses import Analysis
from design.rates.dimensions import sizes_in

_FACTOR = re.compile(r"\d+(\.\d+)?")
DESIGN_PLACES = 3  # A design's quantities have these decimals, and a typed one has four.


@dataclass(frozen=True)
class Item:
    """Lines of one work. They are a plan's, or those of work orders."""

    lines: Sequence[Any]

    @property
    def first(self) -> Any:
        return self.lines[0]

    @property
    def work(self) -> str:
        """Name what the lines share. A design says after a colon what each one is in it."""
        names = list(dict.fromkeys(line.shown_work for line in self.lines))
        stems = {name.partition(": ")[0] for name in names}
        return stems.pop() if len(names) > 1 and len(stems) == 1 else "; ".join(names)

    @property
    def clause(self) -> str:
        return ", ".join(dict.fromkeys(line.clause for line in self.lines if line.clause))

    @property
    def quantity(self) -> Decimal:
        return sum((line.quantity or Decimal(0) for line in self.lines), Decimal(0))

    @property
    def amount(self) -> Decimal | None:
        """Add the lines' own amounts, so that the total is the plan's to the paisa."""
        amounts = [line.amount for line in self.lines]
        return None if None in amounts else sum(amounts, Decimal(0))

    @property
    def analysis(self) -> Analysis | None:
        analysis: Analysis | None = self.first.analysis
        return analysis

    @property
    def details(self) -> list["Detail"]:
        return [Detail.of(line) for line in self.lines]


def item_key(line: Any) -> tuple[str, str]:
    return line.code or line.work, line.unit


def merged(lines: Iterable[Any], *also_by: str) -> list[Item]:
    """Merge the lines with one code, or else one name, one unit and the same `also_by` fields."""
    found: dict[object, list[Any]] = {}
    for line in lines:
        key = item_key(line), repr([getattr(line, name) for name in also_by])
        found.setdefault(key, []).append(line)
    return [Item(each) for each in found.values()]


def abstract_of(lines: Iterable[PlanLine]) -> list[Item]:
    return merged(lines, "unit_price", "analysis_data")


@dataclass(frozen=True)
class Detail:
    """A line with its number, length, breadth and height, where those give its quantity."""

    line: PlanLine
    dimensions: list[Decimal | None]
    places: int = 4

    @classmethod
    def of(cls, line: PlanLine) -> "Detail":
        if line.design is None:
            return cls(line, line.dimensions)
        length = Decimal(str(line.design.calculation.result.length_m))
        return cls(line, _from_working(line, length), DESIGN_PLACES)


def _from_working(line: PlanLine, length: Decimal) -> list[Decimal | None]:
    """Read a design's working as dimensions, if it is a plain product that gives the quantity.

    A design often works with a section's area, which then stands under the breadth.
    """
    unknown: list[Decimal | None] = [None] * 4
    texts = line.working.rpartition(" = ")[2].split(" × ")
    if not all(map(_FACTOR.fullmatch, texts)):
        return unknown
    factors = [Decimal(text) for text in texts]
    product = prod(factors, start=Decimal(1)).quantize(Decimal("0.001"), ROUND_HALF_UP)
    if product != line.quantity or length not in factors:
        return unknown
    factors.remove(length)
    if len(factors) >= max(sizes_in(line.unit), 1):
        return unknown
    return [None, length, *factors, *unknown][:4]
