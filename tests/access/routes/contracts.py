from tests.access.route import SIGNED_IN, Route
from tests.access.routes.maintenance import NEW, OFFICE, given, having, of, row

ORDER, PLAN, BILL = of("contracted"), of("approved_plan"), of("running_bill")
DONE, PAYMENT, NORM, WAGE = of("handed_over"), of("payment"), row("norm"), row("wage")
AS_PAGE, DAY = given(page=1), "2026-10-20"
SANCTION = given(number="12/83", date=DAY)
PAID = given(kind="bills", date=DAY, amount=500)
PRICE = {"resource": "Sand", "kind": "material", "unit": "m3", "price": 1600}
ITEM = {"code": "dig", "work": "Digging", "unit": "m3"}


def in_office(**values):
    return lambda f: {"office": f("office").pk, **values}


def measured(f):
    return {"item": f("contracted").items.get().pk, "date": DAY, "quantity": 5}


def to_bill(f):
    return {"order": f("measurement").order.uuid}


def paid(f):
    return PAID(f) | {"order": f("running_bill").order.uuid}


def in_print(f):
    return f("without_pango") or {}


ROUTES = [
    Route("norms", "viewer", "GET", OFFICE, having("norm")),
    Route("norm", "viewer", "GET", NORM),
    Route("add-norm", "manager", "GET POST", OFFICE, given(**ITEM, resource_0="A", quantity_0=1)),
    Route("edit-norm", "manager", "GET POST", NORM),
    Route("delete-norm", "manager", "GET POST", NORM),
    Route("starter-norms", "manager", "POST", OFFICE),
    Route("add-price", "manager", "GET POST", OFFICE, given(**PRICE)),
    Route("edit-price", "manager", "GET POST", WAGE),
    Route("delete-price", "manager", "GET POST", WAGE),
    Route("edit-headings", "manager", "GET POST", OFFICE, given(work="Particulars")),
    Route("record-sanction", "engineer", "GET POST", PLAN, SANCTION),
    Route("print-sanction", "viewer", "POST", PLAN),
    Route("contract-settings", "manager", "GET POST", OFFICE),
    Route("contract", "viewer", "GET", ORDER, having("payment")),
    Route("edit-contract", "engineer", "GET POST", ORDER),
    Route("add-measurement", "inspector", "GET POST", ORDER, measured),
    Route("correct-measurement", "inspector", "GET POST", of("measurement"), given(note="Typo")),
    Route("measurement-book", "viewer", "GET", ORDER, having("measurement"), AS_PAGE),
    Route("add-bill", "engineer", "GET POST", ORDER, having("measurement")),
    Route("bill", "viewer", "GET", BILL),
    Route("print-bill", "viewer", "GET", BILL, query=AS_PAGE),
    Route("add-payment", "engineer", "GET POST", ORDER, paid),
    Route("edit-payment", "engineer", "GET POST", PAYMENT),
    Route("delete-payment", "engineer", "GET POST", PAYMENT),
    Route("tick-checks", "engineer", "GET POST", ORDER, given(backfill="filter")),
    Route("verify-with-reason", "engineer", "GET POST", of("order_to_verify"), given(reason="Why")),
    Route("certify", "engineer", "GET POST", DONE),
    Route("certificate", "viewer", "GET", DONE, query=AS_PAGE),
    Route("api:rate-book", "viewer", "GET", OFFICE, having("norm")),
    Route("api:price-list", SIGNED_IN, data=having("wage")),
    Route("api:price-list", "manager", "POST", data=in_office(**PRICE)),
    Route("api:price-preview", "manager", "POST", data=in_office(**PRICE)),
    Route("api:price-detail", "viewer", "GET", WAGE),
    Route("api:price-detail", "manager", "PATCH DELETE", WAGE, given(price=400)),
    Route("api:price-history", "viewer", "GET", WAGE),
    Route("api:norm-list", SIGNED_IN, data=having("norm")),
    Route(
        "api:norm-list",
        "manager",
        "POST",
        data=in_office(**ITEM, resources=[{"resource": "A", "quantity": 1}]),
    ),
    Route("api:norm-starter", "manager", "POST", data=in_office()),
    Route("api:norm-detail", "viewer", "GET", NORM),
    Route("api:norm-detail", "manager", "PATCH DELETE", NORM, given(per=2)),
    Route("api:norm-history", "viewer", "GET", NORM),
    Route("api:plan-sanction", "engineer", "POST", PLAN, SANCTION),
    Route("api:print-sanction", "viewer", "POST", PLAN),
    Route("api:contract-settings", "viewer", "GET", OFFICE),
    Route("api:contract-settings", "manager", "PATCH", OFFICE, given(retention_percent=10)),
    Route("api:order-contract", "viewer", "GET", ORDER),
    Route("api:order-contract", "engineer", "POST", ORDER, given(number="C-1")),
    Route("api:order-hand-over", "viewer", "GET", ORDER),
    Route("api:order-checks", "engineer", "POST", ORDER, given(ticked=["filter"])),
    Route("api:order-certificate", "viewer", "GET", DONE, in_print),
    Route("api:order-certificate", "engineer", "POST", DONE),
    Route("api:order-measurement-book", "viewer", "GET", ORDER, in_print),
    Route("api:measurement-list", SIGNED_IN, data=having("measurement")),
    Route("api:measurement-detail", "viewer", "GET", of("measurement")),
    Route("api:measurement-detail", "inspector", "PUT", data=measured, **NEW),
    Route("api:runningbill-list", SIGNED_IN, data=having("running_bill")),
    Route("api:runningbill-list", "engineer", "POST", data=to_bill),
    Route("api:runningbill-preview", "engineer", "POST", data=to_bill),
    Route("api:runningbill-detail", "viewer", "GET", BILL),
    Route("api:runningbill-sheet", "viewer", "GET", BILL, in_print),
    Route("api:payment-list", SIGNED_IN, data=having("payment")),
    Route("api:payment-list", "engineer", "POST", data=paid),
    Route("api:payment-detail", "viewer", "GET", PAYMENT),
    Route("api:payment-detail", "engineer", "PATCH DELETE", PAYMENT, given(amount=900)),
    Route("api:payment-detail", "engineer", "PUT", data=paid, **NEW),
]
