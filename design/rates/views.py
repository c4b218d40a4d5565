"""The rate book and the office's add-ons."""

from django.core.exceptions import BadRequest, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.calendars import fiscal_year_text
from common.history import history_of
from common.pages.lists import export_list, history_page, wants_export
from common.pages.views import act, delete_page, form_page, page_of, posted
from design.methods import WORKS
from design.models import CostSettings, Norm, Price, Rate
from design.rates import services
from design.rates.book import book_of
from design.rates.forms import CostSettingsForm, HeadingsForm, RateForm, RevisionForm
from design.rates.models import this_fiscal_year
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office


def asked_year(request: HttpRequest, office: Office, name: str = "year", least: int = 0) -> int:
    """Read the fiscal year in the address. With none, take the present one, or `least` if later."""
    text = request.GET.get(name)
    try:
        return services.parse_fiscal_year(text) if text else max(this_fiscal_year(office), least)
    except ValidationError as error:
        raise BadRequest(error.messages[0]) from error


def book_years(office: Office, *also: int) -> list[int]:
    years = {this_fiscal_year(office), *also}
    for rows in (office.rates, office.prices):
        years |= set(rows.values_list("fiscal_year", flat=True))
    return sorted(years)


def year_tabs(office: Office, year: int) -> list[tuple[int, str]]:
    return [(each, fiscal_year_text(each, office.regional)) for each in book_years(office, year)]


def rate_books(request: HttpRequest) -> HttpResponse:
    offices = Office.objects.visible_to(person_of(request))
    if len(offices) == 1:
        return redirect("rate-book", offices[0].pk)
    return render(request, "design/rate_books.html", {"offices": offices})


def rate_book(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, pk=pk)
    year, words = asked_year(request, office), request.GET.get("q", "").casefold().split()
    book, earlier = book_of(office, year), book_of(office, year - 1)
    rows = []
    for code, rate in book.items():
        rate.office = office
        if all(word in f"{code} {rate.work} {rate.shown_work}".casefold() for word in words):
            rows.append({"rate": rate, "earlier": earlier.get(code)})
    if wants_export(request):
        columns = {name: name for name in ("code", "work", "unit", "unit_price")}
        return export_list(request, "rates", [row["rate"] for row in rows], columns)
    context = {
        "office": office,
        "year": year,
        "years": year_tabs(office, year),
        "page": page_of(request, rows),
        "is_revised": any(r.fiscal_year == year and r.is_revised for r in book.values()),
        "is_empty": not book,
        "missing": [work for code, work in WORKS.items() if code not in book],
        "settings": CostSettings.of(office),
    }
    return render(request, "design/rate_book.html", context)


def _rate_form(request: HttpRequest, rate: Rate, title: str) -> HttpResponse:
    return form_page(
        request,
        RateForm(instance=rate, **posted(request)),
        lambda form: services.save_rate(person_of(request), rate, form.changes),
        template="design/rate_form.html",
        title=title,
        cancel=rate.get_absolute_url(),
    )


def add_rate(request: HttpRequest, pk: int) -> HttpResponse:
    """Add a rate, starting from the earlier rate or the work that `?code=` names."""
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    rate = Rate(office=office, fiscal_year=asked_year(request, office))
    code = request.GET.get("code", "")
    if earlier := book_of(office, rate.fiscal_year).get(code):
        rate.code, rate.work, rate.unit = code, earlier.work, earlier.unit
        rate.clause = earlier.clause
    elif work := WORKS.get(code):
        rate.code, rate.work, rate.unit = code, _(work.name), work.unit
    return _rate_form(request, rate, _("Add a rate"))


def edit_rate(request: HttpRequest, pk: int) -> HttpResponse:
    return _rate_form(request, find(request, Rate.objects, Role.MANAGER, pk=pk), _("Edit a rate"))


def delete_rate(request: HttpRequest, pk: int) -> HttpResponse:
    rate = find(request, Rate.objects, Role.MANAGER, pk=pk)
    return delete_page(
        request,
        rate,
        services.delete_rate,
        rate.get_absolute_url(),
        intro=_("Plans keep the prices that they have. An earlier year’s rate holds again."),
    )


@require_POST
def starter_rates(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    year = asked_year(request, office)

    def add() -> None:
        if not services.add_starter_rates(person_of(request), office, year):
            raise ValidationError(_("Every work has a rate in this year already."))

    done = _("Made-up prices were added. Replace them with the district’s rates.")
    return act(request, add, done=done, back=f"{reverse('rate-book', args=[pk])}?year={year}")


def revise_rates(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    latest = max(office.rates.values_list("fiscal_year", flat=True), default=0)
    year = fiscal_year_text(asked_year(request, office, least=latest + 1), office.regional)

    def save(form: RevisionForm) -> Rate:
        year, percent = form.cleaned_data["fiscal_year"], form.cleaned_data["percent"]
        return services.revise_rates(person_of(request), office, year, percent)[0]

    return form_page(
        request,
        RevisionForm(initial={"fiscal_year": year}, **posted(request)),
        save,
        title=_("Start a fiscal year’s rates"),
        intro=_(
            "Each earlier rate is copied with this change. Doing it again for the same year "
            "corrects the percentage, and keeps the prices that were typed or loaded. "
            "No plan changes until it is repriced."
        ),
        cancel=reverse("rate-book", args=[pk]),
    )


def rate_history(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, pk=pk)
    histories = (model.history.filter(office_id=pk) for model in (Rate, Norm, Price))
    return history_page(request, office, history_of(*histories))


def edit_cost_settings(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    back = reverse("rate-book", args=[pk])

    def save(form: CostSettingsForm) -> str:
        services.save_cost_settings(person_of(request), form.instance, form.changes)
        return back

    return form_page(
        request,
        CostSettingsForm(instance=CostSettings.of(office), **posted(request)),
        save,
        template="design/cost_settings.html",
        title=_("Add-ons and approval"),
        intro=_(
            "The percentages of one stage all apply to the subtotal before that stage. "
            "Drafts follow a change; approved plans keep their own."
        ),
        cancel=back,
    )


def edit_headings(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    settings, back = CostSettings.of(office), reverse("rate-book", args=[pk])

    def save(form: HeadingsForm) -> str:
        services.save_cost_settings(person_of(request), settings, form.changes)
        return back

    return form_page(
        request,
        HeadingsForm(initial=settings.headings, **posted(request)),
        save,
        record=settings,
        title=_("Headings of the forms"),
        intro=_(
            "The layouts of estimates and bills are from memory, not from a department’s own "
            "forms. Type what yours say. An empty box keeps the usual heading."
        ),
        cancel=back,
    )
