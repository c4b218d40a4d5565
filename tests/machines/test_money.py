"""Plans, programmes and work orders in any order, over several fiscal years."""

from collections import Counter
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from types import SimpleNamespace

from django.core.exceptions import ValidationError
from django.utils import timezone
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

from design.plans.services import approvals, plans
from design.rates.models import this_fiscal_year
from inventory.models import Site
from maintenance.models import WorkOrder
from maintenance.works.services import orders, progress
from reports.budget import services as programmes
from reports.budget.funding import Funding
from reports.budget.outcome import Terms
from reports.budget.tracking import tracking_tables
from reports.dashboard.concerns import CONCERNS, Reader
from reports.models import Allocation, Programme
from tests.machines.world import Machine, run

ANY = st.integers(0, 11)


class Money(Machine):
    def __init__(self, given):
        super().__init__()
        self.given, self.office, self.sites = given, given.sites[0].office, given.sites
        self.paid = {}  # By order: its year and its cost, as the machine entered them.
        given.clock.ahead = timedelta()

    def order(self, index, *statuses):
        found = list(WorkOrder.objects.filter(status__in=statuses))
        return found[index % len(found)] if found else None

    def site(self, index):
        return Site.objects.get(pk=self.sites[index % len(self.sites)].pk)

    @initialize(lakhs=st.sampled_from([[30, 30], [8, 12, 20]]))
    def start(self, lakhs):
        self.approve_an_alternative(0, 200_000)
        self.approve_an_alternative(0, 2_500_000)
        self.approve_programme(lakhs, 0, False, True)

    @rule(index=ANY, price=st.sampled_from([500_000, 700_001]))
    def approve_or_revise_a_plan(self, index, price):
        site = self.site(index)
        if current := site.plans.current().first():
            copy = plans.copy_plan(None, current)
            plans.save_line(None, copy.lines.get(), {"unit_price": Decimal(price)})
            approvals.approve_plan(None, copy)
        else:
            self.given.make_plan(site, price)

    @rule(index=ANY, price=st.sampled_from([200_000, 2_500_000]))
    def approve_an_alternative(self, index, price):
        life = price // 100_000
        plan = self.given.make_plan(self.site(index), price, approve=False, service_life_years=life)
        with suppress(ValidationError):  # It may have too many.
            approvals.approve_plan(None, plan, as_alternative=True)

    @rule(index=ANY)
    def change_to_an_alternative(self, index):
        if plan := self.site(index).plans.alternatives().first():
            approvals.make_current(None, plan)

    @rule(
        lakhs=st.lists(st.sampled_from([0, 8, 30]), min_size=1, max_size=3),
        ahead=st.integers(0, 2),
        for_road=st.booleans(),
        orders_now=st.booleans(),
    )
    def approve_programme(self, lakhs, ahead, for_road, orders_now):
        budgets = [lakh * 100_000 for lakh in lakhs]
        terms = Terms(
            first_year=this_fiscal_year(self.office) + ahead, budgets=budgets, escalation_percent=6
        )
        road = self.sites[0].road if for_road else None
        scenario = programmes.save_scenario(None, self.office, road, "P", terms)
        with suppress(*[ValidationError] * for_road):  # One for all roads may cover the road.
            programmes.approve(None, scenario)
            for given in scenario.allocations.all():
                assert given.plan.is_current
        if orders_now:
            self.order_the_year()

    @rule()
    def order_the_year(self):
        for programme in Programme.objects.in_force():
            programmes.order_this_year(None, programme)
            assert not programmes.lacking_orders(programme)

    @rule(index=ANY, share=st.sampled_from([None, Decimal("0.5")]))
    def order_by_hand(self, index, share):
        if plan := self.site(index).plans.current().first():
            orders.order_plan(None, plan, share=share)

    @rule(
        index=ANY, cost=st.integers(1, 900_000), then=st.sampled_from(["", "verify", "send_back"])
    )
    def finish(self, index, cost, then):
        if order := self.order(index, "proposed", "ordered"):
            if order.status == "proposed":
                progress.issue(None, order, crew="A", due=order.proposed_on)
            progress.finish(self.given.engineer, order, actual_cost=Decimal(cost))
            self.paid[order.pk] = (order.fiscal_year, cost)
            if then:
                getattr(self, then)(0)

    @rule(index=ANY)
    def send_back(self, index):
        if order := self.order(index, "done"):
            progress.send_back(None, order, "Badly built")

    @rule(index=ANY)
    def verify(self, index):
        if order := self.order(index, "done"):
            progress.verify(None, order)

    @rule(index=ANY)
    def cancel(self, index):
        if order := self.order(index, "proposed", "ordered"):
            progress.cancel(None, order, "No bid")

    @rule(index=ANY)
    def visit(self, index):
        self.given.clock.ahead += timedelta(days=1)
        self.given.rate({"cut-slope": 5}, self.office.regional.today(), at=self.site(index))

    @rule()
    def turn_of_the_year(self):
        if self.given.clock.ahead.days < 3650:  # The table of Nepali months ends with 2100 BS.
            self.given.clock.ahead += timedelta(days=365)

    @invariant()
    def every_payment_is_counted_in_exactly_one_year(self):
        approved = list(Programme.objects.exclude(status="scenario"))
        years = {
            year
            for each in approved
            if each.status == "approved"
            for year in range(each.first_year, each.last_year + 1)
        }
        expected, counted = Counter(), Counter()
        for year, cost in self.paid.values():
            if year in years:
                expected[year] += cost
        for programme in approved:
            table = tracking_tables(programme)[0]
            spent = [column.key for column in table.columns].index("spent")
            for row in table.rows:
                counted[int(row[0][:4])] += row[spent] or 0
        assert +counted == expected
        assert WorkOrder.objects.actual_total() == sum(cost for _year, cost in self.paid.values())

    @invariant()
    def no_site_is_funded_twice_or_forgotten(self):
        """Orders and money are counted here from the rows, by the plan that they closed."""
        now, rows = this_fiscal_year(self.office), list(WorkOrder.objects.all())
        given = list(
            Allocation.objects.filter(is_withdrawn=False).values_list("site", "fiscal_year")
        )
        assert len(given) == len(set(given))
        waiting = list(Allocation.objects.waiting(now).select_related("programme"))
        for site in self.sites:
            own = [each for each in rows if each.site_id == site.pk]
            shares = Counter()
            for order in own:
                shares[order.built_plan_id] += order.plan_share * (order.status != "cancelled")
            assert max(shares.values(), default=0) <= 1
            money = [each for each in waiting if each.site_id == site.pk]
            assert sum(each.share for each in money) <= Decimal("1.001")
            if not site.plans.current().exists():
                assert not shares[None]
                assert any(each.status in ("done", "verified") for each in own)

    @invariant()
    def every_dashboard_number_equals_its_list(self):
        reader = Reader(self.given.engineer, [self.office])
        listed = {}
        for key, concern in CONCERNS.items():
            listed[key] = list(concern.listing.prepare(concern.rows(reader)))
            assert sum(concern.counts(reader).values()) == len(listed[key])
        planned = Site.objects.filter(plans__is_current=True).with_road()
        unfunded = {site.pk for site in planned if Funding.of(site).stage == "unfunded"}
        assert {plan.site_id for plan in listed["no-money"]} == unfunded


def test_money_in_any_order(add_site, make_plan, rate, engineer, monkeypatch):
    sites = [add_site(5, cost=cost) for cost in (600_000, 1_000_000)]
    programmes.save_rule(None, sites[1].plan, {"shares": [60, 40]})
    clock, real_now = SimpleNamespace(ahead=timedelta()), timezone.now
    monkeypatch.setattr(timezone, "now", lambda: real_now() + clock.ahead)
    given = SimpleNamespace(
        sites=sites, make_plan=make_plan, rate=rate, engineer=engineer, clock=clock
    )
    run(lambda: Money(given), examples=2, steps=20)
