"""The optimiser, against exhaustive search."""

import itertools
import random

import numpy as np
import pytest
from scipy.optimize import linprog

from reports.budget.allocation import allocate, least
from reports.budget.packing import pack_all
from reports.budget.solver import Problem, Work, shadow_prices


def case(seed, count, years, *, groups=2, spread=0.25, most=9_000_000_000):
    """Values repeat, as they do for sites of one condition and consequence."""
    chance, works = random.Random(seed), []
    for _each in range(count):
        length = chance.randint(2, 3) if chance.random() < spread else 1
        costs = tuple(chance.randint(1, most) for _year in range(length))
        value = chance.choice([1.1, 2.7, 3.9]) * chance.choice([5e5, 8.5e6, 4.6e7])
        works.append(Work(costs, value, groups - 1 if chance.random() < 0.65 else 0))
    whole = sum(sum(work.costs) for work in works)
    funds = [int(whole * chance.uniform(0, 1.1) / years) for _year in range(years)]
    return tuple(works), tuple(funds)


def score(works, funds, starts):
    """What is to be made greatest, in order; None if a year is overspent."""
    spent, values = [0] * (len(funds) + 3), [0.0, 0.0]
    for work, start in zip(works, starts, strict=True):
        if start is not None:
            values[work.group] += work.value / 1.08 ** (start + len(work.costs) - 1)
            for year, cost in enumerate(work.costs, start):
                spent[year] += cost
    if any(cost > limit for cost, limit in zip(spent, [*funds, 0, 0, 0], strict=True)):
        return None
    has_all = all(s is not None for w, s in zip(works, starts, strict=True) if w.group == 0)
    return has_all, round(values[0], 3), round(values[1], 3)


@pytest.mark.parametrize("seed", range(40))
def test_small_programmes_match_brute_force(seed):
    years = 1 + seed % 3
    works, funds = case(seed, {1: 12, 2: 8, 3: 6}[years], years)
    everything = itertools.product([None, *range(years)], repeat=len(works))
    best = max(filter(None, (score(works, funds, starts) for starts in everything)))
    found = allocate(works, funds, 1.08)
    assert score(works, funds, found.starts) == pytest.approx(best, abs=0.002)
    assert found.gap < 1e-7


