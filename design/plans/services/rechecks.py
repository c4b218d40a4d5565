"""Running the designs of signed plans again, to find those that would now fail.

A job does it whenever a method, the office's kh or the site's slope analyses have changed.
"""

from copy import copy
from dataclasses import replace

from django.db.models import Count, Exists, Max, OuterRef, Q, Subquery
from django.utils.translation import gettext as _

from common import jobs
from common.digests import digest_of
from common.jobs.models import Job
from common.jobs.periodic import AsOf
from common.locks import office_lock
from design.calculations.models import Verdict
from design.calculations.rerunning import start_from
from design.methods import InputError, all_methods, calculate
from design.models import Calculation, DesignSettings, Plan, Recheck
from design.plans.models import Finding, Status
from design.plans.review import SLOPE, Review
from inspections.notices.services import NoticeText, notify, staff
from inventory.choices import Role


def _due() -> dict[int, str]:
    """Find the signed plans to check, each with a digest of what the check rests on."""
    has_calculations = Exists(Calculation.objects.filter(site=OuterRef("site")))
    signed = Plan.objects.exclude(status=Status.DRAFT).order_by()
    slopes = Q(site__calculations__method=SLOPE)
    settings = DesignSettings.objects.filter(office=OuterRef("site__road__office"))
    rows = (
        signed.filter(has_calculations | Q(recheck__isnull=False))
        .values_list("pk", "recheck__basis", "status")
        .annotate(
            last=Max("site__calculations", filter=slopes),
            count=Count("site__calculations", filter=slopes),
            kh=Subquery(settings.values("seismic_kh")),
        )
    )
    due = {}
    for pk, checked, *facts in rows:
        versions = [method.version for method in all_methods().values()]
        basis = digest_of([versions, facts])
        if basis != checked:
            due[pk] = basis
    return due


def start_if_due(as_of: AsOf) -> None:
    if _due():
        jobs.enqueue_once(RECHECK, "Check the approved plans again")


def _recheck_due(job: Job) -> None:
    for pk, basis in _due().items():
        if plan := Plan.objects.with_site().filter(pk=pk).first():
            _record(plan, basis, new_failures(plan))


def new_failures(plan: Plan) -> list[Finding]:
    """Judge a plan by the present methods, and keep the failures that its signers did not see."""
    review = Review.of(plan)
    renewed, failures = {}, []
    for calculation in [*review.placed, *review.analyses]:
        try:
            renewed[calculation.pk] = _run_now(calculation)
        except InputError as error:
            failures.append(
                Finding(
                    calculation=calculation.uuid,
                    name=calculation.name,
                    is_design=calculation in review.placed,
                    verdict=Verdict.FAILS.value,
                    remarks=[problem.message for problem in error.problems],
                )
            )
    for design in review.designs:
        design.calculation = renewed.get(design.calculation_id, design.calculation)
    now = replace(review, calculations=[renewed.get(e.pk, e) for e in review.calculations])
    signed = plan.signed.findings or []
    known = {each.calculation for each in signed if each.verdict == Verdict.FAILS}
    known |= {each.calculation for each in failures}
    return failures + [
        each.model_copy(update={"gaps": [], "warnings": [], "out_of_date": None})
        for each in now.in_full()
        if each.verdict == Verdict.FAILS and each.calculation not in known
    ]


def _run_now(calculation: Calculation) -> Calculation:
    """Give an unsaved copy of a calculation the result that its inputs have today."""
    start = start_from(calculation)
    is_current = calculation.version == all_methods()[calculation.method].version
    if is_current and start.inputs == calculation.result.inputs and not calculation.before_verdicts:
        return calculation
    renewed = copy(calculation)
    renewed.result = calculate(calculation.method, start.inputs, length_m=start.length_m)
    renewed.verdict = renewed.result.verdict
    return renewed


def _record(plan: Plan, basis: str, failures: list[Finding]) -> None:
    def say() -> NoticeText:
        title = _("%(site)s: the approved plan “%(title)s” would now fail")
        names = "; ".join(each.name for each in failures)
        return NoticeText(title % {"site": plan.site.label, "title": plan}, names)

    data = [each.model_dump(mode="json") for each in failures]
    with office_lock(plan.office):
        if not Plan.objects.filter(pk=plan.pk, status=plan.status).exists():
            return  # It was sent back or approved meanwhile, and the next sweep will tell.
        values = {"basis": basis, "has_failures": bool(data), "failure_data": data}
        Recheck.objects.update_or_create(plan=plan, defaults=values)
        if failures and plan.is_current:
            managers, link = staff(plan.office, Role.MANAGER), plan.get_absolute_url()
            notify(plan.office, managers, f"plan-fails:{plan.uuid}", say, link=link)


RECHECK = jobs.Kind("recheck-plans", _recheck_due)
