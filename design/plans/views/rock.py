"""The page that leads from a rock face's analyses to a choice of protection."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from common.pages.lists import export_list, wants_export
from design.calculations.form.method_form import busy_message
from design.calculations.freshness import Freshness
from design.calculations.running import BusyError
from design.methods import get_method
from design.plans.rock_options import COLUMNS, PATHS, Comparison
from inventory.sites.finding import find_site

ANALYSES = ("rock-kinematics", "rock-plane", "rock-wedge", PATHS)


def rock_options(request: HttpRequest, code: str) -> HttpResponse:
    site = find_site(request, code)
    freshness = Freshness.of_site(site)
    latest = {each.method: each for each in reversed(freshness.calculations)}
    context: dict[str, Any] = {
        "site": site,
        "analyses": [
            (get_method(slug), saved := latest.get(slug), saved and freshness.out_of_date(saved))
            for slug in ANALYSES
        ],
    }
    if paths := site.calculations.filter(method=PATHS).first():
        comparison = Comparison(paths)
        try:
            options = list(comparison.options())
        except BusyError:
            return render(request, "500.html", {"detail": busy_message()}, status=503)
        if wants_export(request):
            return export_list(request, "rockfall-options", options, {c: c for c in COLUMNS})
        context |= {"paths": paths, "comparison": comparison, "options": options}
        context["is_made_up"] = any(each.cost and each.cost.is_made_up for each in options)
    return render(request, "design/rock_options.html", context)
