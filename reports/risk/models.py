"""An office's assumptions about risk, and the numbers of its dashboard and reports."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.money import MAX_DIGITS
from inventory.choices import Condition, Consequence, Rank
from inventory.people.settings import OfficeSettings
from reports.risk.formulas import Assumptions


def _decimal(
    label: Any, default: str, most: int, *, places: int = 2, least: str = "0"
) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(
        label,
        max_digits=len(str(most)) + places,
        decimal_places=places,
        default=Decimal(default),
        validators=[MinValueValidator(Decimal(least)), MaxValueValidator(most)],
    )


def _whole(label: Any, default: int, most: int) -> "models.PositiveIntegerField[int, int]":
    limits = [MinValueValidator(1), MaxValueValidator(most)]
    return models.PositiveIntegerField(label, default=default, validators=limits)


class RiskSettings(OfficeSettings):
    chance_1 = _decimal(_("chance in condition 1"), "0.002", 1, places=5)
    chance_2 = _decimal(_("chance in condition 2"), "0.01", 1, places=5)
    chance_3 = _decimal(_("chance in condition 3"), "0.04", 1, places=5)
    chance_4 = _decimal(_("chance in condition 4"), "0.15", 1, places=5)
    chance_5 = _decimal(_("chance in condition 5"), "0.40", 1, places=5)
    restoration_low = _decimal(_("restoration, low consequence"), "500000", 10**12)
    restoration_medium = _decimal(_("restoration, medium consequence"), "2500000", 10**12)
    restoration_high = _decimal(_("restoration, high consequence"), "10000000", 10**12)
    days_closed_low = _decimal(_("days closed, low consequence"), "0", 365)
    days_closed_medium = _decimal(_("days closed, medium consequence"), "0.5", 365)
    days_closed_high = _decimal(_("days closed, high consequence"), "3", 365)
    vehicle_day = _decimal(_("cost of holding a vehicle for a day"), "1500", 10**8)
    unknown_aadt = _whole(_("vehicles a day where traffic is not known"), 1000, 10**6)
    median_stay_1 = _decimal(_("years in condition 1"), "12", 200, least="0.1")
    median_stay_2 = _decimal(_("years in condition 2"), "10", 200, least="0.1")
    median_stay_3 = _decimal(_("years in condition 3"), "6", 200, least="0.1")
    median_stay_4 = _decimal(_("years in condition 4"), "4", 200, least="0.1")
    discount_percent = _decimal(_("discount rate (% a year)"), "8", 50)
    horizon_years = _whole(_("years over which benefit is counted"), 20, 50)

    allowance = models.DecimalField(
        _("rough allowance for a site with no estimate"),
        max_digits=MAX_DIGITS,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("Leave it empty to use the median of the approved plans."),
    )
    clearing_years = _whole(_("years in which to clear rank A"), 3, 10)
    top_places = _whole(_("top places tested against other assumptions"), 10, 100)
    stale_days = _whole(_("a rating is stale after (days)"), 365, 3650)
    storm_days = _whole(_("days before and after a storm that its report covers"), 3, 30)
    recent_days = _whole(_("days of rain on the dashboard"), 7, 60)

    history = HistoricalRecords()

    class Meta:
        ordering = ["office"]

    def __str__(self) -> str:
        return gettext("Assumptions of risk and budget")

    def clean(self) -> None:
        for number in Condition.values[1:]:
            better, worse = (getattr(self, f"chance_{each}") for each in (number - 1, number))
            if None not in (better, worse) and worse < better:
                message = gettext("A worse condition can’t be less likely to fail.")
                raise ValidationError({f"chance_{number}": message})

    @property
    def assumptions(self) -> Assumptions:
        def by(name: str, keys: list[Any]) -> dict[Any, Decimal]:
            return {key: getattr(self, f"{name}_{key}") for key in keys}

        return Assumptions(
            chance=by("chance", Condition.values),
            restoration=by("restoration", Consequence.values),
            days_closed=by("days_closed", Consequence.values),
            vehicle_day=self.vehicle_day,
            unknown_aadt=self.unknown_aadt,
            median_stay=by("median_stay", Condition.values[:-1]),
            discount_percent=self.discount_percent,
            horizon_years=self.horizon_years,
        )

    def stale_before(self, today: date) -> date:
        return today - timedelta(days=self.stale_days)

    def is_rank_known(self) -> models.Q:
        """Give the condition that a site's rank is known.

        A stale rating may hide a worse one, so only a stale A or B still counts.
        """
        since = self.stale_before(self.office.regional.today())
        is_fresh = models.Q(rated_on__gte=since) | models.Q(rank_set_on__gte=since)
        return models.Q(rank__in=[Rank.A, Rank.B]) | ~models.Q(rank="") & is_fresh
