"""Filters that the lists and the API share."""

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from design.models import Plan, PlanLine
from design.plans.models import Status
from inventory.choices import Rank
from inventory.sites.filters import RoadFilter, SiteNameFilter


class PlanFilter(filters.FilterSet):
    site = SiteNameFilter(label=_("Site"))
    road = RoadFilter("site__road")
    status = filters.ChoiceFilter(label=_("Status"), choices=Status.choices, empty_label=_("All"))
    rank = filters.ChoiceFilter(
        "site__rank", label=_("Rank"), choices=[(r, r) for r in Rank.values], empty_label=_("All")
    )
    is_current = filters.BooleanFilter(label=_("Current plan"))

    class Meta:
        model = Plan
        fields: list[str] = []


class LineFilter(filters.FilterSet):
    plan = filters.UUIDFilter("plan__uuid")

    class Meta:
        model = PlanLine
        fields: list[str] = []
