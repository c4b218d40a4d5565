"""Filters that the list of visits and the API share."""

import django_filters as filters
from django.db.models import QuerySet
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from common.pages.forms import DateInput
from inspections.models import Inspection
from inspections.visits.choices import PhotoRole, Status
from inventory.access import person_of
from inventory.choices import Condition
from inventory.sites.filters import RoadFilter, SiteNameFilter


class VisitFilter(filters.FilterSet):
    status = filters.ChoiceFilter(
        label=_("Status"),
        choices=Status.choices,
        empty_label=_("All"),
        method=lambda visits, name, status: visits.with_status(status),
    )
    road = RoadFilter("site__road")
    site = SiteNameFilter(label=_("Site"))
    condition = filters.ChoiceFilter(
        lookup_expr="gte",
        label=_("Condition at least"),
        choices=[(value, format_lazy("{} {}", value, label)) for value, label in Condition.choices],
        empty_label=_("Any"),
    )
    since = filters.DateFilter("date", "gte", label=_("From date"), widget=DateInput())
    until = filters.DateFilter("date", "lte", label=_("Until date"), widget=DateInput())
    by = filters.ChoiceFilter(
        label=_("Prepared by"), choices=[("me", _("Me"))], empty_label=_("Anyone"), method="own"
    )

    def own(self, visits: QuerySet[Inspection], name: str, value: str) -> QuerySet[Inspection]:
        return visits.filter(prepared_by=person_of(self.request))


class PhotoFilter(filters.FilterSet):
    inspection = filters.UUIDFilter("inspection__uuid")
    site = SiteNameFilter("inspection__site")
    role = filters.ChoiceFilter(choices=PhotoRole.choices)
