"""Filters of gauges, rain and earthquakes, which the lists and the API share."""

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from common.pages.forms import DateInput
from inspections.schedule.filters import IdFilter


class GaugeFilter(filters.FilterSet):
    code = filters.CharFilter()
    is_active = filters.BooleanFilter()
    is_modelled = filters.BooleanFilter()


class ReadingFilter(filters.FilterSet):
    gauge = IdFilter(label=_("Gauge"))
    since = filters.DateFilter("date", "gte")
    until = filters.DateFilter("date", "lte")
    least_mm = filters.NumberFilter("rain_mm", "gte")


class EarthquakeFilter(filters.FilterSet):
    least_magnitude = filters.NumberFilter("magnitude", "gte", label=_("Magnitude from"))
    since = filters.DateFilter("occurred_at", "date__gte", label=_("Since"), widget=DateInput())
