"""A contract from the bid to the hand-over. Its figures are worked out beside each test."""

import io
import random
from contextlib import suppress
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.urls import reverse
from openpyxl import load_workbook

from common.errors import ConflictError
from common.jobs import periodic
from design.models import Plan, PlanLine
from design.plans.services import approvals, plans
from inspections.models import Task
from maintenance.contracts import sheets
from maintenance.contracts.services import bills, contracts, hand_over, payments
from maintenance.models import ContractSettings, Measurement, WorkItem, WorkOrder
from maintenance.works.services import orders, progress
from maintenance.works.sheets import order_document
from reports.budget.needs import read_needs
from reports.budget.services import order_this_year

D = Decimal


def figures(sums):
    return [sums.works, sums.vat, sums.retention, sums.advance, sums.tax, sums.net]


def test_two_bills_a_correction_and_the_payments(contracted, take_measure, pay, engineer, manager):
    order = contracted
    assert (order.status, order.contract_sum) == ("ordered", 678_000)
    pay("advance", 100_000)
    wrong = take_measure(length_m=D(10), breadth_m=D(2), height_m=D(2))
    first = bills.sign_bill(engineer, order)
    # 40 × 6,000; 13%, 5%, 20% and 1.5% of that; and 271,200 less the three.
    assert figures(first.content.this) == [240_000, 31_200, 12_000, 48_000, 3_600, 207_600]
    printed = sheets.bill_document(first).html()
    with pytest.raises(ConflictError, match="Nothing has been measured"):
        bills.sign_bill(engineer, order)

    take_measure(D(35), corrects=wrong, note="It is 1.75 m high")
    with pytest.raises(ConflictError, match="corrected already"):
        take_measure(D(30), corrects=wrong, note="By a colleague")
    take_measure(D(65))
    progress.finish(engineer, order)
    with pytest.raises(ValidationError, match="final bill first"):
        progress.verify(manager, order, "")
    final = bills.sign_bill(engineer, order)
    assert figures(final.content.this) == [360_000, 46_800, 18_000, 52_000, 5_400, 331_400]
    assert sheets.bill_document(order.bills.first()).html() == printed
    progress.verify(manager, order, "")

    with pytest.raises(ValidationError, match=r"leave Rs.+5,39,000\.00"):
        pay("bills", 539_001)
    for kind, amount in payments.owed(order).items():
        pay(kind, amount)
    order.refresh_from_db()
    assert order.actual_cost == order.billed == order.committed == 678_000


@pytest.mark.parametrize("seed", range(6))
def test_the_bills_add_up_to_the_measurements_at_the_contracts_rates(
    seed, contracted, take_measure, pay, engineer
):
    order, chance = contracted, random.Random(seed)

    def number(most, places):
        return D(chance.randrange(1, most * 10**places)) / 10**places

    def sign(**given):
        with suppress(ConflictError):  # Nothing is new.
            bills.sign_bill(engineer, order, reason="Why", **given)

    rates, standing = {order.items.get().pk: D(6000)}, {}
    for step in range(30):
        pk, act = chance.choice(list(rates)), chance.choice("mmmmccbblnra")
        if act == "m" or (act == "c" and standing):
            wrong = chance.choice(list(standing)) if act == "c" else None
            standing.pop(wrong, None)
            quantity, item = number(20, 4), WorkItem.objects.get(pk=pk)
            standing[take_measure(quantity, item=item, corrects=wrong, note="Why")] = pk, quantity
        elif act in "bl":
            sign(quantities={pk: D(0)} if act == "l" else {})
        elif act == "n":
            new = {"work": f"New {step}", "quantity": 5, "contract_rate": number(900, 2)}
            item = orders.save_item(engineer, WorkItem(order=order), new | {"reason": "Why"})
            rates[item.pk] = new["contract_rate"]
        elif act == "r":
            rates[pk] = number(9000, 2)
            contracts.save_contract(engineer, order, rates={pk: rates[pk]}, reason="Why")
        elif act == "a":
            pay("advance", 7)
    progress.finish(engineer, order)
    sign()

    def paisa(amount):
        return D(amount).quantize(D("0.01"), ROUND_HALF_UP)

    measured = {pk: sum(q for item, q in standing.values() if item == pk) for pk in rates}
    works = sum(paisa(measured[pk] * rates[pk]) for pk in rates)
    signed = [bill.content for bill in order.bills.all()]
    assert sum(line.this_amount for each in signed for line in each.lines) == works
    assert sum(each.this.works for each in signed) == works
    assert sum(each.this.advance for each in signed) == payments.paid(order)["advance"]
    for kind, amount in payments.owed(order).items():
        if amount:
            pay(kind, amount)
    order.refresh_from_db()
    assert order.actual_cost == works + paisa(works * D("0.13"))


