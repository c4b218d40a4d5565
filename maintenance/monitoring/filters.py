"""Filters of points and readings, which the lists and the API share."""

from typing import Any

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from common.pages.filters import PeriodFilter, choice_filter
from inventory.sites.filters import RoadFilter, SiteNameFilter
from maintenance.monitoring.measures import Measure


class PointFilter(filters.FilterSet):
    road = RoadFilter("site__road")
    site = SiteNameFilter(label=_("Site"))
    measure = choice_filter(_("What is measured"), Measure.choices)
    show = choice_filter(
        _("Show"), [("alarm", _("Past a limit")), ("in-use", _("In use"))], method="only"
    )

    def only(self, points: Any, name: str, value: str) -> Any:
        return points.in_alarm() if value == "alarm" else points.in_use()


class ReadingFilter(PeriodFilter):
    point = filters.UUIDFilter("point__uuid")
    site = SiteNameFilter("point__site")
