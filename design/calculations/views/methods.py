"""Choosing a method, and running it."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.pages.views import add_refusal
from design.calculations import advice, costing, services
from design.calculations.exchange import refusal
from design.calculations.form import controls, texts
from design.calculations.form.lists import read_number
from design.calculations.form.state import LENGTH, TAKEN, Bench
from design.calculations.forms import SaveCalculationForm
from design.calculations.presenting import Shown
from design.methods import InputError, Result, all_methods
from design.methods.frame.fields import describe
from design.models import Calculation, Plan, PlanDesign
from design.plans.services import plans
from inventory.access import person_of, require_anywhere
from inventory.choices import Role
from inventory.models import Office, Person, Site
from inventory.sites.finding import find_site


def _catalogue() -> list[tuple[str, list[Any]]]:
    methods = sorted(all_methods().values(), key=lambda method: _(method.title))
    return [
        (_("Structures"), [each for each in methods if each.countermeasure]),
        (_("Loads and analyses"), [each for each in methods if not each.countermeasure]),
    ]


def method_list(request: HttpRequest) -> HttpResponse:
    return render(request, "design/method_list.html", {"catalogue": _catalogue()})


def site_design(request: HttpRequest, code: str) -> HttpResponse:
    from design.methods.suggestions import SiteSizes

    site, fields = find_site(request, code), describe(SiteSizes)
    is_asked = "foundation" in request.GET
    typed = _texts(request.GET) if is_asked else texts.to_texts(fields, advice.known_sizes(site))
    suggestions, faults = [], {}
    try:
        suggestions = advice.suggestions(site, texts.from_texts(fields, typed))
    except InputError as error:
        faults = refusal(error).message_dict
    except ValidationError as error:
        faults = error.message_dict
    context = {
        "site": site,
        "controls": controls.controls(fields, typed),
        "height_m": typed.get("wall_height_m", ""),
        "suggestions": suggestions,
        "faults": [(texts.label_of(fields, path), causes[0]) for path, causes in faults.items()],
        "catalogue": _catalogue(),
    }
    return render(request, "design/site_design.html", context)


def _texts(sent: Any) -> texts.Texts:
    return {name: str(text).replace("\0", "") for name, text in sent.items()}


def method_page(request: HttpRequest, slug: str, code: str | None = None) -> HttpResponse:
    """A POST carries the whole form, and `do` names the button that was pressed."""
    person, method = person_of(request), all_methods().get(slug)
    site = find_site(request, code) if code else None
    if method is None:
        raise Http404
    office = site.office if site else Office.objects.visible_to(person).first()
    initial: dict[str, Any] = {"name": _(method.title)}
    if request.method != "POST":
        bench = Bench.on_example(method, office, site)
        initial |= _start(request, bench)
    else:
        bench = Bench(method, office, site, _texts(request.POST))
        if request.POST.get("do") == "preview":
            return _preview(request, bench)
        bench.press(request.POST.get("do", ""), request.FILES.dict())  # type: ignore[arg-type]
    result = bench.calculate()
    is_saving = request.POST.get("do") == "save"
    initial |= {
        k.removeprefix("save-"): v for k, v in request.POST.items() if k.startswith("save-")
    }
    form = SaveCalculationForm(
        site,
        has_quantities=bool(method.measure),
        initial=initial,
        data=request.POST if is_saving else None,
    )
    if is_saving:
        require_anywhere(person, Role.ENGINEER)
        if result and form.is_valid():
            try:
                return redirect(_save(person, bench, result, form.cleaned_data))
            except (ValidationError, ConflictError) as error:
                add_refusal(form, error)
    context = _outcome(bench, result) | {
        "groups": controls.groups(method.fields, bench.texts),
        "has_length": bool(method.measure),
        "length": bench.texts.get(LENGTH, ""),
        "taken": bench.texts.get(TAKEN, ""),
        "form": form,
        "can_save": person.has_role(Role.ENGINEER, site.office)
        if site
        else bool(person.office_ids(Role.ENGINEER)),
        "is_example": request.method != "POST" and "is_copy" not in initial,
    }
    return render(request, "design/method.html", context)


def _start(request: HttpRequest, bench: Bench) -> dict[str, Any]:
    """Apply what the address says to begin from, and return what it says about saving."""
    site, asked = bench.site, request.GET
    if site is None:
        return {}
    initial: dict[str, Any] = {"plan": asked["plan"]} if asked.get("plan") else {}
    with suppress(ValidationError):
        bench.set_height(read_number(asked.get("height_m", "")))
    if asked.get("take"):
        bench.take(asked["take"])
    with suppress(ValidationError, Calculation.DoesNotExist):
        earlier = site.calculations.get(uuid=asked.get("copy", ""), method=bench.method.slug)
        bench.start_from(earlier.result)
        bench.texts[TAKEN] = " ".join(origin.key for origin in bench.origins)
        initial |= {"name": earlier.name, "is_copy": True}
        if use := earlier.uses.filter(plan__in=site.plans.drafts()).last():
            uses = {str(each.pk): each for each in earlier.uses.all()}
            use = uses.get(asked.get("plan", ""), use)
            initial |= {"plan": str(use.pk), "from_m": use.from_m}
    return initial


def _outcome(bench: Bench, result: Result | None) -> dict[str, Any]:
    context = {"bench": bench, "method": bench.method, "site": bench.site, "office": bench.office}
    if result is None:
        return context
    return context | {
        "result": result,
        "shown": Shown(result),
        "cost": costing.Cost.of(result, bench.book),
        "alternatives": costing.alternatives(result, bench.book),
    }


def _preview(request: HttpRequest, bench: Bench) -> JsonResponse:
    """For bench.js: the outcome alone, and the texts that a drag has changed."""
    moves = request.POST.get("bench-moves")
    changed = bench.drag(moves) if moves else {}
    result = None if bench.faults else bench.calculate()
    context = _outcome(bench, result)
    return JsonResponse(
        {
            "status": render_to_string("design/bench_status.html", context, request),
            "outcome": result and render_to_string("design/outcome.html", context, request),
            "texts": changed,
        }
    )


@transaction.atomic
def _save(
    person: Person, bench: Bench, result: Result, asked: dict[str, Any]
) -> Plan | Calculation:
    site = bench.site or Site.objects.visible_to(person).named(asked["site"]).first()
    if site is None:
        raise ValidationError({"site": _("There is no site “%(code)s”.") % {"code": asked["site"]}})
    saved = services.save_calculation(person, site, result, asked["name"], bench.taken_origins)
    target = asked.get("plan")
    if not target or not saved.has_quantities:
        return saved
    if target == "new":
        plan = plans.save_plan(person, Plan(site=site, title=saved.name))
    elif target.isdecimal():
        replaced = PlanDesign.objects.get(pk=target, plan__site=site)
        plan = replaced.plan
        plans.remove_design(person, replaced)
    else:
        plan = site.plans.get(uuid=target)
    plans.add_design(person, plan, saved, asked["from_m"])
    return plan
