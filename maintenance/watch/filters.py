"""Filters of the log of messages, which the list and the API share."""

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from common.pages.filters import choice_filter
from inventory.sites.filters import RoadFilter
from maintenance.watch.models import DeliveryStatus


class DeliveryFilter(filters.FilterSet):
    name = filters.CharFilter(label=_("Name"), lookup_expr="icontains")
    status = choice_filter(_("Status"), DeliveryStatus.choices)


class ContactFilter(filters.FilterSet):
    road = RoadFilter()
