"""The page on which a method is run, and its result saved to a site and a plan."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from common.pages.views import form_page
from design.calculations.form import controls
from design.calculations.form.lists import read_number
from design.calculations.form.method_form import LENGTH, TAKEN, MethodForm
from design.calculations.services import save_calculation
from design.calculations.views.methods import outcome_context, preview, typed_texts
from design.methods import Result, all_methods
from design.models import Calculation, Plan
from design.plans.forms import SaveDesignForm
from design.plans.services.designs import place_design
from inventory.access import person_of, require_anywhere
from inventory.choices import Role
from inventory.models import Office, Person, Site
from inventory.sites.finding import find_site


def method_page(request: HttpRequest, slug: str, code: str | None = None) -> HttpResponse:
    """Run a method. A POST carries the whole form, and `do` names the button that was pressed."""
    person, method = person_of(request), all_methods().get(slug)
    site = find_site(request, code) if code else None
    if method is None:
        raise Http404
    office = site.office if site else Office.objects.visible_to(person).first()
    initial: dict[str, Any] = {"name": _(method.title)}
    button = request.POST.get("do", "")
    if request.method != "POST":
        inputs = MethodForm.on_example(method, office, site)
        initial |= _start(request, inputs)
    else:
        inputs = MethodForm(method, office, site, typed_texts(request.POST))
        if button == "preview":
            return preview(request, inputs)
        if button == "save":
            require_anywhere(person, Role.ENGINEER)
        inputs.press(button, request.FILES.dict())  # type: ignore[arg-type]
    result: Any = inputs.calculate()
    initial |= {
        k.removeprefix("save-"): v for k, v in request.POST.items() if k.startswith("save-")
    }
    data = request.POST if button == "save" and result else None
    return form_page(
        request,
        SaveDesignForm(site, has_quantities=bool(method.measure), initial=initial, data=data),
        lambda form: _save(person, inputs, result, form.cleaned_data),
        template="design/method.html",
        groups=controls.groups(method.fields, inputs.texts),
        has_length=bool(method.measure),
        length=inputs.texts.get(LENGTH, ""),
        taken=inputs.texts.get(TAKEN, ""),
        can_save=person.has_role(Role.ENGINEER, site.office)
        if site
        else bool(person.office_ids(Role.ENGINEER)),
        is_example=request.method != "POST" and "is_copy" not in initial,
        **outcome_context(inputs, result),
    )


def _start(request: HttpRequest, inputs: MethodForm) -> dict[str, Any]:
    """Apply what the address says to begin from, and return what it says about saving."""
    site, asked = inputs.site, request.GET
    if site is None:
        return {}
    initial: dict[str, Any] = {"plan": asked["plan"]} if asked.get("plan") else {}
    with suppress(ValidationError):
        inputs.set_height(read_number(asked.get("height_m", "")))
    if asked.get("take"):
        inputs.take(asked["take"])
    with suppress(ValidationError, Calculation.DoesNotExist):
        earlier = site.calculations.get(uuid=asked.get("copy", ""), method=inputs.method.slug)
        inputs.start_from(earlier.result)
        inputs.texts[TAKEN] = " ".join(origin.key for origin in inputs.origins)
        initial |= {"name": earlier.name, "is_copy": True}
        if use := earlier.uses.filter(plan__in=site.plans.drafts()).last():
            uses = {str(each.pk): each for each in earlier.uses.all()}
            use = uses.get(asked.get("plan", ""), use)
            initial |= {"plan": str(use.pk), "from_m": use.from_m}
    return initial


@transaction.atomic
def _save(
    person: Person, inputs: MethodForm, result: Result, asked: dict[str, Any]
) -> Plan | Calculation:
    site = inputs.site or Site.objects.visible_to(person).named(asked["site"]).first()
    if site is None:
        raise ValidationError({"site": _("There is no site “%(code)s”.") % {"code": asked["site"]}})
    saved = save_calculation(person, site, result, asked["name"], inputs.taken_origins)
    if not (asked.get("plan") and saved.has_quantities):
        return saved
    return place_design(person, saved, asked["plan"], asked["from_m"])
