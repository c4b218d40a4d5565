"""Automatic sizing: the cheapest buildable section that passes.

A sizer offers ladders. Each is one family of sections, such as walls with the same batters, in
buildable steps from small to large, so that no quantity falls on the way up. The search climbs each
ladder to its first passing rung. It does not assume that every larger section passes.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import floor, inf
from typing import Any, Generic, NamedTuple, TypeVar

from pydantic import JsonValue

from design.methods.frame.errors import InputError, refuse
from design.methods.frame.inputs import Inputs
from design.methods.frame.result import Check, Result
from design.methods.frame.text import Record, Text, say
from design.methods.frame.works import WORKS

Given = TypeVar("Given", bound=Inputs)
Changes = Mapping[str, Any]  # New values of top-level inputs.
Ladder = Iterable[Changes]


@dataclass(frozen=True)
class Sizer(Generic[Given]):
    searches: str  # A sentence on what is varied, in which steps and how far.
    ladders: Callable[[Given], Iterable[Ladder]]


class Trial(NamedTuple):
    changes: Changes
    passes: bool
    checks: Sequence[Check]
    quantities: Mapping[str, float]


class Sizing(Record):
    """With nothing in range, `result` is None and `governing` is what the nearest miss fails."""

    result: Result | None
    changes: dict[str, JsonValue]
    one_step_smaller: dict[str, JsonValue] | None  # Changes that fail; None at the range's start.
    governing: Check | None  # As it stands in the chosen section.
    cost: float | None  # Before add-ons, and for ranking only. None if a rate is missing.
    missing_rates: tuple[str, ...]
    tried: int
    messages: tuple[Text, ...]


def steps(first: float, last: float, step: float) -> list[float]:
    """From `first` up to `last`, free of float drift.

    >>> steps(0.3, 0.45, 0.05)
    [0.3, 0.35, 0.4, 0.45]
    """
    return [round(first + i * step, 6) for i in range(floor((last - first) / step + 1e-9) + 1)]


class _Prices:
    """Ranks sections by cost. A work with no rate is never taken as free.

    Sections that can't be fully priced are ranked by the material in their structure instead.
    """

    def __init__(self, rates: Mapping[str, Decimal | float]) -> None:
        self.rates = {code: float(rate) for code, rate in rates.items() if code in WORKS}
        for code, rate in self.rates.items():
            if not 0 <= rate < 1e15:
                raise refuse(f"rates.{code}", "A unit price must be a finite number, 0 or more.")

    def missing(self, trial: Trial) -> tuple[str, ...]:
        return tuple(code for code in trial.quantities if code not in self.rates)

    def cost(self, trial: Trial) -> float:
        return sum(q * self.rates[c] for c, q in trial.quantities.items() if c in self.rates)

    def rank(self, trial: Trial) -> tuple[float, ...]:
        if not self.missing(trial):
            return (0.0, 0.0, round(self.cost(trial), 6))
        body = sum(q for c, q in trial.quantities.items() if _is_bulk(c))
        return (1.0, round(body, 6), sum(trial.quantities.values()))


def _is_bulk(code: str) -> bool:
    work = WORKS[code]
    return work.part in ("body", "steel") and code != "formwork"


def cheapest(
    ladders: Iterable[Ladder],
    attempt: Callable[[Changes], Trial],
    rates: Mapping[str, Decimal | float],
    run: Callable[[Changes], Result],
) -> Sizing:
    prices = _Prices(rates)
    best: Trial | None = None
    below_best: Trial | None = None
    nearest_miss: Trial | None = None
    best_rank: tuple[float, ...] = (inf,)
    tried = 0
    for ladder in ladders:
        below = None
        for changes in ladder:
            try:
                trial = attempt(changes)
            except InputError:  # A size that the method refuses is no candidate.
                continue
            tried += 1
            if (rank := prices.rank(trial)) >= best_rank:
                break
            if trial.passes:
                best, below_best, best_rank = trial, below, rank
                break
            below = trial
            if best is None and (nearest_miss is None or _worst(trial) < _worst(nearest_miss)):
                nearest_miss = trial
    if best is None:
        return _nothing_passes(nearest_miss, tried)

    result = run(best.changes)
    if below_best:
        key = _hardest(below_best.checks).key
        governing = next((c for c in best.checks if c.key == key), _hardest(best.checks))
    else:
        governing = _hardest(best.checks)
    messages = [say("This is the cheapest section in range that passes.")]
    if missing := prices.missing(best):
        messages = [
            say(
                "The rate book has no price for {codes}, so this is the passing section with the "
                "least material, which may not be the cheapest.",
                codes=", ".join(missing),
            )
        ]
    return Sizing(
        result=result,
        changes={name: result.inputs[name] for name in best.changes},
        one_step_smaller=dict(below_best.changes) if below_best else None,
        governing=governing,
        cost=None if missing else prices.cost(best),
        missing_rates=missing,
        tried=tried,
        messages=tuple(messages),
    )


def _nothing_passes(nearest_miss: Trial | None, tried: int) -> Sizing:
    return Sizing(
        result=None,
        changes={},
        one_step_smaller=None,
        governing=_hardest(nearest_miss.checks) if nearest_miss else None,
        cost=None,
        missing_rates=(),
        tried=tried,
        messages=(say("Nothing in range passes."),),
    )


def _strain(check: Check) -> tuple[bool, float]:
    utilisation = check.utilisation
    if utilisation is None:
        utilisation = 0.0 if check.ok else inf
    return not check.ok, utilisation


def _hardest(checks: Sequence[Check]) -> Check:
    return max((check for check in checks if not check.advisory), key=_strain)


def _worst(trial: Trial) -> tuple[bool, float]:
    return _strain(_hardest(trial.checks))
