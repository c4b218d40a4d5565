"""Filters that the lists of several topics share."""

from typing import Any

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from common.pages.forms import DateInput


def choice_filter(label: Any, choices: Any, **more: Any) -> filters.ChoiceFilter:
    return filters.ChoiceFilter(label=label, choices=choices, empty_label=_("All"), **more)


class PeriodFilter(filters.FilterSet):
    since = filters.DateFilter("date", "gte", label=_("From date"), widget=DateInput())
    until = filters.DateFilter("date", "lte", label=_("Until date"), widget=DateInput())
