"""Saved calculations."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from common.pages.views import confirm_page
from design.calculations import downloads, report, services
from design.calculations.costing import Cost
from design.calculations.presenting import ResultText, words
from design.methods import all_methods
from design.models import Calculation, Plan, Rate
from inventory.access import find, person_of
from inventory.choices import Role


def calculation_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    calculation, methods = find(request, Calculation.objects, uuid=uuid), all_methods()
    site, result, method = calculation.site, calculation.result, methods.get(calculation.method)
    fed = dict.fromkeys(feed.method for feed in method.feeds) if method else {}
    context = {
        "calculation": calculation,
        "site": site,
        "office": site.office,
        "method": method,
        "result": result,
        "shown": ResultText(result),
        "cost": Cost.of(result, Rate.objects.book(site.office)),
        "next_methods": [methods[slug] for slug in fed if method and method.carry(result, slug)],
        "sections": [words(each.title) for each in downloads.sections_of(calculation)],
        "plans": Plan.objects.filter(designs__calculation=calculation).distinct(),
        "drafts": site.plans.drafts() if calculation.has_quantities else [],
    }
    return render(request, "design/calculation.html", context)


def calculation_report(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return report.calculation_report(find(request, Calculation.objects, uuid=uuid)).response(
        as_page="page" in request.GET
    )


def calculation_dxf(request: HttpRequest, uuid: UUID, number: int) -> HttpResponse:
    return downloads.dxf(find(request, Calculation.objects, uuid=uuid), number)


def delete_calculation(request: HttpRequest, uuid: UUID) -> HttpResponse:
    calculation = find(request, Calculation.objects, Role.ENGINEER, uuid=uuid)
    return confirm_page(
        request,
        lambda: services.delete_calculation(person_of(request), calculation),
        then=calculation.site,
        title=_("Delete the calculation “%(name)s”?") % {"name": calculation},
        button=_("Delete"),
        cancel=calculation.get_absolute_url(),
    )
