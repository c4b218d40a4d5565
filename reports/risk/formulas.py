"""Risk, benefit and deterioration. docs/budget.md gives the formulas."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import NamedTuple

from common.money import round_money
from inventory.choices import Condition
from inventory.sites.snapshots import Stored

ZERO = Decimal("0.00")
LIFE_PLACES = Decimal("1e-8")


class Record(NamedTuple):
    """What has happened at a site, over the seasons on record."""

    incidents: int
    hours: Decimal
    clearing: Decimal
    seasons: int
    untimed: int = 0  # Incidents that may have closed the road, for a time that nobody knows.

    @property
    def incidents_a_season(self) -> Decimal | None:
        return Decimal(self.incidents) / self.seasons if self.seasons else None

    @property
    def hours_a_season(self) -> Decimal | None:
        return self.hours / self.seasons if self.seasons else None


class Own(NamedTuple):
    """What an engineer has set for one site. None leaves the office's figure."""

    chance: Decimal | None = None
    days_closed: Decimal | None = None
    restoration: Decimal | None = None
    first_season: int | None = None
    reason: str = ""


class Exposure(NamedTuple):
    """All that a site's risk depends on."""

    condition: int | None
    consequence: str
    aadt: int | None
    record: Record | None = None  # None with no incident.
    own: Own | None = None


class Effect(NamedTuple):
    """What a plan says that it achieves."""

    after: int = 1
    life: int | None = None  # Years. None lasts for the whole horizon.
    upkeep: Decimal | None = None
    stopped: int | None = None  # Percent of the closures.

    @property
    def is_assumed(self) -> bool:
        return self == Effect()


