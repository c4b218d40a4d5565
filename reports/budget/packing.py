"""Quick ways to place works in years, which give the optimiser its first answers."""

from collections.abc import Iterable, Sequence

import numpy as np

from reports.budget.solver import Problem, Starts, Work, shadow_prices

PACKING_STEPS = 5000
MARK_UPS = (1, 1.002, 1.01, 1.03, 1.1, 1.3, 2, 4)  # On the shadow prices, until all sites fit.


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

    In `order`, each work takes its wished year or else the earliest that has room, unless an
    alternative to it has a place.
    """
    left, years = list(funds), range(len(funds))
    starts: Starts = [None] * len(works)
    served = set()
    for index in order:
        work, wish = works[index], wishes[index] if wishes else None
        if work.site is not None and work.site in served:
            continue
        for start in years if wish is None else (wish, *years):
            if fits(work, start, left):
                starts[index] = start
                spend(work, start, left)
                served.add(work.site)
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


def by_value_for_money(works: Sequence[Work]) -> list[int]:
    keys = [(work.group, -work.value / max(1, sum(work.costs))) for work in works]
    return sorted(range(len(works)), key=keys.__getitem__)


def money_left(works: Sequence[Work], starts: Starts, funds: Sequence[int]) -> list[int]:
    left = list(funds)
    for work, start in zip(works, starts, strict=True):
        spend(work, start, left)
    return left


def _placed(problem: Problem, chosen: np.ndarray, wishes: Starts | None = None) -> Starts:
    """Place some of the works, in order of value for money."""
    ratios = problem.worths[chosen] / np.maximum(1, problem.costs[chosen].sum(axis=1))
    order = chosen[np.argsort(-ratios, kind="stable")].tolist()
    return first_fit(problem.works, problem.funds, order, wishes)


def _all_cheaply(problem: Problem) -> Starts | None:
    """Find a place for the cheapest work of every site."""
    is_possible = np.isfinite(problem.values).any(axis=1)
    cheapest = problem.best_by_site(np.where(is_possible, -problem.costs.sum(axis=1), -np.inf))
    if not is_possible[cheapest].all():
        return None
    packed = pack_all([problem.works[index] for index in cheapest], problem.funds)
    if packed is None:
        return None
    placed = dict(zip(cheapest.tolist(), packed, strict=True))
    return [placed.get(index) for index in range(len(problem.works))]


def first_answer(problem: Problem) -> tuple[Starts, np.ndarray | None, float]:
    """Answer greedily for one group, with the profits at the shadow prices and a bound.

    Each site takes the work that is most profitable at those prices. There are no profits where
    the answer can't be bettered.
    """
    starts = _placed(problem, problem.best_by_site(problem.values.max(axis=1)))
    is_whole = problem.serves_all(starts, 0)
    if problem.value(starts) >= problem.most_value * (1 - 1e-12):
        return starts, None, problem.most_value
    floor = starts if is_whole else _all_cheaply(problem)
    serves_all = problem.works[0].group == 0 and floor is not None
    profits, bound = shadow_prices(problem, serves_all=serves_all)
    answers = [starts, *filter(None, [floor] * serves_all)]
    has_choice = len(problem.firsts) < len(problem.works)
    for mark_up in MARK_UPS:
        priced = profits * mark_up - np.nan_to_num(problem.values, neginf=0) * (mark_up - 1)
        chosen = problem.best_by_site(priced.max(axis=1))
        tried = [_placed(problem, chosen)] if has_choice else []
        if problem.costs.shape[1] > 1:
            tried.append(_placed(problem, chosen, priced.argmax(axis=1).tolist()))
        answers += tried
        if not has_choice or any(problem.serves_all(each, 0) or not serves_all for each in tried):
            break
    best = max(answers, key=lambda each: (problem.serves_all(each, 0), problem.value(each)))
    return use_the_rest(problem, best), profits, bound


def use_the_rest(problem: Problem, starts: Starts) -> Starts:
    """Spend what is left on sites that have nothing, and on better alternatives."""
    works, sites, starts = problem.works, problem.sites, list(starts)
    left = money_left(works, starts, problem.funds)
    held = {int(sites[index]): index for index, start in enumerate(starts) if start is not None}
    costs, (paid, gained) = problem.costs.sum(axis=1), np.zeros((2, len(problem.firsts)))
    paid[list(held)] = costs[list(held.values())]
    gained[list(held)] = problem.worths[list(held.values())]
    dearer, better = costs - paid[sites], problem.worths - gained[sites]
    open_to = np.flatnonzero((better > 0) & (dearer <= sum(left)))
    ratios = better[open_to] / np.maximum(1, dearer[open_to])
    for index in open_to[np.argsort(-ratios, kind="stable")].tolist():
        site = int(sites[index])
        former = held.get(site, index)
        was = starts[former]
        spend(works[former], was, left, -1)
        start = next((y for y in range(len(left)) if fits(works[index], y, left)), None)
        so_far = -np.inf if was is None else problem.values[former, was]
        if start is not None and problem.values[index, start] > so_far:
            starts[former], former, was = None, index, start
            starts[index], held[site] = start, index
        spend(works[former], was, left)
    return starts
