"""An office's numbers for repairs, emergencies and monitoring."""

from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.people.settings import OfficeSettings


def _whole(
    label: Any, default: int, low: int, high: int, help_text: Any = ""
) -> "models.PositiveIntegerField[int, int]":
    limits = [MinValueValidator(low), MaxValueValidator(high)]
    return models.PositiveIntegerField(
        label, default=default, validators=limits, help_text=help_text
    )


class MaintenanceRules(OfficeSettings):
    duty_phone = models.CharField(
        _("duty phone number"),
        max_length=30,
        blank=True,
        validators=[
            RegexValidator(
                r"\A\+?[0-9][0-9 -]+[0-9]\Z", _("Give one number, in the digits 0 to 9.")
            )
        ],
        help_text=_("A phone that can’t send an incident offers to call or text this number."),
    )
    finding_condition = _whole(_("a part needs repair from condition"), 3, 2, 5)
    repair_days = _whole(_("days allowed for a routine repair"), 30, 1, 730)
    emergency_days = _whole(_("days allowed for emergency works"), 2, 0, 365)
    dam_reach_m = _whole(
        _("dams are emptied within (m of the road)"),
        100,
        0,
        10_000,
        _("Dams further up are left full, because their deposit holds the valley sides."),
    )
    dam_full_percent = _whole(_("dams are emptied from (% full)"), 50, 1, 100)
    road_reach_m = _whole(_("an incident belongs to a road within (m)"), 500, 1, 10_000)
    site_reach_m = _whole(
        _("an incident belongs to a site within (m along the road)"), 100, 0, 2000
    )
    same_slide_m = _whole(_("two reports may be of one slide within (m)"), 500, 0, 10_000)
    same_slide_days = _whole(_("two reports may be of one slide within (days)"), 2, 0, 60)
    rain_days = _whole(_("days of rain shown before an incident"), 7, 1, 60)
    fewest_incidents = _whole(_("fewest incidents to judge a rain threshold by"), 10, 1, 1000)
    slip_factor = _whole(
        _("a reading is queried at (times the last one)"),
        8,
        2,
        1000,
        _("A little under ten, to catch a slipped decimal point even if the true value fell."),
    )

    history = HistoricalRecords()

    def __str__(self) -> str:
        return gettext("Repairs, emergencies and monitoring")
