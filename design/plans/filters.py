"""Filters that the lists and the API share."""

from typing import Any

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
    would_now_fail = filters.BooleanFilter(label=_("Would now fail"), method="_now_failing")

    def _now_failing(self, plans: Any, name: str, value: bool) -> Any:
        return plans.now_failing() if value else plans.exclude(recheck__has_failures=True)

    class Meta:
        model = Plan
        fields: list[str] = []


class LineFilter(filters.FilterSet):
    plan = filters.UUIDFilter("plan__uuid")

    class Meta:
        model = PlanLine
        fields: list[str] = []
