"""The filter of calculations, which the API uses."""

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from design.models import Calculation
from inventory.sites.filters import SiteNameFilter


class CalculationFilter(filters.FilterSet):
    site = SiteNameFilter(label=_("Site"))

    class Meta:
        model = Calculation
        fields = ["method", "passes"]
