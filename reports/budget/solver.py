"""The problem as matrices, its bound, and SciPy's `milp` (HiGHS)."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

Starts = list[int | None]
PRICE_ROUNDS = 300
HIGHEST_PRICE = 20  # Of a year's budget, in times the most value, where no site may be left out.
_one_at_a_time = threading.Lock()  # Standard output belongs to the whole process.


class Work(NamedTuple):
    costs: tuple[int, ...]  # In its first year, its second, and so on.
    value: float  # If it is finished in year 0. Above zero.
    group: int
    site: int | None = None  # Neighbours that share one are alternatives: at most one starts.


@dataclass(frozen=True)
class Problem:
    works: Sequence[Work]
    funds: Sequence[int]
    discount: float

    @staticmethod
    def value_of(placed: Iterable[tuple[Work, int | None]], discount: float) -> float:
        return sum(
            work.value / discount ** (start + len(work.costs) - 1)
            for work, start in placed
            if start is not None
        )

    def value(self, starts: Starts, group: int | None = None) -> float:
        placed = zip(self.works, starts, strict=True)
        return self.value_of((p for p in placed if group in (None, p[0].group)), self.discount)

    @cached_property
    def sites(self) -> np.ndarray:
        """For each work, the number of its site, from 0."""
        pairs = pairwise([None, *(work.site for work in self.works)])
        return np.cumsum([this is None or this != last for last, this in pairs]) - 1

    @cached_property
    def firsts(self) -> np.ndarray:
        """For each site, its first work."""
        return np.flatnonzero(np.diff(self.sites, prepend=-1))

    def most_by_site(self, scores: np.ndarray) -> np.ndarray:
        return np.maximum.reduceat(scores, self.firsts)

    def best_by_site(self, scores: np.ndarray) -> np.ndarray:
        """Pick each site's work with the highest score, the first among equals."""
        best = np.flatnonzero(scores == self.most_by_site(scores)[self.sites])
        picked: np.ndarray = best[np.diff(self.sites[best], prepend=-1) > 0]
        return picked

    def serves_all(self, starts: Starts, group: int) -> bool:
        """Tell whether each site of a group has a work that starts."""
        started = self.most_by_site(np.array([start is not None for start in starts]))
        return all(started[self.groups[self.firsts] == group])

    @cached_property
    def worths(self) -> np.ndarray:
        return np.array([work.value for work in self.works])

    @cached_property
    def groups(self) -> np.ndarray:
        return np.array([work.group for work in self.works])

    @cached_property
    def costs(self) -> np.ndarray:
        longest = max(len(work.costs) for work in self.works)
        padded = [work.costs + (0,) * (longest - len(work.costs)) for work in self.works]
        return np.array(padded, dtype=np.int64)

    @cached_property
    def values(self) -> np.ndarray:
        """By work and starting year; minus infinity where the work could not fit even alone."""
        years = len(self.funds)
        ends = np.array([len(work.costs) - 1 for work in self.works])[:, None] + np.arange(years)
        values = self.worths[:, None] / self.discount**ends
        fits = (self.costs[:, :, None] <= self.windows(np.array(self.funds))).all(axis=1)
        return np.where(fits & (ends < years), values, -np.inf)

    @cached_property
    def most_value(self) -> float:
        """If no work were in another's way."""
        return float(self.most_by_site(self.values.max(axis=1)).clip(0).sum())

    def windows(self, by_year: np.ndarray) -> np.ndarray:
        """Lay a series out by starting year.

        Row k holds, for each starting year, the entry of k years later.
        """
        length, years = self.costs.shape[1], len(by_year)
        padded = np.concatenate([by_year, np.zeros(length, by_year.dtype)])
        return np.array([padded[k : k + years] for k in range(length)])

    def spending(self, works: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """Return a row for each year, and a column for each of these works so started."""
        length, years = self.costs.shape[1], len(self.funds)
        spent = np.zeros((years + length, len(works)), dtype=np.int64)
        for k in range(length):
            spent[starts + k, np.arange(len(works))] = self.costs[works, k]
        return spent[:years]


def shadow_prices(problem: Problem, *, serves_all: bool = False) -> tuple[np.ndarray, float]:
    """Return each option's value less its cost at the best prices found, and the bound that they
    prove.

    At any prices on each year's money, no programme is worth more than the budgets plus every
    site's best profit (Lagrange). Kelley's cutting planes look for the prices that make it least.
    With `serves_all` the bound is on the programmes that leave no site out.
    """
    from scipy.optimize import linprog

    years, scale = len(problem.funds), problem.most_value or 1.0
    funds, costs = np.maximum(problem.funds, 1.0), problem.costs.T.astype(float, order="C")
    values = problem.values.T.copy()  # A row for each year, which is quicker to compare.
    dearest = HIGHEST_PRICE if serves_all else 1
    worth = np.zeros(years)  # Of each year's whole budget, as a share of `scale`.
    best, best_profits, planes, heights = np.inf, values, [], []
    for _round in range(PRICE_ROUNDS):
        profits = values - problem.windows(worth * scale / funds).T @ costs
        gains = profits.max(axis=0)
        taken = problem.best_by_site(gains)
        taken = taken if serves_all else taken[gains[taken] > 0]
        bound = worth.sum() + gains[taken].sum() / scale
        if bound < best:
            best, best_profits = bound, profits
        starts = profits[:, taken].argmax(axis=0)
        slope = 1 - problem.spending(taken, starts).sum(axis=1) / funds
        planes.append([*slope, -1])
        heights.append(slope @ worth - bound)
        with _quietly():
            lowest = linprog([0] * years + [1], planes, heights, bounds=(0, dearest))
        if not lowest.success or best - lowest.fun <= 5e-5 * best:
            break
        worth = lowest.x[:years].clip(0)
    return best_profits.T, float(best * scale)


def improve(
    problem: Problem,
    starts: Starts,
    group: int,
    *,
    funds_all_first: bool,
    seconds: float,
    gap: float = 0.0,
) -> tuple[Starts, float]:
    """Find the best for `group` that keeps the earlier groups' values, and a bound on it.

    `starts` comes back where nothing better is found in time.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    groups, site_groups = problem.groups, problem.groups[problem.firsts]
    works, years = np.nonzero(np.isfinite(problem.values) & (groups <= group)[:, None])
    values, spent = problem.values[works, years], problem.spending(works, years)
    objective = np.where(groups[works] == group, values, 0)
    if not objective.any():
        return starts, 0.0
    funds, scale = np.array(problem.funds), 1e4 / objective.max()
    unit = np.maximum(funds, 1) / 1e4
    once = problem.sites[works] == np.arange(len(site_groups))[:, None]
    must = (site_groups == 0) & funds_all_first
    rules: list[Any] = [(spent / unit[:, None], -np.inf, funds / unit), (once, must, 1)]
    for earlier in set(groups[groups < group]):
        if kept := problem.value(starts, earlier):
            own = np.where(groups[works] == earlier, values, 0)
            rules.append((own[None] * 1e4 / kept, 1e4 * (1 - 1e-9), np.inf))

    # `milp` takes no first answer, so each variable says whether to depart from `starts`:
    # all zeros, which HiGHS tries first, is then the greedy answer.
    given = np.array([starts[work] == year for work, year in zip(works, years, strict=True)])
    sign, base = 1 - 2 * given, float(objective @ given)
    is_allowed = not funds_all_first or problem.serves_all(starts, 0)
    most = problem.most_by_site(problem.values.max(axis=1))
    bound = float(most[site_groups == group].clip(0).sum())
    deadline = monotonic() + seconds
    while (remaining := deadline - monotonic()) > 0:
        shifted = [
            LinearConstraint(rows * sign, low - rows @ (1.0 * given), high - rows @ (1.0 * given))
            for rows, low, high in rules
        ]
        with _quietly():
            # The last variable is fixed at 1, so that the gap is measured on the whole value.
            found = milp(
                -scale * np.append(objective * sign, base),
                constraints=[
                    LinearConstraint(np.pad(each.A, ((0, 0), (0, 1))), each.lb, each.ub)
                    for each in shifted
                ],
                integrality=1,
                bounds=Bounds([0] * len(works) + [1], 1),
                options={"time_limit": remaining, "mip_rel_gap": gap},
            )
        if found.x is None:
            break
        bound = min(bound, -found.mip_dual_bound / scale)
        chosen = given ^ (found.x[:-1] > 0.5)
        # Its tolerance can hide a few paisa too many, so the sums are checked in whole numbers.
        overspent = np.flatnonzero(spent[:, chosen].sum(axis=1) > funds)
        for year in overspent:
            together = chosen & (spent[year] > 0)
            rules.append((together[None], -np.inf, together.sum() - 1))
        if len(overspent):
            continue
        if objective @ chosen > base * (1 + 1e-12) or not is_allowed:
            placed = dict(zip(works[chosen].tolist(), years[chosen].tolist(), strict=True))
            return [placed.get(index) for index in range(len(groups))], bound
        break
    return starts, bound


@contextmanager
def _quietly() -> Iterator[None]:
    """Silence standard output.

    HiGHS prints from C++, past `sys.stdout`, and would spoil an export.
    """
    with _one_at_a_time, open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        sys.stdout.flush()
        kept = os.dup(1)
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            with suppress(OSError, AttributeError):
                ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
            os.dup2(kept, 1)
            os.close(kept)
