"""The filter of rates."""

import django_filters as filters

from design.models import Rate


class RateFilter(filters.FilterSet):
    office = filters.NumberFilter("office_id", max_value=2**31)

    class Meta:
        model = Rate
        fields = ["fiscal_year", "code"]
