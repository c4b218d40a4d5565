"""Which lengths of road nobody has seen since a storm or an earthquake."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.core.cache import cache
from django.db.models import Exists, Max, Min, OuterRef, Q, QuerySet

from common.digests import digest_of
from inspections.models import Cause, Event, Patrol, ScheduleRules, Sighting, Task
from inspections.schedule.models.tasks import SEPARATE_EVENTS, TaskStatus
from inventory.models import Office, Road, Site
from inventory.stations import stretch_text

Length = tuple[int, int]
MOST_NAMED = 8
ENDS = Min("site__from_m"), Max("site__until_m")


@dataclass(frozen=True)
class Unseen:
    road: Road
    event: Event
    lengths: list[Length]

    @property
    def km(self) -> float:
        return sum(last - first for first, last in self.lengths) / 1000

    @property
    def named(self) -> list[str]:
        return [stretch_text(*each) for each in self.lengths[:MOST_NAMED]]

    @property
    def more(self) -> int:
        return max(len(self.lengths) - MOST_NAMED, 0)


def _joined(lengths: Iterable[Length]) -> list[Length]:
    joined: list[Length] = []
    for first, last in sorted(lengths):
        if joined and first <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        else:
            joined.append((first, last))
    return joined


def _less(lengths: Iterable[Length], taken: Iterable[Length]) -> list[Length]:
    left, holes = [], _joined(taken)
    for first, last in lengths:
        for start, end in holes:
            if start <= last and end >= first:
                if start > first:
                    left.append((first, start))
                if end >= last:
                    break
                first = end
        else:
            left.append((first, last))
    return left


def unseen_lengths(offices: Iterable[Office]) -> list[Unseen]:
    """List by road what is unseen, each length under the latest event that reached it.

    An event reaches from the first to the last site that it called a visit for.
    """
    recent = Q(pk=None)
    for office in offices:
        first_day = office.regional.today() - timedelta(ScheduleRules.of(office).lookback_days)
        recent |= Q(office=office, date__gte=first_day)
    events = Event.objects.filter(recent, reason__in=SEPARATE_EVENTS).select_related("earthquake")
    listed: dict[int, list[Length]] = defaultdict(list)
    found = []
    for event in events.order_by("-occurred_at", "-pk"):
        for road_id, lengths in _unseen_since(event).items():
            if news := _less(lengths, listed[road_id]):
                listed[road_id] += news
                found.append((road_id, event, news))
    roads = Road.objects.defer("centre_line").in_bulk({road_id for road_id, *_rest in found})
    rows = [Unseen(roads[road_id], event, lengths) for road_id, event, lengths in found]
    return sorted(rows, key=lambda row: row.road.code)


def _reach(event: Event, causes: QuerySet[Cause], cancelled: QuerySet[Task]) -> dict[int, Length]:
    """Find by road the length that an event reached. It is kept until what it rests on changes."""

    def find() -> dict[int, Length]:
        spans = causes.values_list("site__road").annotate(*ENDS)
        return {road_id: (first, last) for road_id, first, last in spans}

    if not event.basis:  # The next sweep works its tasks out again.
        return find()
    changes = Site.history.aggregate(Max("history_id")), cancelled.count()
    key = f"reach-{event.pk}-{digest_of((event.basis, changes))}"
    return cache.get_or_set(key, find) or {}


def _unseen_since(event: Event) -> dict[int, list[Length]]:
    """Find by road what no patrol has driven, nor anyone between two sheets of one day.

    A site that was passed with no look stays unseen.
    """
    tasks = Task.objects.filter(office=event.office_id, reason=event.reason).order_by()
    cancelled = tasks.filter(status=TaskStatus.CANCELLED)
    causes = Cause.objects.filter(event=event, is_withdrawn=False, site__retired_on=None)
    causes = causes.exclude(task__in=cancelled).order_by()
    if not (reached := _reach(event, causes, cancelled)):
        return {}

    seen: dict[int, list[Length]] = defaultdict(list)
    done = causes.filter(task__in=tasks.filter(status=TaskStatus.DONE))
    days = done.values_list("site__road", "task__closed_by__prepared_by", "task__closed_by__date")
    for road_id, _person, day, first, last in days.annotate(*ENDS):
        if day:
            seen[road_id].append((first, last))

    since = event.occurred_at
    patrols = Patrol.objects.filter(road__in=reached, ended_at__gte=since, is_clock_wrong=False)
    whole = patrols.filter(started_at__gte=since).values_list("road", "from_m", "until_m")
    sightings = Sighting.objects.seen().filter(seen_at__gte=since).order_by()
    begun_before = sightings.filter(patrol__in=patrols.filter(started_at__lt=since))
    rest = begun_before.values_list("patrol", "patrol__road").annotate(*ENDS)
    for *_patrol, road_id, first, last in [*whole, *rest]:
        seen[road_id].append((first, last))

    unseen = {pk: _less([span], seen.get(pk, [])) for pk, span in reached.items()}
    owed = causes.filter(site__road__in=seen).exclude(task__status=TaskStatus.DONE)
    passed = owed.exclude(Exists(sightings.filter(site=OuterRef("site"))))
    for road_id, first, last in passed.values_list("site__road", "site__from_m", "site__until_m"):
        unseen[road_id].append((first, last))
    return {pk: _joined(lengths) for pk, lengths in unseen.items()}