class Group(NamedTuple):
    """Sites that age alike. They are repaired to condition `after` in year `repaired`, from 0."""

    sites: int
    condition: int
    consequence: str
    repaired: int | None = None
    after: int = 1
    life: int | None = None
    stopped: int | None = None
    hours: Decimal | None = None  # Closed in a season, by the record.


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

    def chance_of(self, site: Exposure) -> Decimal | None:
        if site.own and site.own.chance is not None:
            return site.own.chance
        return None if site.condition is None else self.chance[site.condition]

    def days_closed_of(self, site: Exposure) -> Decimal:
        own = site.own.days_closed if site.own else None
        return self.days_closed[site.consequence] if own is None else own

    def restoration_of(self, site: Exposure) -> Decimal:
        own = site.own.restoration if site.own else None
        return self.restoration[site.consequence] if own is None else own

    def loss(self, site: Exposure) -> Decimal:
        delay = self.days_closed_of(site) * self.traffic(site) * self.vehicle_day
        return self.restoration_of(site) + delay

    def failure_risk(self, site: Exposure) -> Decimal | None:
        chance = self.chance_of(site)
        return None if chance is None else round_money(chance * self.loss(site))

    def closure_risk(self, site: Exposure) -> Decimal:
        if site.record is None:
            return ZERO
        delay = site.record.hours * self.traffic(site) * self.vehicle_day / 24
        return round_money((delay + site.record.clearing) / site.record.seasons)

    def annual_risk(self, site: Exposure) -> Decimal | None:
        """Add the two parts in money. For a site that was never rated, it is a floor."""
        failure = self.failure_risk(site)
        if failure is None and site.record is None:
            return None
        return (failure or ZERO) + self.closure_risk(site)

    def falls_a_year(self, site: Exposure) -> Decimal | None:
        """Count those on record, and the large failure, so that a silent slope is not safe."""
        chance = self.chance_of(site)
        recorded = site.record.incidents_a_season if site.record else None
        return chance if recorded is None else recorded + (chance or 0)

    def presence(self, site: Exposure) -> Decimal:
        """Give the share of the time for which a vehicle covers one point of the road."""
        return min(
            Decimal(1), self.traffic(site) * self.vehicle_length_m / (24_000 * self.speed_kmh)
        )

    def life_risk(self, site: Exposure) -> Decimal | None:
        """Give the deaths to be expected in a year."""
        if (falls := self.falls_a_year(site)) is None:
            return None
        deaths = falls * self.presence(site) * self.occupants * self.vulnerability
        return deaths.quantize(LIFE_PLACES)

    def parts(self, site: Exposure) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
        """Return the risks of failure, of closures and to life."""
        closures = None if self.annual_risk(site) is None else self.closure_risk(site)
        return self.failure_risk(site), closures, self.life_risk(site)

    def years_counted(self, life: int | None) -> int:
        return min(life or self.horizon_years, self.horizon_years)

    def annuity(self, years: int) -> Decimal:
        """Give the present worth of 1 a year, from this year on."""
        return _annuity(self.discount_percent, years)

    def failures_avoided(self, before: int, after: int, life: int | None = None) -> float:
        """Count the failures that works avoid.

        Discounted, over their life or the horizon. Works are never taken to make a site worse.
        """
        last = self.years_counted(life) - 1
        return max(0.0, self._failures[before][last] - self._failures[after][last])

    def _as_at(self, site: Exposure) -> "Assumptions":
        """Scale the chance of every condition as a site's own chance scales that of its present."""
        if not (site.condition and site.own) or (own := site.own.chance) is None:
            return self
        usual = self.chance[site.condition]
        scaled = {
            number: min(Decimal(1), chance * own / usual)
            if usual
            else own * (number >= site.condition)
            for number, chance in self.chance.items()
        }
        return Assumptions(**self.model_dump() | {"chance": scaled})

    def failures_avoided_at(self, site: Exposure, after: int, life: int | None) -> float:
        return self._as_at(site).failures_avoided(site.condition or after, after, life)

    def benefit(
        self,
        site: Exposure,
        after: int,
        life: int | None = None,
        upkeep: Decimal | None = None,
        stopped: int | None = None,
    ) -> Decimal | None:
        """Give the risk that works avoid over their life, less their upkeep, discounted."""
        if site.condition is None and not (site.record and stopped):
            return None
        gain = self.loss(site) * Decimal(self.failures_avoided_at(site, after, life))
        if stopped or upkeep:
            yearly = self.closure_risk(site) * (stopped or 0) / 100 - (upkeep or 0)
            gain += yearly * self.annuity(self.years_counted(life))
        return round_money(max(ZERO, gain))

    def risk_removed(self, site: Exposure, effect: Effect) -> Decimal:
        """Give what works take off the annual risk, at today's condition."""
        removed = round_money(self.closure_risk(site) * (effect.stopped or 0) / 100)
        if site.condition is None:
            return removed
        chance, loss = self._as_at(site).chance, self.loss(site)
        now, then = chance[site.condition], chance[min(effect.after, site.condition)]
        return removed + round_money(now * loss) - round_money(then * loss)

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
                start, age, frequent = group.condition, year, float(group.hours or 0) / 24
                lasts = group.life or self.horizon_years
                if group.repaired is not None and 0 <= year - group.repaired < lasts:
                    start, age = min(group.after, group.condition), year - group.repaired
                    frequent *= 1 - (group.stopped or 0) / 100
                state = self._states[start][age]
                for index, share in enumerate(state):
                    conditions[year][index] += group.sites * share
                closure = float(self.days_closed[group.consequence])
                days[year] += group.sites * (self._chance_in(state) * closure + frequent)
        return Forecast(conditions=conditions, days_closed=days)

    def _chance_in(self, state: list[float]) -> float:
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
    def _failures(self) -> dict[int, list[float]]:
        """By the condition of year 0: the discounted failures up to and with each year."""
        discount = float(self.yearly_discount)
        return {
            start: list(accumulate(self._chance_in(e) / discount**t for t, e in enumerate(years)))
            for start, years in self._states.items()
        }


@lru_cache(maxsize=256)
def _annuity(percent: Decimal, years: int) -> Decimal:
    return sum((1 / (1 + percent / 100) ** year for year in range(years)), Decimal(0))
