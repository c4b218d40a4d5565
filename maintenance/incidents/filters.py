"""Filters of incidents, which the lists and the API share."""

from typing import Any

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from common.pages.filters import PeriodFilter, choice_filter
from inventory.choices import Hazard
from inventory.sites.filters import RoadFilter, SiteNameFilter
from maintenance.incidents.choices import Blockage, IncidentKind
from maintenance.models import Incident


class IncidentChartFilter(PeriodFilter):
    road = RoadFilter()
    hazard = choice_filter(_("What happened"), Hazard.choices)


class IncidentFilter(IncidentChartFilter):
    site = SiteNameFilter(label=_("Site"))
    kind = choice_filter(_("Kind"), IncidentKind.choices)
    blockage = choice_filter(_("The road, at its worst"), Blockage.choices)
    show = filters.ChoiceFilter(
        label=_("Show"),
        choices=[
            ("blocking", _("Blocking the road now")),
            ("unregistered", _("At no site")),
            ("merged", _("Merged reports")),
        ],
        empty_label=_("All incidents"),
        method="only",
    )

    def filter_queryset(self, queryset: Any) -> Any:
        is_merged = self.form.cleaned_data.get("show") == "merged"
        return super().filter_queryset(queryset.filter(merged_into__isnull=not is_merged))

    def only(self, incidents: Any, name: str, value: str) -> Any:
        if value == "blocking":
            return incidents.blocking_now()
        return incidents.slope_events().filter(site=None) if value == "unregistered" else incidents


class OfIncidentFilter(filters.FilterSet):
    incident = filters.UUIDFilter("incident__uuid")


class RoadStateFilter(filters.FilterSet):
    incident = filters.UUIDFilter(method="of", help_text="With those of its other reports.")

    def of(self, states: Any, name: str, value: Any) -> Any:
        return states.of(*Incident.objects.filter(uuid=value))