def test_a_wrong_unit_and_a_bill_beyond_the_measurements_are_refused(
    contracted, take_measure, engineer, inspector, api, pages
):
    item, client = contracted.items.get(), api(inspector)
    address = f"/api/v1/measurements/{uuid4()}/"
    sent = {"item": item.pk, "date": "2026-10-20", "quantity": 400}
    refused = client.put(address, sent | {"unit": "cft"}, format="json")
    assert refused.json() == {"unit": ["This is in cft, but the line is measured in m³."]}
    with pytest.raises(ValidationError, match="give m², but the line is measured in m³"):
        take_measure(length_m=D(10), height_m=D(2))
    sent |= {"quantity": 40, "unit": "cum"}
    assert [client.put(address, sent, format="json").status_code for _ in "12"] == [201, 200]

    client, address = pages(engineer), reverse("add-bill", args=[contracted.uuid])
    shown = {"shown": client.get(address).context["shown"]}
    refused = client.post(address, shown | {f"line_{item.pk}": 41})
    assert "41 m³ is more than the 40 that was measured" in refused.text
    take_measure(D(1))
    assert "The figures have changed" in client.post(address, shown).text
    assert not contracted.bills.exists()
    with pytest.raises(ValidationError, match="has measurements"):
        orders.save_item(engineer, item, {"done_quantity": D(100)})
    with pytest.raises(ValidationError, match="has measurements"):
        orders.delete_item(engineer, item)
    with pytest.raises(ValidationError, match="sum of the payments"):
        orders.save_order(engineer, contracted, {"actual_cost": D(5)})


def test_a_payment_counts_in_its_own_year_and_can_be_corrected(running_bill, pay, engineer):
    """2082/83 ended on 16 July 2026."""
    order = running_bill.order
    orders.save_order(engineer, order, {"fiscal_year": 2082})
    pay("bills", 1000, date(2026, 7, 16))
    pay("bills", 1000, date(2026, 7, 16))
    late = pay("bills", 500, date(2026, 7, 17))
    spent = WorkOrder.objects.spending()
    assert spent == {(2082, "rehabilitation"): 2000, (2083, "rehabilitation"): 500}
    assert read_needs(order.office, None).ordered == {2082: 677_500, 2083: 500}
    payments.save_payment(engineer, late, {"date": date(2026, 7, 1)})
    assert WorkOrder.objects.spending() == {(2082, "rehabilitation"): 2500}
    payments.delete_payment(engineer, late)
    assert WorkOrder.objects.get().actual_cost == 2000


def test_an_overrun_and_a_new_item_need_reasons_which_print(contracted, take_measure, engineer):
    order = contracted
    new = {"work": "Dewatering", "unit": "h", "quantity": D(10), "contract_rate": D(900)}
    with pytest.raises(ValidationError, match="is a new item"):
        orders.save_item(engineer, WorkItem(order=order), new)
    orders.save_item(engineer, WorkItem(order=order), new | {"reason": "A spring"})
    orders.save_order(engineer, order, {"own_estimate": D(5_000_000)})  # It hides nothing.
    take_measure(D(118))  # 800,040 with VAT, and a tenth over 728,624 is 801,486.
    bills.sign_bill(engineer, order)
    take_measure(D(1))
    with pytest.raises(ValidationError, match=r"8,06,820\.00, against .+7,28,624"):
        bills.sign_bill(engineer, order)
    bill = bills.sign_bill(engineer, order, reason="Deeper rock")
    for printed in (sheets.bill_document(bill).html(), order_document(order).html()):
        assert "A spring" in printed
        assert "Deeper rock" in printed
    assert "Deeper rock" not in sheets.bill_document(order.bills.first()).html()


@pytest.fixture
def overspent(planned_order, engineer):
    """It is 60% over its estimate, and its line is not measured."""
    progress.issue(engineer, planned_order, crew="Gang", due=planned_order.proposed_on)
    return progress.finish(engineer, planned_order, actual_cost=D(1_165_798))


def test_the_page_verifies_an_overspent_order_only_with_a_reason(overspent, manager, pages):
    client = pages(manager)
    refused = client.post(reverse("verify-work-order", args=[overspent.uuid]), follow=True)
    assert "against an estimate" in refused.text
    assert "no quantity done: 1 of 1" in refused.text
    client.post(reverse("verify-with-reason", args=[overspent.uuid]), {"reason": "A second slide"})
    assert (
        order_document(WorkOrder.objects.get(status="verified")).html().count("second slide") == 2
    )


