"""A made-up contract that has reached its second bill."""

from datetime import timedelta
from decimal import Decimal

from design.models import Plan
from design.plans.services.approvals import record_sanction
from inventory.choices import Role
from inventory.demo import Demo
from maintenance.contracts.models import PaymentKind
from maintenance.contracts.services import bills, contracts, hand_over, measurements, payments
from maintenance.models import Measurement, Payment
from maintenance.works.services.orders import order_plan


def build(demo: Demo) -> None:
    engineer, inspector = demo.people[Role.ENGINEER], demo.people[Role.INSPECTOR]
    plans = Plan.objects.current().filter(site__road=demo.road, alternatives=None)
    if (plan := plans.order_by("total").first()) is None:
        return
    began = demo.today - timedelta(days=70)
    record_sanction(engineer, plan, {"number": "DEMO/12", "date": began, "authority": "Made up"})
    order = order_plan(engineer, plan)
    items = list(order.items.all())
    contracts.save_contract(
        engineer,
        order,
        {"number": "DEMO/C-1", "signed_on": began},
        rates={item.pk: round((item.unit_price or 0) * Decimal("0.92"), 0) for item in items},
        crew="Made-up Builders Ltd",
        due=demo.today + timedelta(days=60),
    )
    hand_over.tick_checks(engineer, order, ["soil", "material"])
    for days_ago, share in ((40, Decimal("0.3")), (10, Decimal("0.25"))):
        day = demo.today - timedelta(days=days_ago)
        for item in items[:4]:
            quantity = round((item.quantity or Decimal(0)) * share, 2)
            measurements.measure(inspector, Measurement(item=item, date=day, quantity=quantity))
        if owed := payments.owed(order)[PaymentKind.BILLS]:
            payment = Payment(order=order, kind=PaymentKind.BILLS, date=day, amount=owed)
            payments.save_payment(engineer, payment)
        bills.sign_bill(engineer, order)
