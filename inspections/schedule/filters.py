"""Filters of tasks and events, which the lists and the API share."""

from typing import Any

import django_filters as filters
from django import forms
from django.core.validators import MaxValueValidator
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.models import Cause, Task
from inspections.schedule.models.tasks import Reason, TaskStatus
from inventory.access import person_of
from inventory.choices import Role
from inventory.models import Membership, Person
from inventory.sites.filters import RoadFilter, SiteNameFilter, StationFilter


def inspectors_beside(person: Person) -> QuerySet[Person]:
    """Find those who fill sheets in any of the person's offices."""
    members = Membership.objects.visible_to(person)
    at_work = members.filter(is_active=True, role__in=Role.INSPECTOR.and_above)
    return Person.objects.filter(pk__in=at_work.values("person"))


class IdFilter(filters.NumberFilter):
    field_class = forms.IntegerField

    def get_max_validator(self) -> Any:
        return MaxValueValidator(2**62)


class WorkFilter(filters.FilterSet):
    road = RoadFilter("site__road")
    after = StationFilter("site__until_m", "gte", label=_("From station"))
    before = StationFilter("site__from_m", "lte", label=_("Until station"))
    reason = filters.ChoiceFilter(label=_("Reason"), choices=Reason.choices, empty_label=_("All"))
    when = filters.ChoiceFilter(
        label=_("Due"),
        choices=[("overdue", _("Overdue")), ("week", _("Within a week"))],
        empty_label=_("Any time"),
        method="by_due",
    )

    def by_due(self, tasks: Any, name: str, value: str) -> Any:
        return tasks.overdue(days_ahead=0 if value == "overdue" else 8)


class TaskFilter(WorkFilter):
    status = filters.ChoiceFilter(
        label=_("Status"), choices=TaskStatus.choices, empty_label=_("All")
    )
    assignee = filters.ModelChoiceFilter(
        label=_("Assigned to"),
        to_field_name="username",
        empty_label=_("Anyone"),
        null_label=_("Nobody"),
        queryset=lambda request: (
            inspectors_beside(person_of(request)) if request else Person.objects.none()
        ),
    )
    site = SiteNameFilter(label=_("Site"), widget=forms.HiddenInput)
    event = IdFilter(method="by_event", label=_("Event"), widget=forms.HiddenInput)

    def by_event(self, tasks: QuerySet[Task], name: str, pk: int) -> QuerySet[Task]:
        return tasks.filter(pk__in=Cause.objects.filter(event=pk).values("task"))


class EventFilter(filters.FilterSet):
    reason = filters.ChoiceFilter(label=_("Reason"), choices=Reason.choices, empty_label=_("All"))
