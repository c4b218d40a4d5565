"""Filters that the lists and the API share."""

from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from common.pages.filters import choice_filter
from design.rates.fields import FiscalYearField
from inventory.access import person_of
from inventory.choices import Condition, CountermeasureKind, Ground
from inventory.models import Office, Site
from inventory.sites.filters import RoadFilter, SiteNameFilter, StationFilter
from maintenance.models import WorkItem
from maintenance.works.choices import WorkKind, WorkStatus


class FiscalYearFilter(filters.Filter):
    field_class = FiscalYearField


class OrderFilter(filters.FilterSet):
    status = choice_filter(
        _("Status"),
        [
            ("open", _("Proposed or ordered")),
            ("no-plan", _("Open, with no plan")),
            ("overdue", _("Overdue")),
            *WorkStatus.choices,
        ],
        method="by_status",
    )
    kind = choice_filter(_("Kind"), WorkKind.choices)
    road = RoadFilter()
    site = filters.CharFilter(label=_("Site"), method="by_site")
    fiscal_year = FiscalYearFilter(label=_("Fiscal year"))
    crew = filters.CharFilter(label=_("Crew or contractor"), lookup_expr="icontains")
    office = filters.NumberFilter(widget=forms.HiddenInput, decimal_places=0, min_value=1)

    def by_status(self, orders: Any, name: str, status: str) -> Any:
        if status == "overdue":
            late = Q(pk=None)
            for office in Office.objects.visible_to(person_of(self.request)):
                late |= Q(office=office, due__lt=office.regional.today())
            return orders.open().filter(late)
        if status == "no-plan":
            return orders.open_without_plan()
        return orders.open() if status == "open" else orders.filter(status=status)

    def by_site(self, orders: QuerySet[Any], name: str, code: str) -> QuerySet[Any]:
        sites = Site.objects.named(code)
        lines = WorkItem.objects.filter(site__in=sites).values("order")
        return orders.filter(Q(site__in=sites) | Q(pk__in=lines))


class OfOrderFilter(filters.FilterSet):
    order = filters.UUIDFilter("order__uuid")


class FindingFilter(filters.FilterSet):
    road = RoadFilter("inspection__site__road")
    after = StationFilter("inspection__site__until_m", "gte", label=_("From station"))
    before = StationFilter("inspection__site__from_m", "lte", label=_("Until station"))
    condition = choice_filter(
        _("Condition"),
        [(value, format_lazy("{} {}", value, label)) for value, label in Condition.choices[1:]],
    )
    part = choice_filter(
        _("Part"), [*CountermeasureKind.choices, *Ground.choices], method="by_kind"
    )
    site = SiteNameFilter("inspection__site", label=_("Site"))

    def by_kind(self, ratings: QuerySet[Any], name: str, kind: str) -> QuerySet[Any]:
        return ratings.filter(Q(part=kind) | Q(part__startswith=f"{kind}#"))


class DamFilter(filters.FilterSet):
    road = RoadFilter("site__road")
    site = SiteNameFilter(label=_("Site"))


class FillFilter(filters.FilterSet):
    countermeasure = filters.UUIDFilter("countermeasure__uuid")
    site = SiteNameFilter("countermeasure__site")
