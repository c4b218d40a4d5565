"""One PDF for a plan's sanction: the site, its record, the designs and the estimate."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common import jobs
from common.jobs.models import Job
from common.pdf import Document, Section
from design.calculations.report import calculation_report
from design.models import Calculation, CostSettings, Plan, Sanction
from design.plans.abstract import abstract_of
from design.plans.sheets import plan_document
from design.rates.headings import with_defaults
from inspections.visits.sheets import sheets_1_and_2, visit_to_print
from inventory.models import Person
from maintenance.timeline.entries import timeline_of

MOST_EVENTS = 40
RECORD = ("incident", "visit", "works")


def _calculations(context: dict[str, Any]) -> list[Calculation]:
    """List a plan's designs, and the slope analysis that it was judged by."""
    found = {each.calculation.uuid: each.calculation for each in context["designs"]}
    judged = [each.calculation for each in context["findings"] or []]
    others = Calculation.objects.filter(uuid__in=judged).exclude(uuid__in=found)
    return [*others, *found.values()]


def sanction_document(plan: Plan) -> Document:
    site, (sheet_3,) = plan.site, plan_document(plan).sections
    headings = with_defaults(CostSettings.of(plan.office).headings)
    items = abstract_of(sheet_3.context["lines"])
    events = [row for row in timeline_of(site) if row[0].key in RECORD]
    context = sheet_3.context | {
        "headings": headings,
        "items": items,
        "regional": plan.signed.heading.regional,
        "sanction": Sanction.of(plan),
        "events": events[:MOST_EVENTS],
        "earlier": len(events[MOST_EVENTS:]),
    }

    def own(name: str) -> Section:
        return Section(f"reports/sanction/{name}.html", context)

    sheet_1, *sheet_2 = sheets_1_and_2(site, visit_to_print(site))
    parts = [(_("The site"), sheet_1), *((_("Its condition and photos"), each) for each in sheet_2)]
    parts += [(_("Its record"), own("record")), (_("The plan and its drawings"), sheet_3)]
    parts += [
        (f"{_('Design calculation')}: {each}", calculation_report(each).sections[0])
        for each in _calculations(context)
    ]
    parts.append((headings["quantities"], own("quantities")))
    if any(item.analysis for item in items):
        parts.append((headings["analyses"], own("analyses")))
    parts.append((f"{headings['abstract']}; {_('signatures')}", own("abstract")))
    cover = Section("reports/sanction/cover.html", context | {"parts": [p[0] for p in parts]})
    sections = [cover, *(section for _title, section in parts)]
    return Document(f"{headings['sanction']}: {plan}", f"{site.code}-sanction", sections)


def _print(job: Job) -> jobs.Result:
    plans = Plan.objects.visible_to(job.owner).with_site()
    if (plan := plans.filter(uuid=job.arguments["plan"]).first()) is None:
        raise ValidationError(_("The plan was deleted meanwhile."))
    document = sanction_document(plan)
    return jobs.File(f"{document.file_stem}.pdf", document.pdf(), "application/pdf")


SANCTION_JOB = jobs.Kind("sanction", _print)


def start_printing(person: Person, plan: Plan) -> Job:
    title = f"{plan.site.code}: {_('Estimate for sanction')}"
    return jobs.enqueue(SANCTION_JOB, person, title, {"plan": str(plan.uuid)})


def panel(person: Person, plan: Plan) -> dict[str, Any]:
    return {"sanction": Sanction.of(plan)}
