"""What checked visits found wrong, and whether anything is being done about it."""

from datetime import time
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from design.models import Plan
from design.plans.models import Status as PlanStatus
from inspections.models import Inspection, Rating
from inspections.visits.checklists import checklist_for
from inspections.visits.choices import Adequacy, Answer, Status
from inventory.models import Office, Person
from maintenance.models import MaintenanceRules, WorkItem, WorkOrder
from maintenance.works import repairs
from maintenance.works.choices import FINISHED, OPEN
from maintenance.works.models.dams import DAM_KINDS


def _in_force(visit: str) -> Q:
    return Q(**{f"{visit}status": Status.CHECKED, f"{visit}is_superseded": False})


def _latest(rows: QuerySet[Any], visit: str, *same: str) -> QuerySet[Any]:
    """Keep the `rows` that no later one replaces. `visit` is the path from a row to its visit."""
    rows = rows.filter(_in_force(visit)).alias(clock=Coalesce(f"{visit}time", Value(time.min)))
    day, pk = f"{visit}date", f"{visit}pk"
    later_that_day = Q(clock__gt=Coalesce(OuterRef(f"{visit}time"), Value(time.min))) | Q(
        clock=Coalesce(OuterRef(f"{visit}time"), Value(time.min)), **{f"{pk}__gt": OuterRef(pk)}
    )
    is_later = Q(**{f"{day}__gt": OuterRef(day)}) | (Q(**{day: OuterRef(day)}) & later_that_day)
    rivals = rows.filter(is_later, **{field: OuterRef(field) for field in same})
    return rows.filter(~Exists(rivals))


def _answers(order: str, visit: str) -> Q:
    """Match the orders that answer a visit: those that are open, or were finished after it."""
    day, sent = OuterRef(f"{visit}date"), OuterRef(f"{visit}submitted_at")
    is_after = Q(**{f"{order}done_on__gt": day}) | Q(
        **{f"{order}done_on": day, f"{order}done_at__gt": sent}
    )
    return Q(**{f"{order}status__in": OPEN}) | (Q(**{f"{order}status__in": FINISHED}) & is_after)


def _only_full() -> QuerySet[Rating]:
    """Select the ratings of dams whose deposit is the one defect that calls for repair."""
    others = {key for kind in DAM_KINDS for key in checklist_for(kind).questions} - {"deposit"}
    serious = [Answer.MODERATE.value, Answer.SEVERE.value]
    same, only = Rating.objects.filter(pk=OuterRef("pk")), Q(pk=None)
    for answers in (serious, [*serious, Answer.MINOR.value]):  # As `repairs.worst_defects`.
        found = Q(*((f"answers__{key}__in", answers) for key in sorted(others)), _connector=Q.OR)
        only |= Q(~Exists(same.filter(found)), answers__deposit__in=answers)
    return Rating.objects.filter(only)


def with_no_order(ratings: QuerySet[Rating]) -> QuerySet[Rating]:
    """Keep the ratings that no order answers. Emptying a dam mends none of its other defects."""
    same_part = {"site": OuterRef("inspection__site"), "part": OuterRef("part")}
    items = WorkItem.objects.filter(_answers("order__", "inspection__"), **same_part)
    emptying = Q(repair=repairs.REMOVE_DEPOSIT)
    is_emptied = Exists(items.filter(emptying)) & Exists(_only_full().filter(pk=OuterRef("pk")))
    return ratings.filter(~Exists(items.exclude(emptying)), ~is_emptied)


def _with_no_plan(rows: QuerySet[Any], visit: str) -> QuerySet[Any]:
    """Keep the rows whose site has no plan. A draft hides nothing: it may never be approved."""
    site = OuterRef(f"{visit}site")
    plans = Plan.objects.filter(site=site)
    plan_orders = WorkOrder.objects.filter(_answers("", visit), site=site, plan__isnull=False)
    rows = rows.filter(~Exists(plans.filter(is_current=True)), ~Exists(plan_orders))
    drafts = Exists(plans.exclude(status=PlanStatus.APPROVED))
    active: QuerySet[Any] = rows.annotate(has_draft_plan=drafts)
    return active.filter(**{f"{visit}site__retired_on": None})


def open_findings(person: Person | None) -> QuerySet[Rating]:
    """List standing parts whose latest checked rating calls for repair, with no order or plan."""
    is_bad = Q(pk=None)
    for office in Office.objects.visible_to(person):
        least = MaintenanceRules.of(office).finding_condition
        is_bad |= Q(inspection__site__road__office=office, condition__gte=least)
    rated = Rating.objects.exclude(condition=None)
    latest = _latest(rated, "inspection__", "inspection__site", "part")
    standing = latest.filter(is_bad, countermeasure__removed_on=None)
    site = "inspection__site__"
    return (
        _with_no_plan(with_no_order(standing), "inspection__")
        .select_related(f"{site}road__office")
        .defer(f"{site}road__centre_line", "inspection__signed")
        .defer("inspection__plan_sketch", "inspection__section_sketch")
        .order_by(f"{site}road__code", f"{site}from_m", f"{site}s_no", "pk")
    )


def wanting_works(person: Person | None) -> QuerySet[Inspection]:
    """List visits that found the works inadequate or absent, at sites that have no plan."""
    latest: Any = _latest(Inspection.objects.exclude(adequacy=""), "", "site")
    wanting = latest.visible_to(person).exclude(adequacy=Adequacy.ADEQUATE).with_site()
    return _with_no_plan(wanting, "").order_by("site__road__code", "site__from_m", "site__s_no")


class Defect(NamedTuple):
    question: str
    answer: str
    repairs: list[repairs.Repair]


def defects_of(rating: Rating, *, worst_only: bool = False) -> list[Defect]:
    questions = checklist_for(rating.kind).questions
    find = repairs.worst_defects if worst_only else repairs.defects
    return [
        Defect(
            _(questions[key]),
            str(Answer(rating.answers[key]).label),
            repairs.repairs_for(rating.kind, key),
        )
        for key in find(rating.kind, rating.answers)
    ]


class Finding(NamedTuple):
    rating: Rating
    defects: list[Defect]
    repairs: list[repairs.Repair]

    @classmethod
    def of(cls, rating: Rating) -> "Finding":
        suggested = repairs.suggest(rating.kind, rating.answers)
        return cls(rating, defects_of(rating, worst_only=True), suggested)
