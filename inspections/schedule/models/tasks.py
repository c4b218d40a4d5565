"""Tasks, the events that cause them, and who does them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Count, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.dateformat import format as format_date
from django.utils.http import urlencode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import western_text
from common.money import plain_number
from common.regional import Regional, home_or_abroad
from inspections.patrols.models import Sighting
from inspections.visits.models import Inspection
from inspections.weather.models.earthquakes import Earthquake
from inspections.weather.models.rain import Gauge
from inventory.access import OfficeQuerySet
from inventory.choices import Role
from inventory.models import Office, Person, Road, Site
from inventory.stations import MAX_STATION_M, station_text, stretch_text


class Reason(models.TextChoices):
    BEFORE_MONSOON = (
        "before-monsoon",
        home_or_abroad(_("Before the monsoon"), _("Before the rains")),
    )
    AFTER_MONSOON = "after-monsoon", home_or_abroad(_("After the monsoon"), _("After the rains"))
    FIRST_VISIT = "first-visit", _("First visit")
    RAIN = "rain", _("Heavy rain")
    EARTHQUAKE = "earthquake", _("Earthquake")
    INCIDENT = "incident", _("Incident")
    MONITORING = "monitoring", _("Monitoring alarm")
    FOLLOW_UP = "follow-up", _("Follow-up of works")
    INTERVAL = "interval", _("Watched site")
    LOOK_CLOSER = "look-closer", _("Look closer")
    MANUAL = "manual", _("Asked for")


ROUNDS = [Reason.BEFORE_MONSOON, Reason.AFTER_MONSOON]
SEPARATE_EVENTS = [Reason.RAIN, Reason.EARTHQUAKE]  # For other reasons, a cause always joins.


class TaskStatus(models.TextChoices):
    OPEN = "open", _("Open")
    DONE = "done", _("Done")
    MISSED = "missed", _("Missed")
    CANCELLED = "cancelled", _("Cancelled")


@dataclass(frozen=True)
class Progress:
    open: int = 0
    done: int = 0
    missed: int = 0
    cancelled: int = 0
    seen: int = 0  # Those of the done that were only seen from the road.

    @classmethod
    def of(cls, rows: Iterable[tuple[str, int, int]]) -> Self:
        """Sum up rows of a status, its tasks, and those of them that a patrol closed."""
        counts = list(rows)
        by_status = {status: count for status, count, _seen in counts}
        return cls(**by_status, seen=sum(seen for _status, _count, seen in counts))

    @property
    def total(self) -> int:
        """What was to be done. A cancelled task no longer is."""
        return self.open + self.done + self.missed

    @property
    def percent(self) -> int:
        return 100 * self.done // self.total if self.total else 0


class EventQuerySet(OfficeQuerySet["Event"]):
    def with_tasks(self) -> Self:
        return self.filter(models.Exists(Cause.objects.filter(event=models.OuterRef("pk"))))

    def latest_round(self) -> "Event | None":
        """Find the latest round among one office's events."""
        return self.filter(reason__in=ROUNDS).with_tasks().order_by("-date").first()


class Event(models.Model):
    """What calls for visits: a round, a storm day, an earthquake, a request."""

    office_path = "office"

    office = models.ForeignKey(Office, models.CASCADE, related_name="events")
    reason = models.CharField(_("reason"), max_length=15, choices=Reason)
    key = models.CharField(max_length=100)  # Names it among those of its office and reason.
    date = models.DateField(_("date"))  # Local.
    occurred_at = models.DateTimeField()  # A visit counts from this moment on.
    due = models.DateField(_("due"))
    text = models.CharField(max_length=500, blank=True)
    link = models.CharField(max_length=300, blank=True)  # The record that it came from.
    severity = models.FloatField(null=True)  # Of an alarm: how many times its limit.
    earthquake = models.ForeignKey(Earthquake, models.PROTECT, null=True, related_name="events")
    asked_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    # A digest of all that its tasks were last worked out from, so that an idle sweep is quick.
    basis = models.CharField(max_length=64, blank=True)

    objects = EventQuerySet.as_manager()

    class Meta:
        ordering = ["-date", "-occurred_at", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["office", "reason", "key"], name="one_event_per_key")
        ]

    def __str__(self) -> str:
        if self.reason in ROUNDS:
            return f"{self.get_reason_display()} {self.date.year}"
        return f"{self.earthquake or self.get_reason_display()}, {western_text(self.date)}"

    def get_absolute_url(self) -> str:
        return reverse("event", args=[self.pk])

    @property
    def tasks(self) -> "TaskQuerySet":
        return Task.objects.filter(pk__in=self.causes.values("task"))

    @property
    def progress(self) -> Progress:
        return self.tasks.progress()