def test_a_released_program_still_verifies_and_the_gap_prints(overspent, done_order, manager, api):
    WorkOrder.objects.filter(pk=done_order.pk).update(actual_cost=90_000)
    for order in (overspent, done_order):
        assert api(manager).post(f"/api/v1/work-orders/{order.uuid}/verify/").status_code == 200
    assert "No reason was given" in order_document(overspent).html()
    assert not done_order.justifications.exists()  # It is routine.


def test_an_order_beyond_its_programmes_money_needs_a_reason(approved_programme, engineer):
    order = order_this_year(engineer, approved_programme)[0]
    due = {"crew": "Gang", "due": date(2030, 1, 1)}
    orders.save_order(engineer, order, {"own_estimate": order.own_estimate + 1})
    with pytest.raises(ValidationError, match="the programme gives the site"):
        progress.issue(engineer, order, reason="", **due)
    orders.save_order(engineer, order, {"own_estimate": order.own_estimate - 1})
    assert not progress.issue(engineer, order, reason="", **due).justifications.exists()


def test_a_visit_falls_due_before_the_defects_date(handed_over, engineer):
    order, visits = handed_over, Task.objects.filter(causes__event__key__startswith="defects")
    until = order.hand_over.defects_until
    assert until == order.done_on + timedelta(days=ContractSettings().defects_days)
    for days_left, count in ((61, 0), (60, 1), (59, 1)):
        hand_over.call_for_visits(periodic.AsOf(until - timedelta(days=days_left)))
        assert visits.count() == count
    assert visits.get().due < until

    soon = order.done_on + timedelta(days=5)
    hand_over.certify(engineer, order, soon)
    assert visits.filter(causes__is_withdrawn=False, status="open").first().due < soon
    assert f"{soon.day} {soon:%b %Y}" in sheets.certificate_document(order).html()


@pytest.fixture
def blank_bill(planned_order, add_site, engineer, manager, pages):
    """WO-1 has 100 m3 of gabion, and WO-2 at another site 20 m3 and a lump sum."""
    plan = plans.save_plan(engineer, Plan(site=add_site(4), title="Wall"))
    plans.save_line(engineer, PlanLine(plan=plan, code="gabion", quantity=D(20)))
    lump = PlanLine(plan=plan, work="Traffic control", unit="LS", quantity=1, unit_price=D(5000))
    plans.save_line(engineer, lump)
    orders.order_plan(engineer, approvals.approve_plan(manager, plan))
    reply = pages(engineer).get(reverse("export", args=["bid"]), {"orders": "WO-1, 2"})
    return load_workbook(io.BytesIO(reply.getvalue()))


def filled(book, **cells):
    for cell, value in cells.items():
        book.active[cell] = value
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


BID = {"G5": 5900, "H5": "Five thousand nine hundred", "I5": 708_000, "G6": 4000, "I6": 4000}


def test_one_bid_for_two_sites_loads_and_becomes_their_contracts(blank_bill, load, engineer):
    assert [cell.value for cell in blank_bill.active["F"][4:6]] == [120, 1]
    load(
        "bid", filled(blank_bill, **BID, I7=712_000), "--orders=WO-1,WO-2", "--contractor=Builders"
    )
    second = WorkOrder.objects.get(number=2)
    contracts.save_contract(engineer, second, due=date(2030, 1, 1))
    assert (second.crew, second.contract_sum) == ("Builders", 137_860)  # 122,000 × 1.13.
    assert WorkItem.objects.get(order__number=1).bid_rate == 5900
    with pytest.raises(CommandError, match="WO-2 has a contract already"):
        load("bid", filled(blank_bill), "--orders=WO-1,WO-2")


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"I5": 70_800}, "120 × 5900 is 708000, not 70800"),
        ({"E5": "cft"}, "in cft, but the line is measured in m³"),
        ({"C6": "Something else"}, "no such line"),
        ({"A3": "Rates include VAT"}, "include VAT and contingency"),
    ],
)
def test_a_bid_that_disagrees_is_not_stored(blank_bill, load, cells, cause, capsys):
    with pytest.raises(CommandError) as refusal:
        load("bid", filled(blank_bill, **BID | {"I7": 712_000} | cells), "--orders=WO-1,WO-2")
    assert cause in "".join([str(refusal.value), *capsys.readouterr()])
    assert not WorkItem.objects.exclude(bid_rate=None).exists()


def test_a_measurement_never_changes(measurement, inspector, api):
    address = f"/api/v1/measurements/{measurement.uuid}/"
    other = {"item": measurement.item_id, "date": str(measurement.date), "quantity": 41}
    assert api(inspector).put(address, other, format="json").status_code == 409
    assert Measurement.objects.get().quantity == 40
