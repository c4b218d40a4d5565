"""The optimiser: which works start in which year. It knows only numbers, and money in paisa.

Works come in groups, and each group gets the most value that the groups before it leave room for.
"""

from collections.abc import Callable
from functools import lru_cache
from time import monotonic
from typing import NamedTuple

import numpy as np

from reports.budget.packing import first_answer, money_left, use_the_rest
from reports.budget.solver import Problem, Starts, Work, improve

EXACT_UP_TO = 30  # Works. The whole problem then goes to the solver, with no gap allowed.
EXACT_SECONDS = 60.0
CORE_SITES = 60  # Of a larger problem, those nearest the margin go to the solver.
CORE_SECONDS = 1.5
CLOSE_ENOUGH = 0.0005


class Allocation(NamedTuple):
    starts: tuple[int | None, ...]
    gap: float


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


@lru_cache(maxsize=2)  # A page, its next page and its PDF ask the same question.
def allocate(works: tuple[Work, ...], funds: tuple[int, ...], discount: float) -> Allocation:
    """Group 0 has all its sites funded where it can. A year's delay divides by `discount`."""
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
        left = money_left(works, starts, funds)
        gained = Problem.value_of(((works[i], starts[i]) for i in members), discount)
        value, bound = value + gained, bound + max(most, gained)
    return Allocation(tuple(starts), round(1 - value / bound, 8) if bound else 0.0)


def _solve_group(problem: Problem, *, is_last_word: bool) -> tuple[Starts, float]:
    """Return the greedy answer, bettered by the solver at the margin, and a bound on any answer."""
    works = problem.works
    starts, profits, bound = first_answer(problem)
    if profits is None or not is_last_word or problem.value(starts) >= bound * (1 - CLOSE_ENOUGH):
        return starts, bound

    keeps_all = works[0].group == 0 and problem.serves_all(starts, 0)
    is_core = np.isin(problem.sites, _nearest_the_margin(problem, profits, starts, keeps_all))
    core = np.flatnonzero(is_core).tolist()
    if not core:
        return starts, bound
    outside = [None if is_in else start for is_in, start in zip(is_core, starts, strict=True)]
    left = money_left(works, outside, problem.funds)
    found, part_bound = improve(
        Problem([works[index] for index in core], left, problem.discount),
        [starts[index] for index in core],
        works[0].group,
        funds_all_first=keeps_all,
        seconds=CORE_SECONDS,
        gap=CLOSE_ENOUGH,
    )
    for index, start in zip(core, found, strict=True):
        starts[index] = start
    is_whole = not np.isfinite(profits[~is_core]).any()
    return use_the_rest(problem, starts), min(bound, part_bound) if is_whole else bound


def _nearest_the_margin(
    problem: Problem, profits: np.ndarray, starts: Starts, keeps_all: bool
) -> np.ndarray:
    """Pick the sites that would lose least, at the shadow prices, by doing something else."""
    started = [index for index, start in enumerate(starts) if start is not None]
    taken, funded = (started, [starts[index] or 0 for index in started]), problem.sites[started]
    others, present = profits.copy(), np.zeros(len(problem.firsts))
    present[funded], others[taken] = profits[taken], -np.inf
    next_best = problem.most_by_site(others.max(axis=1))
    if not keeps_all:
        next_best[funded] = next_best[funded].clip(0)  # It may go without.
    regret = present - next_best
    nearest = np.argsort(regret, kind="stable")[:CORE_SITES]
    picked: np.ndarray = nearest[np.isfinite(regret[nearest])]
    return picked


def _solve_exactly(
    problem: Problem, starts: Starts, group: int, seconds: float
) -> tuple[Starts, float]:
    """Solve a small problem with the solver alone.

    Earlier groups may change years here, so long as they lose no value.
    """
    has_all = problem.serves_all(starts, 0)
    cheapest = -problem.most_by_site(-problem.costs.sum(axis=1))
    cost = int(cheapest[problem.groups[problem.firsts] == 0].sum())
    if group == 0 and not has_all and cost <= sum(problem.funds):
        found, bound = improve(problem, starts, 0, funds_all_first=True, seconds=seconds / 2)
        if problem.serves_all(found, 0):
            return found, bound
    return improve(problem, starts, group, funds_all_first=has_all, seconds=seconds)
