"""The optimiser: which works start in which year. It knows only numbers, and money in paisa.

Works come in groups, and each group gets the most value that the groups before it leave room for.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from time import monotonic
from typing import NamedTuple

import numpy as np

from reports.budget.solver import Problem, Starts, Work, improve, shadow_prices

EXACT_UP_TO = 30  # Works. The whole problem then goes to the solver, with no gap allowed.
EXACT_SECONDS = 60.0
CORE_WORKS = 60  # Of a larger problem, those nearest the margin go to the solver.
CORE_SECONDS = 1.5
CLOSE_ENOUGH = 0.0005
PACKING_STEPS = 5000


class Allocation(NamedTuple):
    starts: tuple[int | None, ...]
    gap: float


def fits(work: Work, start: int, left: Sequence[int]) -> bool:
    if len(work.costs) == 1:
        return work.costs[0] <= left[start]
    room = left[start : start + len(work.costs)]
    return len(room) == len(work.costs) and all(map(int.__le__, work.costs, room))


def spend(work: Work, start: int | None, left: list[int], sign: int = 1) -> None:
    if start is not None:
        for year, cost in enumerate(work.costs, start):
            left[year] -= sign * cost


def first_fit(
    works: Sequence[Work], funds: Sequence[int], order: Iterable[int], wishes: Starts | None = None
) -> Starts:
    """Place the works greedily.

    In `order`, each work takes its wished year or else the earliest that has room.
    """
    left, years = list(funds), range(len(funds))
    starts: Starts = [None] * len(works)
    for index in order:
        work, wish = works[index], wishes[index] if wishes else None
        for start in years if wish is None else (wish, *years):
            if fits(work, start, left):
                starts[index] = start
                spend(work, start, left)
                break
    return starts


def pack_all(works: Sequence[Work], funds: Sequence[int]) -> Starts | None:
    """Find a place for every work, dearest first, backing up a limited number of times."""
    if sum(sum(work.costs) for work in works) > sum(funds):
        return None
    order = sorted(range(len(works)), key=lambda index: -max(works[index].costs))
    left, placed, earliest = list(funds), list[int](), 0
    for _step in range(len(works) + PACKING_STEPS):
        if len(placed) == len(works):
            return [start for _index, start in sorted(zip(order, placed, strict=True))]
        work = works[order[len(placed)]]
        start = next((y for y in range(earliest, len(funds)) if fits(work, y, left)), None)
        if start is not None:
            spend(work, start, left)
            placed.append(start)
            earliest = 0
        elif placed:
            earliest = placed.pop() + 1
            spend(works[order[len(placed)]], earliest - 1, left, -1)
        else:
            break
    return None


def least(is_enough: Callable[[int], bool], low: int, within: float = 0) -> int:
    """Find the least whole number from `low` up that is enough, to within that share of it."""
    if is_enough(low):
        return low
    step = max(1, int(low * within))
    while not is_enough(low + step):
        low, step = low + step, step * 4
    high = low + step
    while high - low > max(1, high * within):
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def by_value_for_money(works: Sequence[Work]) -> list[int]:
    keys = [(work.group, -work.value / max(1, sum(work.costs))) for work in works]
    return sorted(range(len(works)), key=keys.__getitem__)


@lru_cache(maxsize=2)  # A page, its next page and its PDF ask the same question.
def allocate(works: tuple[Work, ...], funds: tuple[int, ...], discount: float) -> Allocation:
    """Group 0 is funded in whole where that is possible. A year's delay divides by `discount`."""
    starts: Starts = [None] * len(works)
    left, value, bound = list(funds), 0.0, 0.0
    deadline = monotonic() + EXACT_SECONDS
    groups = sorted({work.group for work in works})
    for group in groups:
        members = [index for index, work in enumerate(works) if work.group == group]
        problem = Problem([works[index] for index in members], left, discount)
        found, most = _solve_group(problem, is_last_word=len(works) > EXACT_UP_TO)
        for index, start in zip(members, found, strict=True):
            starts[index] = start
        if len(works) <= EXACT_UP_TO:
            seconds = (deadline - monotonic()) / (1 if group == groups[-1] else 2)
            starts, most = _solve_exactly(Problem(works, funds, discount), starts, group, seconds)
        left = list(funds)
        for work, start in zip(works, starts, strict=True):
            spend(work, start, left)
        gained = Problem.value_of(((works[i], starts[i]) for i in members), discount)
        value, bound = value + gained, bound + max(most, gained)
    return Allocation(tuple(starts), round(1 - value / bound, 8) if bound else 0.0)