def with_alternatives(seed, sites, years, **options):
    """Each site has three plans, of which the dearer are mostly, but not always, worth more."""
    (works, funds), chance = case(seed, sites, years, **options), random.Random(seed)
    return tuple(
        Work(
            tuple(cost // size + 1 for cost in costs),
            value * chance.uniform(0.6, 1.4) / size**0.5,
            group,
            site,
        )
        for site, (costs, value, group, _site) in enumerate(works)
        for size in (1, 3, 10)
    ), tuple(each // 2 for each in funds)


def score_of_sites(works, funds, starts):
    started = [(w, s) for w, s in zip(works, starts, strict=True) if s is not None]
    assert len({work.site for work, _start in started}) == len(started)
    found = score([w for w, _s in started], funds, [s for _w, s in started])
    left_out = {w.site for w in works if w.group == 0} - {w.site for w, _s in started}
    return found and (not left_out, *found[1:])


@pytest.mark.parametrize("seed", range(18))
def test_small_programmes_with_alternatives_match_brute_force(seed):
    years = 1 + seed % 3
    sites = {1: 6, 2: 4, 3: 3}[years]
    works, funds = with_alternatives(seed, sites, years)
    one_site = [
        (None,) * 3,
        *((None,) * k + (y,) + (None,) * (2 - k) for k in range(3) for y in range(years)),
    ]
    everything = (sum(each, ()) for each in itertools.product(one_site, repeat=sites))
    best = max(filter(None, (score_of_sites(works, funds, starts) for starts in everything)))
    found = allocate(works, funds, 1.08)
    assert score_of_sites(works, funds, found.starts) == pytest.approx(best, abs=0.002)
    assert found.gap < 1e-7


@pytest.mark.parametrize("seed", range(3))
def test_the_bound_holds_with_alternatives(seed):
    """A table of the best for every spending gives the optimum of a problem too large to list."""
    works, (fund,) = with_alternatives(seed, 150, 1, spread=0, most=200)
    works, best = tuple(work._replace(group=1) for work in works), np.zeros(fund + 1)
    for first in range(0, len(works), 3):
        before = best.copy()
        for (cost,), value, *_rest in works[first : first + 3]:
            if cost <= fund:
                best[cost:] = np.maximum(best[cost:], before[: fund + 1 - cost] + value)
    found = allocate(works, (fund,), 1.08)
    value = score_of_sites(works, (fund,), found.starts)[2]
    assert value - 0.01 <= best[-1] <= value / (1 - found.gap - 1e-8)
    assert found.gap < 0.002


def test_rank_a_takes_cheaper_alternatives_so_that_all_of_it_is_served():
    works = [
        Work((c,), v * (1 + site), 0, site) for site in range(50) for c, v in ((10, 1e3), (1, 1.0))
    ]
    starts = allocate(tuple(works), (50 + 9 * 7,), 1.08).starts
    assert starts == (None, 0) * 43 + (0, None) * 7


@pytest.mark.parametrize("seed", range(6))
def test_thirty_plans_match_a_search_of_every_sum(seed):
    """Whole costs up to 20, so that a table can hold the best for every spending of three years."""
    works, funds = case(seed, 30, 3, spread=0, most=20)
    works = tuple(work._replace(group=1) for work in works)
    best = np.zeros([each + 1 for each in funds])
    for (cost,), value, *_rest in works:
        before = best.copy()
        for year in (year for year in range(3) if cost <= funds[year]):
            now, then = np.moveaxis(best, year, 0), np.moveaxis(before, year, 0)
            now[cost:] = np.maximum(now[cost:], then[: len(then) - cost] + value / 1.08**year)
    assert score(works, funds, allocate(works, funds, 1.08).starts)[2] == pytest.approx(best.max())


@pytest.mark.parametrize("seed", range(16))
def test_no_programme_overspends_a_year(seed):
    chance = random.Random(seed)
    works, funds = case(seed, chance.choice([1, 9, 33, 700, 2000]), chance.randint(1, 10))
    assert score(works, funds, allocate(works, funds, 1.08).starts) is not None


@pytest.mark.parametrize(
    ("fund", "starts"), [(10**12, (0, 0, None)), (10**12 - 1, (None, None, 0))]
)
def test_a_budget_is_kept_to_the_paisa(fund, starts):
    works = (Work((6 * 10**11,), 6.0, 1), Work((4 * 10**11,), 4.0, 1), Work((65 * 10**10,), 7.0, 1))
    assert allocate(works, (fund,), 1.08).starts == starts


def test_all_of_rank_a_is_funded_where_it_can_be():
    # The most benefit would put the first in year 1, and leave no room for the second.
    works = (Work((5,), 1000.0, 0), Work((10,), 1.0, 0), Work((5,), 5000.0, 1))
    assert allocate(works, (10, 5), 1.08).starts == (1, 0, None)


def test_the_bound_is_that_of_the_linear_programme():
    works, funds = case(3, 200, 5, groups=1, most=1000)
    options = [(i, y) for i, work in enumerate(works) for y in range(6 - len(work.costs))]
    rows = np.zeros((5 + len(works), len(options)))
    for column, (index, start) in enumerate(options):
        rows[start : start + len(works[index].costs), column] = works[index].costs
        rows[5 + index, column] = 1
    values = [-works[i].value / 1.08 ** (y + len(works[i].costs) - 1) for i, y in options]
    relaxed = -linprog(values, rows, [*funds, *[1] * len(works)]).fun
    _profits, bound = shadow_prices(Problem(works, funds, 1.08))
    assert relaxed * (1 - 1e-9) <= bound <= relaxed * 1.0001


def test_packing_backs_up_where_dearest_first_fails():
    works = [Work((cost,), 1, 0) for cost in (3, 3, 2, 2, 2, 2)]
    assert sorted(pack_all(works, [7, 7])[:2]) == [0, 1]
    assert pack_all(works[:3], [4, 4]) is None
    assert least(lambda budget: pack_all(works[:3], [budget] * 2) is not None, 0) == 5
