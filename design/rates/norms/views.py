"""Pages of norms and prices."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.digests import digest_of
from common.pages.views import (
    act,
    delete_page,
    form_page,
    page_of,
    posted,
    require_shown,
)
from design.models import CostSettings, Norm, Price
from design.rates.analyses import analyse, resource_key
from design.rates.book import book_of, prices_in
from design.rates.headings import with_defaults
from design.rates.models import this_fiscal_year
from design.rates.norms import services
from design.rates.norms.forms import NormForm, PriceForm
from design.rates.views import asked_year, year_tabs
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office


def norm_list(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, pk=pk)
    year = asked_year(request, office)
    prices, book = prices_in(office, year), book_of(office, year)
    page = page_of(request, office.norms.all())
    context = {
        "office": office,
        "year": year,
        "years": year_tabs(office, year),
        "prices": sorted(prices.values(), key=lambda price: price.kind),
        "page": page,
        "norms": [(norm, book.get(norm.code), norm.unpriced(prices)) for norm in page],
    }
    return render(request, "design/norms.html", context)


def norm_page(request: HttpRequest, pk: int) -> HttpResponse:
    norm = find(request, Norm.objects.select_related("office"), pk=pk)
    year, settings = asked_year(request, norm.office), CostSettings.of(norm.office)
    prices = prices_in(norm.office, year)
    context = {
        "norm": norm,
        "year": year,
        "years": year_tabs(norm.office, year),
        "analysis": analyse(norm, prices, settings.overhead_percent),
        "unpriced": norm.unpriced(prices),
        "rate": book_of(norm.office, year).get(norm.code),
        "headings": with_defaults(settings.headings),
    }
    return render(request, "design/norm.html", context)


def _norm_form(request: HttpRequest, norm: Norm, title: str) -> HttpResponse:
    return form_page(
        request,
        NormForm(instance=norm, **posted(request)),
        lambda form: services.save_norm(person_of(request), norm, form.changes),
        template="design/norm_form.html",
        title=title,
        prices=prices_in(norm.office, this_fiscal_year(norm.office)).values(),
        cancel=reverse("norms", args=[norm.office_id]),
    )


def add_norm(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    return _norm_form(request, Norm(office=office), _("Add a norm"))


def edit_norm(request: HttpRequest, pk: int) -> HttpResponse:
    return _norm_form(request, find(request, Norm.objects, Role.MANAGER, pk=pk), _("Edit a norm"))


def _price_form(request: HttpRequest, price: Price, title: str) -> HttpResponse:
    """Show what a price would change before saving it."""
    person, form, effect = person_of(request), PriceForm(instance=price, **posted(request)), None
    if form.is_bound and form.is_valid():
        with suppress(ValidationError):  # Saving it says why.
            effect = services.preview_price(person, price, form.changes)
    changes = effect.rates if effect else []
    shown = digest_of([(each.code, each.rate.unit_price) for each in changes])

    def save(form: PriceForm) -> Price:
        if changes:
            require_shown(request, shown)
        return services.save_price(person, price, form.changes)

    return form_page(
        request,
        form,
        save,
        template="design/price_form.html",
        title=title,
        effect=effect,
        shown=shown,
        regional=price.office.regional,
        button=_("Save") if changes else _("See what it changes"),
        cancel=price.get_absolute_url(),
    )


def add_price(request: HttpRequest, pk: int) -> HttpResponse:
    """Add a price, starting from the earlier one that `?resource=` names."""
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    year, name = asked_year(request, office), request.GET.get("resource", "")
    price = prices_in(office, year).get(resource_key(name)) or Price(resource=name)
    price.pk, price.office, price.fiscal_year = None, office, year
    price._state.adding = True
    return _price_form(request, price, _("Add a price"))


def edit_price(request: HttpRequest, pk: int) -> HttpResponse:
    price = find(request, Price.objects, Role.MANAGER, pk=pk)
    return _price_form(request, price, _("Edit a price"))


def delete(request: HttpRequest, pk: int, model: type[Norm] | type[Price]) -> HttpResponse:
    record: Any = find(request, model.objects.all(), Role.MANAGER, pk=pk)
    intro = _("The rates that rest on it change. Plans keep the prices that they have.")
    back = reverse("norms", args=[record.office_id])
    return delete_page(request, record, services.remove, back, intro=intro)


@require_POST
def starter_norms(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    year = asked_year(request, office)
    return act(
        request,
        lambda: services.add_starter_norms(person_of(request), office, year),
        done=_("A few made-up norms and prices were added. Replace them with your own."),
        back=f"{reverse('norms', args=[pk])}?year={year}",
    )