def _solve_group(problem: Problem, *, is_last_word: bool) -> tuple[Starts, float]:
    """Return the greedy answer, bettered by the solver at the margin, and a bound on any answer."""
    works, funds = problem.works, problem.funds
    order = by_value_for_money(works)
    starts = first_fit(works, funds, order)
    if problem.value(starts) >= problem.most_value * (1 - 1e-12):
        return starts, problem.most_value
    profits, bound = shadow_prices(problem)
    if any(len(work.costs) > 1 for work in works):
        wishes = [int(year) for year in profits.argmax(axis=1)]
        starts = max(starts, first_fit(works, funds, order, list(wishes)), key=problem.value)
    if works[0].group == 0 and None in starts:
        starts = pack_all(works, funds) or starts
    if not is_last_word or problem.value(starts) >= bound * (1 - CLOSE_ENOUGH):
        return starts, bound

    core = _nearest_the_margin(profits, starts)
    left = list(funds)
    for index in set(range(len(works))) - set(core):
        spend(works[index], starts[index], left)
    part = Problem([works[index] for index in core], left, problem.discount)
    keeps_all = works[0].group == 0 and None not in starts
    found, part_bound = improve(
        part,
        [starts[index] for index in core],
        works[0].group,
        funds_all_first=keeps_all,
        seconds=CORE_SECONDS,
        gap=CLOSE_ENOUGH,
    )
    for index, start in zip(core, found, strict=True):
        starts[index] = start
    rest = [index for index in order if starts[index] is None]
    left = list(funds)
    for work, start in zip(works, starts, strict=True):
        spend(work, start, left)
    added = first_fit(works, left, rest)
    starts = [
        start if start is not None else more for start, more in zip(starts, added, strict=True)
    ]
    is_whole = len(core) == int(np.isfinite(profits).any(axis=1).sum())
    return starts, min(bound, part_bound) if is_whole else bound


def _nearest_the_margin(profits: np.ndarray, starts: Starts) -> list[int]:
    """Pick the works that would lose least, at the shadow prices, by doing something else."""
    options = np.hstack([profits, np.zeros((len(starts), 1))])  # The last is not to fund it.
    rows, taken = np.arange(len(starts)), [-1 if start is None else start for start in starts]
    present = options[rows, taken]
    options[rows, taken] = -np.inf
    regret = present - options.max(axis=1)
    nearest = np.argsort(regret, kind="stable")[:CORE_WORKS]
    return [int(index) for index in nearest if np.isfinite(regret[index])]


def _solve_exactly(
    problem: Problem, starts: Starts, group: int, seconds: float
) -> tuple[Starts, float]:
    """Solve a small problem with the solver alone.

    Earlier groups may change years here, so long as they lose no value.
    """
    first = [index for index, work in enumerate(problem.works) if work.group == 0]
    has_all = all(starts[index] is not None for index in first)
    cost = sum(sum(problem.works[index].costs) for index in first)
    if group == 0 and not has_all and cost <= sum(problem.funds):
        found, bound = improve(problem, starts, 0, funds_all_first=True, seconds=seconds / 2)
        if all(found[index] is not None for index in first):
            return found, bound
    return improve(problem, starts, group, funds_all_first=has_all, seconds=seconds)
