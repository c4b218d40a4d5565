"""Pages of work orders."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common import lanes
from common.pages.forms import ReasonForm
from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, delete_page, form_page, page_of, posted
from common.wiring import render_panels
from design.models import Plan
from inspections.models import Task
from inventory.access import find, person_of, require_anywhere
from inventory.choices import Role
from inventory.models import Office
from inventory.sites.finding import find_site
from maintenance.models import RegisterChange, WorkItem, WorkOrder, WorkPhoto
from maintenance.works import forms, sheets
from maintenance.works.choices import PhotoStage, WorkStatus
from maintenance.works.filters import OrderFilter
from maintenance.works.repairs import REPAIRS
from maintenance.works.services import orders, progress, reasons
from maintenance.works.services.photos import work_photos

COLUMNS: Columns = {
    "order": "code",
    "road": "road.code",
    "site": "site",
    "from": "get_from_m_display",
    "until": "get_until_m_display",
    **{name: name for name in ("title", "kind", "status", "crew", "due", "done_on")},
    "fiscal_year": "get_fiscal_year_display",
    **{name: name for name in ("estimated_cost", "actual_cost")},
}
STEPS = [WorkStatus.PROPOSED, WorkStatus.ORDERED, WorkStatus.DONE, WorkStatus.VERIFIED]


def find_order(request: HttpRequest, uuid: UUID, role: Role = Role.ENGINEER) -> WorkOrder:
    return find(request, WorkOrder.objects.with_place(), role, uuid=uuid)


def order_list(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    rows = WorkOrder.objects.visible_to(person).with_place()
    filters = OrderFilter(request.GET, rows, request=request)
    if wants_export(request):
        return export_list(request, "work-orders", filters.qs, COLUMNS)
    offices = Office.objects.visible_to(person).filter(pk__in=filters.qs.values("office"))
    totals = [
        (office, own.standing().estimated_total(), own.actual_total())
        for office in offices
        for own in [filters.qs.filter(office=office)]
    ]
    context = {"form": filters.form, "page": page_of(request, filters.qs), "totals": totals}
    return render(request, "maintenance/order_list.html", context)


def order_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid, Role.VIEWER)
    items = list(order.items.select_related("site"))
    tasks = Task.objects.filter(causes__event__key=order.uuid, causes__is_withdrawn=False)
    context = {
        "order": order,
        "regional": order.office.regional,
        "items": [(item, REPAIRS.get(item.repair)) for item in items],
        "unpriced": sum(item.amount is None for item in items),
        "changes": order.changes.select_related("site", "countermeasure"),
        "photos": order.photos.all(),
        "needs_reason": order.status == WorkStatus.DONE and reasons.to_verify(order),
        "panels": render_panels("order", request, order=order),
        "steps": [
            (step.label, getattr(order, f"{step}_on"), getattr(order, f"{step}_by"))
            for step in STEPS
        ],
        "follow_ups": tasks.filter(office=order.office).select_related("site", "closed_by"),
    }
    return render(request, "maintenance/order.html", context)


def add_order(request: HttpRequest, code: str = "") -> HttpResponse:
    person = person_of(request)
    site = find_site(request, code, Role.ENGINEER) if code else None
    require_anywhere(person, Role.ENGINEER)
    order = WorkOrder(site=site)
    return form_page(
        request,
        forms.OrderForm(person, instance=order, **posted(request)),
        lambda form: orders.save_order(person, order, form.changes),
        title=_("New work order at %(site)s") % {"site": site} if site else _("New work order"),
        intro=_("Its lines, with quantities and prices, are added on the next page."),
        button=_("Propose it"),
        cancel=site.get_absolute_url() if site else reverse("work-order-list"),
    )


def _order_form(
    request: HttpRequest, order: WorkOrder, form: Any, save: Any, **page: Any
) -> HttpResponse:
    """Show a form that goes back to its work order."""

    def save_and_return(form: Any) -> WorkOrder:
        save(person_of(request), form)
        return order

    page["title"] = f"{order.code}: {page['title']}"
    return form_page(request, form, save_and_return, cancel=order.get_absolute_url(), **page)


def edit_order(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid)
    form = forms.OrderForm(person_of(request), instance=order, **posted(request))
    return _order_form(
        request, order, form, lambda by, f: orders.save_order(by, order, f.changes), title=_("Edit")
    )


def issue_order(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid)
    form = forms.IssueForm(initial={"crew": order.crew, "due": order.due}, **posted(request))
    if not (needs := reasons.beyond_programme(order, order.committed)):
        del form.fields["reason"]
    return _order_form(
        request,
        order,
        form,
        lambda by, form: progress.issue(by, order, **{"reason": ""} | form.cleaned_data),
        record=order,
        intro=" ".join(map(str, needs)),
        title=_("Order the work"),
        button=_("Order the work"),
    )


def finish_order(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid)
    changes = "; ".join(map(str, order.changes.filter(is_applied=False)))
    register = (
        _("The register will show: %(changes)s.") % {"changes": changes}
        if changes
        else _("If something was built, extended or removed, say so on the work order first.")
    )
    follow_up = _("A follow-up visit falls due. Only that visit, once checked, changes the rank.")
    return _order_form(
        request,
        order,
        forms.FinishForm(order, **posted(request)),
        lambda by, form: progress.finish(by, order, **form.values()),
        record=order,
        title=_("Record it as done"),
        intro=f"{register} {follow_up}",
        button=_("Record it as done"),
    )


@require_POST
def verify_order(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid)
    return act(
        request,
        lambda: progress.verify(person_of(request), order, ""),
        done=_("The work is verified."),
        back=order,
    )


def verify_with_reason(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid)
    return _order_form(
        request,
        order,
        ReasonForm(**posted(request)),
        lambda by, form: progress.verify(by, order, **form.cleaned_data),
        record=order,
        title=_("Verify"),
        intro=" ".join([*map(str, reasons.to_verify(order)), _("The reason prints on the order.")]),
        button=_("Verify"),
    )


def send_order_back(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid)
    return _order_form(
        request,
        order,
        ReasonForm(**posted(request)),
        lambda by, form: progress.send_back(by, order, **form.cleaned_data),
        title=_("Send it back to the crew"),
        button=_("Send back"),
    )


def cancel_order(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid)
    return _order_form(
        request,
        order,
        ReasonForm(**posted(request)),
        lambda by, form: progress.cancel(by, order, **form.cleaned_data),
        title=_("Cancel the work order"),
        button=_("Cancel the work order"),
        is_dangerous=True,
    )


def _find_row(request: HttpRequest, model: Any, pk: int) -> Any:
    return find(request, model.objects.select_related("order__office"), Role.ENGINEER, pk=pk)


def item_form(request: HttpRequest, uuid: UUID | None = None, pk: int = 0) -> HttpResponse:
    item = WorkItem(order=find_order(request, uuid)) if uuid else _find_row(request, WorkItem, pk)
    return _order_form(
        request,
        item.order,
        forms.ItemForm(instance=item, **posted(request)),
        lambda by, form: orders.save_item(by, item, form.changes),
        title=_("Edit a line") if item.pk else _("Add a line"),
    )


def change_form(request: HttpRequest, uuid: UUID | None = None, pk: int = 0) -> HttpResponse:
    change = (
        RegisterChange(order=find_order(request, uuid))
        if uuid
        else _find_row(request, RegisterChange, pk)
    )
    return _order_form(
        request,
        change.order,
        forms.ChangeForm(instance=change, **posted(request)),
        lambda by, form: orders.save_change(by, change, form.changes),
        title=_("A change to the register"),
        intro=_("It is entered when the work is recorded as done."),
    )


@require_POST
def delete_item(request: HttpRequest, pk: int) -> HttpResponse:
    item = _find_row(request, WorkItem, pk)
    return act(
        request,
        lambda: orders.delete_item(person_of(request), item),
        done=_("The line was removed."),
        back=item.order,
    )


@require_POST
def delete_change(request: HttpRequest, pk: int) -> HttpResponse:
    change = _find_row(request, RegisterChange, pk)
    return act(
        request,
        lambda: orders.delete_change(person_of(request), change),
        done=_("The change was removed."),
        back=change.order,
    )


def add_photo(request: HttpRequest, uuid: UUID) -> HttpResponse:
    order = find_order(request, uuid, Role.INSPECTOR)

    has_before = order.done_on or order.photos.filter(stage=PhotoStage.BEFORE).exists()
    initial = {"stage": PhotoStage.AFTER if has_before else PhotoStage.BEFORE}
    form = forms.WorkPhotoForm(initial=initial, **posted(request))
    return _order_form(
        request,
        order,
        form,
        lambda by, form: work_photos.store(by, order=order, **form.values()),
        title=_("Add a photo"),
    )


def delete_photo(request: HttpRequest, pk: int) -> HttpResponse:
    photo = _find_row(request, WorkPhoto, pk)
    return delete_page(
        request,
        photo,
        work_photos.remove,
        photo.order,
        title=_("Remove this photo?"),
        intro=str(photo),
        button=_("Remove"),
    )


@require_POST
def order_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = find(request, Plan.objects.with_site(), uuid=uuid)
    return act(request, lambda: orders.order_plan(person_of(request), plan), back=plan.site)


def print_order(request: HttpRequest, uuid: UUID) -> HttpResponse:
    lanes.enter(lanes.PRINTING)
    document = sheets.order_document(find_order(request, uuid, Role.VIEWER))
    return document.response(as_page="page" in request.GET)