def progress_by_event(events: list[Event]) -> dict[int, Progress]:
    counts: dict[int, list[tuple[str, int, int]]] = {event.pk: [] for event in events}
    causes = Cause.objects.filter(event__in=events).order_by()
    rows = causes.values_list("event", "task__status").annotate(
        Count("task", distinct=True),
        seen=Count("task", filter=Q(task__seen_in__isnull=False), distinct=True),
    )
    for event_id, status, count, seen in rows:
        counts[event_id].append((status, count, seen))
    return {event_id: Progress.of(each) for event_id, each in counts.items()}


class TaskQuerySet(OfficeQuerySet["Task"]):
    def open(self) -> Self:
        return self.filter(status=TaskStatus.OPEN)

    def overdue(self, today: date | None = None, *, days_ahead: int = 0) -> Self:
        """Keep those open after their due date, as of `today` or of each office's own date."""
        ahead = timedelta(days=days_ahead)
        if today:
            return self.open().filter(due__lt=today + ahead)
        by_day = defaultdict(list)
        for pk, zone in Office.objects.values_list("pk", "time_zone"):
            by_day[Regional(time_zone=zone).today() + ahead].append(pk)
        late = Q(pk__in=[])
        for day, offices in by_day.items():
            late |= Q(office__in=offices, due__lt=day)
        return self.open().filter(late)

    def work_of(self, person: Person) -> Self:
        """Keep a person's open tasks, and the unassigned, so that none is overlooked."""
        theirs = Q(assignee=person) | Q(assignee=None)
        return self.visible_to(person, Role.INSPECTOR).open().filter(theirs)

    def in_station_order(self) -> Self:
        return self.order_by("site__road__code", "site__from_m", "site__s_no", "due", "pk")

    def with_details(self) -> Self:
        """Fetch all that a list shows, in a constant number of queries."""
        causes = Cause.objects.select_related("event__earthquake", "event__asked_by", "gauge")
        rows = self.select_related("office", "site__road", "assignee", "closed_by", "seen_in")
        rows = rows.defer("site__road__centre_line")
        return rows.prefetch_related(models.Prefetch("causes", causes))

    def progress(self) -> Progress:
        return Progress.of(
            self.order_by().values_list("status").annotate(Count("pk"), Count("seen_in"))
        )


