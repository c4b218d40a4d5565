"""The filters of rates, norms and prices."""

import django_filters as filters

from design.models import Rate


class OfOfficeFilter(filters.FilterSet):
    office = filters.NumberFilter("office_id", max_value=2**31)


class RateFilter(OfOfficeFilter):
    class Meta:
        model = Rate
        fields = ["fiscal_year", "code"]
