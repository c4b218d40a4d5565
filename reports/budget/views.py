"""Pages of programmes, and of the rules about plans."""

from decimal import Decimal
from itertools import zip_longest
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from common.errors import describe
from common.jobs.models import Job
from common.money import money_text, plain_number, round_money
from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, delete_page, form_page, page_of, posted
from design.models import Plan
from design.rates.models import this_fiscal_year
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.loading.kinds import Scope
from inventory.models import Office, Road
from reports import register
from reports.budget import allocating, services
from reports.budget.forms import RuleForm, fiscal_year_choices
from reports.budget.options import ProgrammeOptions, terms_of
from reports.budget.outcome import MOST_YEARS, ZERO, Terms
from reports.budget.report import PROGRAMME, Worked, overruns, report_of, years_text
from reports.models import PlanRule, Programme
from reports.rendering.options import office_of
from reports.rendering.page import report_context, with_office

SHOWN_YEARS = 3
OTHER_BUDGETS = (Decimal("0.5"), Decimal("0.75"), Decimal("1.25"))
LIST_COLUMNS: Columns = {
    "name": "name",
    "status": "status",
    "road": "road.code",
    "first_year": "first_year",
    "years": lambda each: len(each.summary.years),
    "budget": lambda each: sum(each.summary.terms.budgets),
    "plans": "summary.chosen.plans",
    "benefit": "summary.chosen.benefit",
    "as_of": "summary.as_of",
}


def _query_of(office: Office, road: Road | None, terms: Terms, factor: Decimal = Decimal(1)) -> str:
    """Return the address's options that work these terms out anew."""
    query = QueryDict(mutable=True)
    query.update({"office": office.name, "road": road.code if road else ""})
    query["fiscal_year"] = str(terms.first_year)
    query.setlist("budget", [plain_number(round_money(each * factor)) for each in terms.budgets])
    query.setlist("commitment", [plain_number(each) for each in terms.commitments])
    for name, value in [
        ("reserve", terms.reserve_percent or None),
        ("escalation", terms.escalation_percent or None),
        ("routine_budget", terms.routine_budget),
    ]:
        query[name] = "" if value is None else plain_number(value)
    return query.urlencode()


def _other_budgets(office: Office, road: Road | None, terms: Terms) -> list[tuple[str, str]]:
    return [
        (f"{plain_number(100 * factor)}%", _query_of(office, road, terms, factor))
        for factor in OTHER_BUDGETS
    ]


def _budget_form(office: Office, query: QueryDict) -> dict[str, Any]:
    """Give the budget form its context.

    It is sent by GET, so that a trial has an address and changes nothing.
    """
    given = [query.getlist(name)[:MOST_YEARS] for name in ("budget", "commitment")]
    years: list[Any] = list(zip_longest(range(1, MOST_YEARS + 1), *given, fillvalue=""))
    shown = max([SHOWN_YEARS, *(int(number) for number, *texts in years if any(texts))])
    options = ProgrammeOptions(query)
    options.is_valid()
    first = options.cleaned_data.get("fiscal_year") or this_fiscal_year(office)
    return {
        "office": office,
        "query": query,
        "years": years[:shown],
        "more_years": years[shown:],
        "first_year": first,
        "first_years": fiscal_year_choices(office, first),
        "roads": office.roads.defer("centre_line"),
    }


def programme_page(request: HttpRequest) -> HttpResponse:
    """Show the budget form and the saved programmes, or what the budget in the address buys."""
    person, query, kind = person_of(request), with_office(request), PROGRAMME
    context: dict[str, Any] = {"kind": kind, "offices": Office.objects.visible_to(person)}
    try:
        office = office_of(Scope(person, query.get("office", ""), {"road": query.get("road")}))
        context |= _budget_form(office, query)
        if any(each.strip() for each in query.getlist("budget")):
            context |= report_context(request, kind.report(person, query), query)
            options = ProgrammeOptions(query)
            options.is_valid()
            road = office.roads.filter(code__iexact=query.get("road", "")).first()
            terms = terms_of(office, options.cleaned_data)
            context["other_budgets"] = _other_budgets(office, road, terms)
            return render(request, "reports/programme_trial.html", context)
        if "budget" in query:
            raise ValidationError(_("Give a budget for at least one year."))
    except ValidationError as error:
        labels = {name: str(field.label) for name, field in ProgrammeOptions.base_fields.items()}
        context["refusal"] = describe(error, labels)
    if "office" in context:
        saved = office.programmes.in_brief().order_by("status", "-pk")
        if wants_export(request):
            return export_list(request, "programmes", saved, LIST_COLUMNS)
        page = page_of(request, saved)
        need = register.with_plan(register.active_sites(office)).aggregate(
            count=Count("plan"), total=Sum("paisa")
        )
        context |= {
            "page": page,
            "saved": [
                (each, years_text(each.first_year, each.last_year, office), _budget(each))
                for each in page
            ],
            "plan_count": need["count"],
            "plan_total": register.from_paisa(int(need["total"] or 0)),
        }
    return render(request, "reports/programme_start.html", context)


