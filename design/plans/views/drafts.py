"""Drafting a plan."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.forms import read_upload
from common.pages.views import act, delete_page, form_page, posted
from design.models import Plan, PlanDesign, PlanLine, PlanPicture
from design.plans.effects import WORKS
from design.plans.forms import (
    DesignForm,
    EffectForm,
    LineForm,
    PictureForm,
    PlanForm,
    RepricingForm,
    SketchForm,
)
from design.plans.services import designs, plans
from design.plans.views.plans import find_plan
from design.rates.views import asked_year, book_years
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.sites.finding import find_site


def _draft(request: HttpRequest, uuid: UUID) -> Plan:
    return find_plan(request, uuid, Role.ENGINEER)


def _plan_form(request: HttpRequest, form: Any, reason: str = "", **context: Any) -> HttpResponse:
    plan = form.instance
    return form_page(
        request,
        form,
        lambda form: plans.save_plan(person_of(request), plan, form.changes, reason),
        cancel=plan.get_absolute_url(),
        **context,
    )


def add_plan(request: HttpRequest, code: str) -> HttpResponse:
    """Start a plan, with the saved design that `?calculation=` names."""
    site, person = find_site(request, code, Role.ENGINEER), person_of(request)
    first = None
    with suppress(ValidationError):
        first = site.calculations.filter(uuid=request.GET.get("calculation", "")).first()

    @transaction.atomic
    def save(form: PlanForm) -> Plan:
        plan = plans.save_plan(person, form.instance, form.changes)
        return designs.add_design(person, plan, first).plan if first else plan

    return form_page(
        request,
        PlanForm(instance=Plan(site=site, title=first.name if first else ""), **posted(request)),
        save,
        title=_("New plan for %(site)s") % {"site": site},
        cancel=site.get_absolute_url(),
    )


def edit_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    form = PlanForm(instance=_draft(request, uuid), **posted(request))
    return _plan_form(request, form, title=_("Edit the plan"))


def plan_effect(request: HttpRequest, uuid: UUID) -> HttpResponse:
    """Ask what the works achieve, opening on the suggestion that `?works=` names."""
    works = next((each for each in WORKS if each.key == request.GET.get("works")), None)
    form = EffectForm(works, instance=_draft(request, uuid), **posted(request))
    template, title = "design/effect_form.html", _("What the works achieve")
    return _plan_form(request, form, template=template, title=title, intro=form.basis, kinds=WORKS)


def sketch_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    form = SketchForm(instance=_draft(request, uuid), **posted(request))
    template, title = "design/sketch_plan.html", _("Draw the layouts")
    return _plan_form(request, form, _("Layouts drawn"), template=template, title=title)


def delete_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = _draft(request, uuid)
    return delete_page(
        request,
        plan,
        plans.delete_plan,
        plan.site,
        title=_("Delete the plan “%(name)s”?") % {"name": plan},
        intro=_("Its saved calculations stay with the site."),
    )


@require_POST
def copy_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = _draft(request, uuid)
    return act(request, lambda: plans.copy_plan(person_of(request), plan), back=plan)


def _line_form(request: HttpRequest, line: PlanLine, title: str) -> HttpResponse:
    back = f"{line.plan.get_absolute_url()}#estimate"

    def save(form: LineForm) -> str:
        plans.save_line(person_of(request), line, form.changes)
        return back

    form = LineForm(instance=line, **posted(request))
    return form_page(
        request, form, save, template="design/line_form.html", title=title, cancel=back
    )


def add_line(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return _line_form(request, PlanLine(plan=_draft(request, uuid)), _("Add a line"))


def edit_line(request: HttpRequest, pk: int) -> HttpResponse:
    return _line_form(
        request, find(request, PlanLine.objects, Role.ENGINEER, pk=pk), _("Edit a line")
    )


@require_POST
def delete_line(request: HttpRequest, pk: int) -> HttpResponse:
    line, person = find(request, PlanLine.objects, Role.ENGINEER, pk=pk), person_of(request)
    done = _("The line was removed.")
    return act(request, lambda: plans.delete_line(person, line), done=done, back=line.plan)


def add_design(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = _draft(request, uuid)
    initial = {"calculation": request.GET.get("calculation")}
    return form_page(
        request,
        DesignForm(plan.site, initial=initial, **posted(request)),
        lambda form: designs.add_design(person_of(request), plan, **form.cleaned_data).plan,
        title=_("Add a design to “%(title)s”") % {"title": plan},
        intro=_("Its quantities are priced from the rate book, and its section goes on sheet 3."),
        button=_("Add"),
        cancel=plan.get_absolute_url(),
    )


@require_POST
def remove_design(request: HttpRequest, pk: int) -> HttpResponse:
    design, person = find(request, PlanDesign.objects, Role.ENGINEER, pk=pk), person_of(request)
    done = _("The design and its lines were removed. The calculation stays with the site.")
    return act(request, lambda: designs.remove_design(person, design), done=done, back=design.plan)


def add_picture(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = _draft(request, uuid)

    def save(form: PictureForm) -> Plan:
        layout, file = form.cleaned_data["layout"], form.cleaned_data["file"]
        plans.pictures.store(
            person_of(request), read_upload(file), file.name, plan=plan, layout=layout
        )
        return plan

    form = PictureForm(initial={"layout": request.GET.get("layout")}, **posted(request))
    back = plan.get_absolute_url()
    return form_page(request, form, save, title=_("Add a picture of a layout"), cancel=back)


@require_POST
def delete_picture(request: HttpRequest, pk: int) -> HttpResponse:
    picture, person = find(request, PlanPicture.objects, Role.ENGINEER, pk=pk), person_of(request)
    done, plan = _("The picture was removed."), picture.plan
    return act(request, lambda: plans.pictures.remove(person, picture), done=done, back=plan)


def reprice_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = _draft(request, uuid)
    year = asked_year(request, plan.office, "fiscal_year", plan.fiscal_year)

    def save(form: RepricingForm) -> Plan:
        plans.reprice(person_of(request), plan, form.cleaned_data["fiscal_year"])
        return plan

    years = book_years(plan.office, year)
    return form_page(
        request,
        RepricingForm(plan, years, initial={"fiscal_year": year}, **posted(request)),
        save,
        template="design/reprice_plan.html",
        plan=plan,
        repricing=plans.preview_repricing(plan, year),
    )
