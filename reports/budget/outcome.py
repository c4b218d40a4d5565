"""What a programme is given, and what it comes to. A saved programme stores these."""

from datetime import date
from decimal import ROUND_DOWN, Decimal
from typing import Literal, NamedTuple
from uuid import UUID

from common.money import round_money
from inventory.sites.snapshots import Stored
from reports.risk.formulas import Assumptions, Effect, Exposure, Forecast

MOST_YEARS = 10
ZERO = Decimal("0.00")
WhyFunded = Literal["pinned", "rank-a", "begun", "benefit", "left-over"]
WhyNot = Literal[
    "excluded",
    "pinned-later",
    "unrated",
    "no-benefit",
    "too-long",
    "too-dear",
    "outbid",
    "crowded-out",
    "built",
]
Why = Literal[WhyFunded, WhyNot]
# Why a funded plan does not start in the first year.
WhyLater = Literal["", "pinned", "begun", "too-dear", "crowded-out", "rank-a", "outbid"]


class Year(Stored):
    """One year's budget, and what comes off it before any plan."""

    budget: Decimal
    commitments: Decimal
    ordered: Decimal  # Rehabilitation that has a work order in this year already.
    reserve: Decimal
    price_index: Decimal  # Against the first year.

    @property
    def uncommitted(self) -> Decimal:
        return self.budget - self.commitments - self.ordered - self.reserve

    @property
    def available(self) -> Decimal:
        """For plans, at the prices of their estimates."""
        return max(ZERO, self.uncommitted / self.price_index).quantize(ZERO, ROUND_DOWN)

    @property
    def escalation(self) -> Decimal:
        return max(ZERO, self.uncommitted) - self.available

    def at_its_prices(self, cost: Decimal) -> Decimal:
        return (cost * self.price_index).quantize(ZERO, ROUND_DOWN)


class Terms(Stored):
    first_year: int
    budgets: list[Decimal]
    commitments: list[Decimal] = []
    reserve_percent: Decimal = Decimal(0)
    escalation_percent: Decimal = Decimal(0)
    routine_budget: Decimal | None = None

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.budgets) - 1

    def years(self, ordered: dict[int, Decimal]) -> list[Year]:
        commitments = dict(enumerate(self.commitments))
        return [
            Year(
                budget=budget,
                commitments=commitments.get(index, ZERO),
                ordered=ordered.get(self.first_year + index, ZERO),
                reserve=round_money(budget * self.reserve_percent / 100),
                price_index=(1 + self.escalation_percent / 100) ** index,
            )
            for index, budget in enumerate(self.budgets)
        ]


class ProgrammeLine(NamedTuple):
    """A plan, funded or not. Its fields are stored by position: add new ones last."""

    plan_id: int
    road: str
    s_no: int
    from_m: int
    rank: str
    title: str
    costs: tuple[Decimal, ...]  # In each of its years.
    benefit: Decimal | None  # If funded, discounted to the year in which it is finished.
    start: int | None  # From 0.
    why: Why
    reason: str  # The manager's.
    later: WhyLater = ""
    choices: int = 1  # How many plans its site had to choose from.

    @property
    def code(self) -> str:
        return f"{self.road}-{self.s_no}"


class Unestimated(NamedTuple):
    """A site of rank A or B with no approved plan."""

    code: str
    from_m: int
    rank: str
    annual_risk: Decimal | None
    allowance: Decimal


class PutOff(Stored):
    """A failed site whose works do not start in the first year."""

    code: str
    name: str
    line: int | None  # Its place in `Lists.lines`. None with no approved plan.
    spread: tuple[int, ...] = ()  # Shares by year with which it could start at once.


class Choice(Stored):
    """One of a site's plans, as the programme weighed it."""

    title: str
    cost: Decimal
    benefit: Decimal | None
    effect: Effect


class Dossier(Stored):
    """What a director is told of one of the top sites."""

    line: int
    name: str
    location: str
    position: str
    exposure: Exposure
    seasons: list[list[int]]  # This one; those with incidents; the quiet ones.
    plan: Choice
    others: list[Choice]
    photo: UUID | None
    photo_date: date | None


class Lists(Stored):
    lines: list[ProgrammeLine]  # In order of priority.
    unestimated: list[Unestimated]
    put_off: list[PutOff] = []
    dossiers: list[Dossier] = []

    def spending(self) -> list[tuple[int, ProgrammeLine, Decimal, Decimal | None]]:
        """List what is spent.

        Year from 0, plan, cost and benefit. The benefit stands in the plan's last year.
        """
        rows = [
            (year, line, cost, line.benefit if year == line.start + len(line.costs) - 1 else None)
            for line in self.lines
            if line.start is not None
            for year, cost in enumerate(line.costs, line.start)
        ]
        return sorted(rows, key=lambda row: row[0])


class Result(Stored):
    """What one way of spending the budget achieves."""

    plans: int
    spent: list[Decimal]  # By year.
    benefit: Decimal
    risk_removed: Decimal  # A year, at today's conditions.
    rank_a_left: int  # Sites, with or without a plan.
    forecast: Forecast


class Clearing(Stored):
    """The equal yearly budget that funds every plan of rank A within `years`."""

    years: int
    plans: int
    budget: Decimal | None  # None where a plan's own shares run longer.
    at_least: Decimal = ZERO  # Proven: no smaller budget can.


class Routine(Stored):
    orders: int
    unpriced: int
    cost: Decimal


class Summary(Stored):
    as_of: date
    basis: str  # A digest of all that it was worked out from.
    terms: Terms
    assumptions: Assumptions
    years: list[Year]
    gap: float  # The most that a better choice could add, as a share of the bound.
    chosen: Result
    worst_first: Result
    nothing: Result
    curves: dict[str, list[tuple[float, float]]]  # Risk removed against money spent.
    clearing: Clearing
    routine: Routine
    allowance: Decimal | None  # None where each site's restoration cost stands in.
    unrated_sites: int
    stale_sites: int
    weighs_record: bool = False  # Whether its risk has the closures on record.