def _budget(programme: Programme) -> Decimal:
    return sum(programme.summary.terms.budgets, ZERO)


@require_POST
def save_programme(request: HttpRequest) -> HttpResponse:
    query = with_office(request)
    back = f"{reverse('programme')}?{query.urlencode()}"
    query["name"] = request.POST.get("name", "")
    return act(request, lambda: services.save_or_queue(person_of(request), query), back=back)


def saved_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    programme = find(request, Programme.objects, uuid=uuid)
    office, road, terms = programme.office, programme.road, programme.summary.terms
    query = QueryDict(mutable=True)
    query.update({"office": office.name, "saved": str(uuid)})
    context = report_context(request, report_of(Worked.of(programme)), query) | {
        "kind": PROGRAMME,
        "programme": programme,
        "is_out_of_date": programme.is_scenario and services.is_out_of_date(programme),
        "lacking_orders": len(services.lacking_orders(programme)),
        "own_budget": _query_of(office, road, terms),
        "other_budgets": _other_budgets(office, road, terms),
    }
    return render(request, "reports/programme_saved.html", context)


def _make_orders(request: HttpRequest, programme: Programme) -> Programme | Job:
    made = services.order_or_queue(person_of(request), programme)
    if isinstance(made, Job):
        return made
    message = ngettext(
        "%(count)d work order is proposed for this fiscal year.",
        "%(count)d work orders are proposed for this fiscal year.",
        len(made),
    )
    messages.success(request, message % {"count": len(made)})
    return programme


def _approval_warnings(programme: Programme) -> list[str]:
    warnings = overruns(programme.summary, programme.office)
    try:
        replaced = allocating.replaced_by(programme)
    except ValidationError as error:
        return error.messages
    replaces = _("It replaces “%(name)s”, whose work orders stand until someone cancels them.")
    warnings += [replaces % {"name": each} for each in replaced]
    if count := allocating.sites_dropped_by(programme):
        dropped = ngettext(
            "%(count)d site that has money now will lose it.",
            "%(count)d sites that have money now will lose it.",
            count,
        )
        warnings.append(dropped % {"count": count})
    return warnings


def approve_programme(request: HttpRequest, uuid: UUID) -> HttpResponse:
    programme = find(request, Programme.objects, Role.MANAGER, uuid=uuid)
    regional, chosen = programme.office.regional, programme.summary.chosen

    def save(form: forms.Form) -> Programme | Job:
        services.approve(person_of(request), programme)
        return _make_orders(request, programme)

    intro = _(
        "Plans funded: %(count)d, for %(cost)s. Once approved it never changes, and it replaces "
        "any programme that starts in %(years)s. Work orders are proposed for the present fiscal "
        "year only."
    )
    years = years_text(programme.first_year, programme.last_year, programme.office)
    facts = {"count": chosen.plans, "cost": money_text(sum(chosen.spent, ZERO), regional)}
    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        record=programme,
        title=_("Approve “%(name)s”?") % {"name": programme},
        intro=intro % (facts | {"years": years}),
        template="reports/programme_approval.html",
        warnings=_approval_warnings(programme),
        button=_("Approve"),
        cancel=programme.get_absolute_url(),
    )


@require_POST
def order_programme(request: HttpRequest, uuid: UUID) -> HttpResponse:
    programme = find(request, Programme.objects, Role.ENGINEER, uuid=uuid)
    return act(request, lambda: _make_orders(request, programme), back=programme)


@require_POST
def rework_programme(request: HttpRequest, uuid: UUID) -> HttpResponse:
    programme = find(request, Programme.objects, uuid=uuid)
    return act(
        request,
        lambda: services.work_out_again(person_of(request), programme),
        done=_("It is worked out again, from the register as it stands."),
        back=programme,
    )


def delete_programme(request: HttpRequest, uuid: UUID) -> HttpResponse:
    programme = find(request, Programme.objects, Role.ENGINEER, uuid=uuid)
    return delete_page(request, programme, services.delete_scenario, "programme")


def plan_rule(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = find(request, Plan.objects.with_site(), Role.MANAGER, uuid=uuid)
    form = RuleForm(instance=PlanRule.of(plan), **posted(request))
    if offered := request.GET.get("shares"):  # By a programme.
        form.initial["shares"] = offered
    return form_page(
        request,
        form,
        lambda form: services.save_rule(person_of(request), plan, form.changes).plan,
        title=_("%(site)s in the programme") % {"site": plan.site},
        intro=_("This holds for programmes that are worked out from now on."),
        cancel=plan.get_absolute_url(),
    )
