"""Made-up work orders at every step, and dams that fill."""

from datetime import date, timedelta
from decimal import Decimal

from common.calendars import fiscal_year
from common.history import save_many_as
from inspections.visits import demo_pictures
from inventory.choices import Role
from inventory.demo import Demo
from maintenance.models import DamFill, WorkOrder
from maintenance.works import dams, findings
from maintenance.works.choices import PhotoStage
from maintenance.works.services import orders, progress, proposals
from maintenance.works.services.dams import save_dam
from maintenance.works.services.photos import work_photos

PRICES = {"m": 900, "m2": 1400, "m3": 2600, "no": 1800}
CREWS = ["Demo Gang 1", "Demo Gang 2", "Made-up Builders Ltd"]


def build(demo: Demo) -> None:
    _dams(demo)
    engineer = demo.people[Role.ENGINEER]
    fair = [each for each in findings.open_findings(engineer) if each.condition == 3]
    stretch, singles = fair[:3], fair[3::2]
    if stretch:
        _issue(demo, price(demo, proposals.order_repairs(engineer, stretch)), due_in=21)
    for index, rating in enumerate(singles[:5]):
        order = price(demo, proposals.order_repairs(engineer, [rating]))
        if index == 0:
            _add_photo(demo, order, PhotoStage.BEFORE)
            _add_photo(demo, order, PhotoStage.AFTER)
            carry_out(demo, order, demo.today - timedelta(days=3), verify=False)
        elif index == 1:
            _issue(demo, order, due_in=-4)
        elif index == 2:
            progress.cancel(engineer, order, "The road’s resurfacing contract covers it.")


def price(demo: Demo, order: WorkOrder) -> WorkOrder:
    for item in order.items.all():
        quantity = item.quantity or Decimal(demo.chance.randrange(6, 40))
        priced = {"quantity": quantity, "unit_price": Decimal(PRICES.get(item.unit, 1000))}
        orders.save_item(demo.people[Role.ENGINEER], item, priced)
    order.refresh_from_db()
    return order


def _issue(demo: Demo, order: WorkOrder, due_in: int) -> WorkOrder:
    due = demo.today + timedelta(days=due_in)
    order = progress.issue(
        demo.people[Role.ENGINEER], order, crew=demo.chance.choice(CREWS), due=due
    )
    began = min(due - timedelta(days=20), demo.today)
    year = fiscal_year(min(due, demo.today), demo.office.regional)
    WorkOrder.objects.filter(pk=order.pk).update(
        proposed_on=began, ordered_on=began, fiscal_year=year
    )
    return order


def carry_out(demo: Demo, order: WorkOrder, day: date, *, verify: bool = True) -> None:
    order = _issue(demo, order, due_in=(day - demo.today).days + 2)
    cost = round((order.estimated_cost or 0) * Decimal(demo.chance.randrange(90, 115)) / 100, -2)
    done = {item.pk: item.quantity for item in order.items.all()}
    engineer = demo.people[Role.ENGINEER]
    progress.finish(engineer, order, done_on=day, actual_cost=Decimal(int(cost)), quantities=done)
    if verify:
        progress.verify(demo.people[Role.MANAGER], order)
        WorkOrder.objects.filter(pk=order.pk).update(verified_on=day + timedelta(days=5))


def _add_photo(demo: Demo, order: WorkOrder, stage: PhotoStage) -> None:
    content = demo_pictures.scene(demo.chance, has_defect=stage == PhotoStage.BEFORE)
    work_photos.store(demo.people[Role.INSPECTOR], content, "made-up.jpg", order=order, stage=stage)


def _dams(demo: Demo) -> None:
    engineer, inspector = demo.people[Role.ENGINEER], demo.people[Role.INSPECTOR]
    for index, dam in enumerate(list(dams.standing_dams(engineer))[:-1]):
        distance = 260 if index == 2 else demo.chance.randrange(20, 90, 5)
        capacity = demo.chance.randrange(120, 600, 10)
        save_dam(engineer, dam, {"capacity_m3": Decimal(capacity), "distance_m": Decimal(distance)})
        percent, step = demo.chance.randrange(5, 25), 5 if index % 2 else 13
        for half_years in range(5, -1, -1):
            day = demo.today - timedelta(days=50 + 182 * half_years)
            percent = min(100, percent + demo.chance.randrange(step - 4, step + 3))
            if index == 0 and half_years == 2:
                order = price(demo, proposals.order_removal(engineer, dam))
                carry_out(demo, order, day - timedelta(days=40))
                percent = 12
            fill = DamFill(countermeasure=dam, date=day, percent=percent, recorded_by=inspector)
            save_many_as([fill], inspector)