class Task(models.Model):
    """A visit that is owed. Only the schedule's services write it."""

    office_path = "office"

    office = models.ForeignKey(Office, models.CASCADE, related_name="tasks")
    site = models.ForeignKey(Site, models.CASCADE, related_name="tasks")
    reason = models.CharField(_("reason"), max_length=15, choices=Reason)
    status = models.CharField(
        _("status"), max_length=10, choices=TaskStatus, default=TaskStatus.OPEN.value
    )
    event_date = models.DateField(_("event date"))  # Of its first cause.
    since = models.DateTimeField()  # Of its latest cause. A visit from then on closes it.
    due = models.DateField(_("due"))
    assignee = models.ForeignKey(
        Person, models.PROTECT, null=True, related_name="tasks", verbose_name=_("assigned to")
    )
    assigned_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    closed_by = models.ForeignKey(Inspection, models.SET_NULL, null=True, related_name="tasks")
    # In place of a visit, the patrol's "no change" that closed it.
    seen_in = models.ForeignKey(Sighting, models.SET_NULL, null=True, related_name="tasks")
    # The later event that took its place. A visit made before that may still arrive.
    missed_for = models.ForeignKey(Event, models.SET_NULL, null=True, related_name="+")
    cancelled_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    cancelled_at = models.DateTimeField(null=True)
    cancel_reason = models.CharField(_("why it was cancelled"), max_length=500, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    objects = TaskQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(fields=["office", "status", "reason", "event_date"]),
            models.Index(name="task_counts", fields=["office", "status", "due", "assignee"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["site", "reason"], condition=Q(status="open"), name="one_open_task"
            )
        ]

    def __str__(self) -> str:
        return f"{self.site}: {self.get_reason_display()}"

    def get_absolute_url(self) -> str:
        return reverse("task", args=[self.pk])

    @property
    def form_url(self) -> str:
        return f"{reverse('form')}?{urlencode({'site': self.site.code})}"

    @property
    def is_open(self) -> bool:
        return self.status == TaskStatus.OPEN

    @property
    def status_text(self) -> str:
        return gettext("Seen from the road") if self.seen_in_id else self.get_status_display()

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due < self.office.regional.today()

    @property
    def why(self) -> str:
        """Name its worst standing cause, the first among equals, and count the others."""
        causes = list(self.causes.all())
        if not causes:  # For a moment, while the load that raised it is being undone.
            return ""
        standing = [each for each in causes if not each.is_withdrawn] or causes
        worst, *others = sorted(standing, key=lambda each: -each.size)
        if not others:
            return str(worst)
        return gettext("%(cause)s, and %(count)d more") % {"cause": worst, "count": len(others)}


class Cause(models.Model):
    """Why a task exists. It stays after the task has closed, so that no event is raised twice."""

    task = models.ForeignKey(Task, models.CASCADE, related_name="causes")
    event = models.ForeignKey(Event, models.CASCADE, related_name="causes")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    gauge = models.ForeignKey(Gauge, models.PROTECT, null=True, related_name="+")
    rain_mm = models.DecimalField(max_digits=7, decimal_places=2, null=True)
    distance_km = models.FloatField(null=True)
    is_withdrawn = models.BooleanField(default=False)  # Such as by a corrected reading.

    class Meta:
        ordering = ["event__occurred_at", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["event", "site"], condition=Q(is_withdrawn=False), name="one_cause"
            )
        ]

    def __str__(self) -> str:
        if not self.is_withdrawn:
            return self._sentence()
        return gettext("%(cause)s (withdrawn)") % {"cause": self._sentence()}

    @property
    def size(self) -> float:
        """Give its rain, magnitude or severity, which compares with others of its reason."""
        magnitude = self.event.earthquake.magnitude if self.event.earthquake else None
        return float(self.rain_mm or magnitude or self.event.severity or 0)

    def _sentence(self) -> str:
        event = self.event
        facts: dict[str, Any] = {"date": format_date(event.date, "j F"), "text": event.text}
        if self.gauge and self.rain_mm is not None:
            facts |= {"mm": plain_number(self.rain_mm), "gauge": self.gauge}
            if self.gauge.is_modelled:
                return gettext("%(mm)s mm on %(date)s, modelled by Open-Meteo") % facts
            return self._with_distance(gettext("%(mm)s mm at %(gauge)s on %(date)s") % facts)
        if event.earthquake:
            facts["magnitude"] = event.earthquake.magnitude or 0
            return self._with_distance(gettext("M%(magnitude).1f earthquake on %(date)s") % facts)
        if event.reason in ROUNDS:
            return gettext("The round that opened on %(date)s") % facts
        if event.reason == Reason.FIRST_VISIT:
            return gettext("Entered on %(date)s, and not visited before") % facts
        if event.reason == Reason.INTERVAL:
            days = (event.due - event.date).days
            return gettext("Visited every %(days)d days, counted from %(date)s") % (
                facts | {"days": days}
            )
        if event.asked_by:
            return gettext("%(person)s asked on %(date)s: %(text)s") % (
                facts | {"person": event.asked_by}
            )
        return event.text

    def _with_distance(self, what: str) -> str:
        if self.distance_km is None:
            return what
        return gettext("%(what)s, %(km).1f km away") % {"what": what, "km": self.distance_km}


class Stretch(models.Model):
    """A length of road whose new tasks go to one person. Where two overlap, the shorter wins."""

    office_path = "road__office"

    road = models.ForeignKey(Road, models.CASCADE, related_name="stretches", verbose_name=_("road"))
    from_m = models.PositiveIntegerField(_("from"), validators=[MaxValueValidator(MAX_STATION_M)])
    until_m = models.PositiveIntegerField(_("until"), validators=[MaxValueValidator(MAX_STATION_M)])
    assignee = models.ForeignKey(
        Person, models.PROTECT, related_name="stretches", verbose_name=_("inspector")
    )

    objects = OfficeQuerySet["Stretch"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["road__code", "from_m", "until_m", "pk"]
        constraints = [
            models.CheckConstraint(
                name="stretch_until_not_before_from",
                condition=Q(until_m__gte=models.F("from_m")),
                violation_error_message=_("The stretch ends before it begins."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.road.code} {stretch_text(self.from_m, self.until_m)}"

    def get_from_m_display(self) -> str:
        return station_text(self.from_m)

    def get_until_m_display(self) -> str:
        return station_text(self.until_m)


class Watch(models.Model):
    """A site that is visited more often than the rounds ask."""

    office_path = "site__road__office"

    site = models.OneToOneField(Site, models.CASCADE, related_name="watch")
    every_days = models.PositiveSmallIntegerField(
        _("days between visits"), validators=[MinValueValidator(1), MaxValueValidator(365)]
    )
    started_on = models.DateField(_("watched since"))

    objects = OfficeQuerySet["Watch"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return gettext("Own interval")
