"""Risk, benefit and deterioration. docs/budget.md gives the formulas."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from common.money import round_money
from inventory.choices import Condition
from inventory.sites.snapshots import Stored


class Exposure(NamedTuple):
    """All that a site's risk depends on."""

    condition: int | None
    consequence: str
    aadt: int | None


class Group(NamedTuple):
    """Sites that age alike. They are repaired to condition `after` in year `repaired`, from 0."""

    sites: int
    condition: int
    consequence: str
    repaired: int | None = None
    after: int = 1


class Forecast(Stored):
    """For each year from 0: the expected number of sites in each condition, and days closed."""

    conditions: list[list[float]]
    days_closed: list[float]


class Assumptions(Stored):
    chance: dict[int, Decimal]  # Of failure in a year, by condition.
    restoration: dict[str, Decimal]  # By consequence.
    days_closed: dict[str, Decimal]
    vehicle_day: Decimal
    unknown_aadt: int
    median_stay: dict[int, Decimal]  # Years, in conditions 1 to 4.
    discount_percent: Decimal
    horizon_years: int
    speed_kmh: int = 30
    vehicle_length_m: Decimal = Decimal(6)
    occupants: Decimal = Decimal(4)
    vulnerability: Decimal = Decimal("0.3")

    def traffic(self, site: Exposure) -> int:
        return self.unknown_aadt if site.aadt is None else site.aadt

    def loss(self, site: Exposure) -> Decimal:
        delay = self.days_closed[site.consequence] * self.traffic(site) * self.vehicle_day
        return self.restoration[site.consequence] + delay

    def annual_risk(self, site: Exposure) -> Decimal | None:
        if site.condition is None:
            return None
        return round_money(self.chance[site.condition] * self.loss(site))

    def failures_avoided(self, before: int, after: int) -> float:
        """Count the failures that works avoid.

        Discounted, over the horizon. Works are never taken to make a site worse.
        """
        return max(0.0, self._failures[before] - self._failures[after])

    def benefit(self, site: Exposure, after: int) -> Decimal | None:
        if site.condition is None:
            return None
        return round_money(self.loss(site) * Decimal(self.failures_avoided(site.condition, after)))

    def delayed(self, benefit: Decimal, years: int) -> Decimal:
        return round_money(benefit / self.yearly_discount**years)

    @property
    def yearly_discount(self) -> Decimal:
        return 1 + self.discount_percent / 100

    def forecast(self, groups: Iterable[Group]) -> Forecast:
        conditions = [[0.0] * len(Condition) for _year in range(self.horizon_years)]
        days = [0.0] * self.horizon_years
        for group in groups:
            for year in range(self.horizon_years):
                start, age = group.condition, year
                if group.repaired is not None and year >= group.repaired:
                    start, age = min(group.after, group.condition), year - group.repaired
                state = self._states[start][age]
                for index, share in enumerate(state):
                    conditions[year][index] += group.sites * share
                closure = float(self.days_closed[group.consequence])
                days[year] += group.sites * self._chance_of(state) * closure
        return Forecast(conditions=conditions, days_closed=days)

    def _chance_of(self, state: list[float]) -> float:
        return sum(share * float(self.chance[number]) for number, share in enumerate(state, 1))

    @cached_property
    def _states(self) -> dict[int, list[list[float]]]:
        """By the condition of year 0: for each year, the chance of being in each condition."""
        stay = [0.5 ** (1 / float(self.median_stay[number])) for number in (1, 2, 3, 4)] + [1.0]
        states = {}
        for start in Condition.values:
            years = [[float(number == start) for number in Condition.values]]
            while len(years) < self.horizon_years:
                now = years[-1]
                dropped = [0.0, *(now[i] * (1 - stay[i]) for i in range(4))]
                years.append([now[i] * stay[i] + dropped[i] for i in range(5)])
            states[start] = years
        return states

    @cached_property
    def _failures(self) -> dict[int, float]:
        discount = float(self.yearly_discount)
        return {
            start: sum(self._chance_of(state) / discount**year for year, state in enumerate(years))
            for start, years in self._states.items()
        }
