"""What the dashboard counts. Each number comes with the query of its list."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Literal, NamedTuple

from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.db.models.lookups import In
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.money import money_text
from design.models import Plan
from design.plans.models import Status as PlanStatus
from inspections.models import Gauge, Inspection, KeptCopy, Task
from inspections.visits.choices import Status
from inventory.choices import Rank, Role
from inventory.models import Office, Person, Site
from inventory.templatetags.inventory import condition_text
from maintenance.models import Incident, Point, WorkOrder
from maintenance.works.choices import WorkStatus
from reports.budget.funding import Stage, stage_in
from reports.models import RiskSettings
from reports.register import active_sites


@dataclass(frozen=True)
class Reader:
    """A person, and those of their offices that they are looking at."""

    person: Person
    offices: Sequence[Office]

    @cached_property
    def settings(self) -> dict[int, RiskSettings]:
        return {office.pk: RiskSettings.of(office) for office in self.offices}

    def where(self, condition: Callable[[Office], Q], path: str) -> Q:
        """Join one condition for each office.

        For a condition that differs by office, as a date does.
        """
        either = Q(pk=None)
        for office in self.offices:
            either |= Q(**{path: office.pk}) & condition(office)
        return either

    def is_known_in(self, office: Office) -> Q:
        return self.settings[office.pk].is_rank_known()

    @cached_property
    def is_known(self) -> Q:
        return self.where(self.is_known_in, "road__office")

    @cached_property
    def rank_counts(self) -> dict[str, Counter[int]]:
        """By rank and office, in one pass over the sites. The unknown have the rank ""."""
        counts: dict[str, Counter[int]] = defaultdict(Counter)
        for office in self.offices:
            kinds = active_sites(office).order_by().values_list("road", "rank")  # As indexed.
            for _road, rank, total, known in kinds.annotate(
                total=Count("*"), known=Count("rank", filter=self.is_known_in(office))
            ):
                counts[rank][office.pk] += known
                counts[""][office.pk] += total - known
        return counts


class Item(NamedTuple):
    name: str
    address: str
    detail: str
    date: date | None
    office: Office


def _site(site: Site) -> Item:
    detail = f"{site.stations}, {condition_text(site.condition)}"
    return Item(site.label, site.get_absolute_url(), detail, site.rated_on, site.office)


def _visit(visit: Inspection) -> Item:
    said = [condition_text(visit.condition), str(visit.prepared_by or "")]
    said += [visit.return_comment] * (visit.status == Status.RETURNED)
    detail = " · ".join(filter(None, said))
    return Item(visit.site.label, visit.get_absolute_url(), detail, visit.date, visit.office)


def _task(task: Task) -> Item:
    detail = f"{task.site.stations}, {task.get_reason_display()}"
    return Item(task.site.label, task.get_absolute_url(), detail, task.due, task.office)


def _incident(each: Incident) -> Item:
    return Item(
        str(each), each.get_absolute_url(), str(each.road_now.label), each.date, each.office
    )


def _plan(plan: Plan) -> Item:
    detail = f"{plan.title}, {money_text(plan.total, plan.office.regional)}"
    return Item(plan.site.label, plan.get_absolute_url(), detail, plan.planned_on, plan.office)


def _order(order: WorkOrder) -> Item:
    detail = f"{order.road.code} {order.stations}, {order.title}"
    day = order.done_on or order.due
    return Item(order.code, order.get_absolute_url(), detail, day, order.office)


def _point(point: Point) -> Item:
    day = point.latest.date if point.latest else None
    detail = f"{point.name}, {point.get_measure_display()}"
    return Item(point.site.label, point.get_absolute_url(), detail, day, point.office)


def _gauge(gauge: Any) -> Item:
    detail = "" if gauge.latest_date else gettext("Never read")
    return Item(str(gauge), gauge.get_absolute_url(), detail, gauge.latest_date, gauge.office)


class Listing(NamedTuple):
    """How the records of one model are shown."""

    prepare: Callable[[Any], QuerySet[Any]]
    item: Callable[[Any], Item]
    date_heading: StrOrPromise


SITES = Listing(lambda rows: rows.with_road(), _site, _("Last rated"))
_VISITS = Listing(lambda rows: rows.with_site().oldest_first(), _visit, _("Visited"))
_TASKS = Listing(
    lambda rows: rows.with_details().order_by("due", "site__from_m", "pk"), _task, _("Due")
)
INCIDENTS = Listing(lambda rows: rows.with_place(), _incident, _("Date"))
ORDERS = Listing(lambda rows: rows.with_place().order_by("due", "pk"), _order, _("Due"))
_PLANS = Listing(lambda rows: rows.with_site(), _plan, _("Planned on"))


@dataclass(frozen=True)
class Concern:
    key: str
    label: StrOrPromise
    part: Literal["urgent", "yours", "office", "ranks"]
    select: Callable[[Reader], QuerySet[Any]]
    listing: Listing
    role: Role = Role.VIEWER  # It is shown in the offices where the person has this.
    rank: str | None = None  # Of a count of sites by rank.

    def offices(self, reader: Reader) -> list[Office]:
        return [each for each in reader.offices if reader.person.has_role(self.role, each)]

    def rows(self, reader: Reader) -> QuerySet[Any]:
        rows = self.select(reader)
        path = rows.model.office_path
        return rows.filter(**{f"{path}__in": [office.pk for office in self.offices(reader)]})

    def counts(self, reader: Reader) -> dict[int, int]:
        """Count the rows by office."""
        if self.rank is not None:
            return dict(reader.rank_counts[self.rank])
        rows = self.rows(reader).order_by()
        return dict(rows.values_list(rows.model.office_path).annotate(Count("pk")))


def _at_stage(reader: Reader, site: str, office_path: str, *stages: Stage) -> Q:
    wanted = [stage.value for stage in stages]
    return reader.where(lambda office: Q(In(stage_in(office, site), wanted)), office_path)


def _without_plan(reader: Reader) -> QuerySet[Site]:
    """Select the sites of rank A with no plan, and no works ordered or awaiting a visit."""
    has_plan = Exists(Plan.objects.current().filter(site=OuterRef("pk")))
    idle = _at_stage(reader, "pk", Site.office_path, Stage.UNFUNDED, Stage.CLOSED)
    return Site.objects.active().filter(~has_plan, rank=Rank.A).filter(idle)


def _without_money(reader: Reader) -> QuerySet[Plan]:
    plans = Plan.objects.current().filter(site__rank=Rank.A, site__retired_on=None)
    return plans.filter(_at_stage(reader, "site", Plan.office_path, Stage.UNFUNDED))


def _to_verify(reader: Reader) -> QuerySet[WorkOrder]:
    others = ~Q(done_by=reader.person) | Q(office__allows_self_check=True)
    return WorkOrder.objects.filter(others, status=WorkStatus.DONE)


def _to_check(reader: Reader) -> QuerySet[Inspection]:
    others = ~Q(prepared_by=reader.person) | Q(site__road__office__allows_self_check=True)
    return Inspection.objects.waiting().filter(others)


def _to_approve(reader: Reader) -> QuerySet[Plan]:
    """Select priced drafts that no later approval has passed over, and plans that lack a second
    name.
    """
    current = Plan.objects.current().filter(
        site=OuterRef("site"), approved_on__gte=OuterRef("planned_on")
    )
    ready = Q(status=PlanStatus.DRAFT, unpriced_lines=0, total__gt=0) & ~Exists(current)
    second = Q(status=PlanStatus.AWAITING_SECOND) & ~Q(first_approver=reader.person)
    unsigned = Plan.objects.filter(status__in=[PlanStatus.DRAFT, PlanStatus.AWAITING_SECOND])
    return Plan.objects.filter(ready | second, pk__in=unsigned.values("pk"), site__retired_on=None)


def _with_copies(reader: Reader) -> QuerySet[Inspection]:
    return Inspection.objects.filter(
        pk__in=KeptCopy.objects.filter(is_settled=False).values("inspection")
    )


def _late_orders(reader: Reader) -> QuerySet[WorkOrder]:
    late = reader.where(lambda office: Q(due__lt=office.regional.today()), "office")
    return WorkOrder.objects.open().filter(late)


def _of_rank(rank: Rank) -> Concern:
    def select(reader: Reader) -> QuerySet[Site]:
        return Site.objects.active().filter(reader.is_known, rank=rank)

    label = format_lazy("{} {}: {}", _("Rank"), rank.value, rank.label)
    return Concern(f"rank-{rank.lower()}", label, "ranks", select, SITES, rank=rank.value)


_ALL = [
    Concern(
        "closures",
        _("Closed, or down to one lane"),
        "urgent",
        lambda reader: Incident.objects.blocking_now(),
        INCIDENTS,
    ),
    Concern(
        "unchecked-poor",
        _("Found poor or failed, not yet checked"),
        "urgent",
        lambda reader: Inspection.objects.waiting().filter(condition__gte=4),
        _VISITS,
    ),
    Concern(
        "alarms",
        _("Monitoring points past their limit"),
        "urgent",
        lambda reader: Point.objects.in_alarm(),
        Listing(lambda rows: rows.with_site(), _point, _("Last read")),
    ),
    Concern(
        "sent-back",
        _("Your sheets that were sent back"),
        "yours",
        lambda reader: Inspection.objects.with_status(Status.RETURNED).filter(
            prepared_by=reader.person
        ),
        _VISITS,
        Role.INSPECTOR,
    ),
    Concern(
        "now-failing",
        _("Approved plans that would now fail"),
        "yours",
        lambda reader: Plan.objects.current().now_failing().filter(site__retired_on=None),
        _PLANS,
        Role.MANAGER,
    ),
    Concern("to-approve", _("Plans to approve"), "yours", _to_approve, _PLANS, Role.MANAGER),
    Concern(
        "held",
        _("Sheets held for an engineer"),
        "yours",
        lambda reader: Inspection.objects.waiting().filter(is_held=True),
        _VISITS,
        Role.ENGINEER,
    ),
    Concern("to-check", _("Sheets for you to check"), "yours", _to_check, _VISITS, Role.ENGINEER),
    Concern("copies", _("Sheets with two versions"), "yours", _with_copies, _VISITS, Role.ENGINEER),
    Concern(
        "to-verify",
        _("Finished works to verify"),
        "yours",
        _to_verify,
        Listing(lambda rows: rows.with_place(), _order, _("Done on")),
        Role.ENGINEER,
    ),
    Concern(
        "your-tasks",
        _("Visits due: yours, or nobody’s yet"),
        "yours",
        lambda reader: Task.objects.work_of(reader.person),
        _TASKS,
        Role.INSPECTOR,
    ),
    Concern("no-plan", _("Rank A with no plan"), "office", _without_plan, SITES),
    Concern("no-money", _("Rank A with no money"), "office", _without_money, _PLANS),
    Concern(
        "overdue", _("Overdue visits"), "office", lambda reader: Task.objects.overdue(), _TASKS
    ),
    Concern(
        "waiting",
        _("Sheets waiting for a check"),
        "office",
        lambda reader: Inspection.objects.waiting(),
        _VISITS,
    ),
    Concern(
        "late-works",
        _("Overdue work orders"),
        "office",
        _late_orders,
        ORDERS,
    ),
    Concern(
        "silent-gauges",
        _("Silent rain gauges"),
        "office",
        lambda reader: Gauge.objects.filter(office__in=reader.offices).silent(),
        Listing(lambda rows: rows.with_latest().select_related("office"), _gauge, _("Last read")),
    ),
    *map(_of_rank, Rank),
    Concern(
        "unknown",
        _("Unknown: never rated, or rated too long ago"),
        "ranks",
        lambda reader: Site.objects.active().exclude(reader.is_known),
        SITES,
        rank="",
    ),
]
CONCERNS = {concern.key: concern for concern in _ALL}
