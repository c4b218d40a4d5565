"""Assumptions about risk: an office's, a site's own, and the seasons that were quiet."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.money import MAX_DIGITS
from inventory.access import OfficeQuerySet
from inventory.choices import Condition, Consequence, Rank
from inventory.models import Road, Site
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


SEASONS = [MinValueValidator(1900), MaxValueValidator(2200)]


def _own(label: Any, most: int, places: int = 2) -> "models.DecimalField[Any, Decimal | None]":
    return models.DecimalField(
        label,
        max_digits=len(str(most)) + places,
        decimal_places=places,
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(most)],
    )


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

    speed_kmh = _whole(_("speed of traffic (km/h)"), 30, 150)
    vehicle_length_m = _decimal(_("length of a vehicle (m)"), "6", 30, least="1")
    occupants = _decimal(_("people in a vehicle"), "4", 100, least="1")
    vulnerability = _decimal(_("chance that a person who is hit dies"), "0.3", 1, places=3)
    season_month = _whole(_("month in which a season starts (1 is January)"), 1, 12)
    hot_spot_gap_m = _whole(_("a hot spot’s incidents lie within (m of the next)"), 250, 5000)
    hot_spot_incidents = _whole(_("fewest incidents in a hot spot"), 3, 100)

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
            speed_kmh=self.speed_kmh,
            vehicle_length_m=self.vehicle_length_m,
            occupants=self.occupants,
            vulnerability=self.vulnerability,
        )

    def season_of(self, day: date) -> int:
        """Name the season of a day, by the Western year in which it starts."""
        return day.year - (day.month < self.season_month)

    def stale_before(self, today: date) -> date:
        return today - timedelta(days=self.stale_days)

    def is_rank_known(self) -> models.Q:
        """Give the condition that a site's rank is known.

        A stale rating may hide a worse one, so only a stale A or B still counts.
        """
        since = self.stale_before(self.office.regional.today())
        is_fresh = models.Q(rated_on__gte=since) | models.Q(rank_set_on__gte=since)
        return models.Q(rank__in=[Rank.A, Rank.B]) | ~models.Q(rank="") & is_fresh


OWN_FIELDS = ["chance", "days_closed", "restoration", "first_season"]


class SiteAssumptionsQuerySet(OfficeQuerySet["SiteAssumptions"]):
    def overruling(self) -> Self:
        return self.exclude(**dict.fromkeys(OWN_FIELDS))


class SiteAssumptions(models.Model):
    """What an engineer has set for one site, in place of the office's figures."""

    office_path = "site__road__office"

    site = models.OneToOneField(Site, models.CASCADE, related_name="+")
    chance = _own(_("chance of failure in a year, from 0 to 1"), 1, places=5)
    days_closed = _own(_("days closed by one failure"), 365)
    restoration = _own(_("cost of restoring it"), 10**12)
    first_season = models.PositiveSmallIntegerField(
        _("count its record from the season of"),
        null=True,
        blank=True,
        validators=SEASONS,
        help_text=_("A Western year. For a slope that works or a new cut have changed."),
    )
    reason = models.CharField(
        _("reason"), max_length=300, blank=True, help_text=_("It is printed with the site’s risk.")
    )

    objects = SiteAssumptionsQuerySet.as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return gettext("The site’s own assumptions")

    @classmethod
    def of(cls, site: Site) -> "SiteAssumptions":
        return cls.objects.filter(site=site).first() or cls(site=site)

    def clean(self) -> None:
        if any(getattr(self, name) is not None for name in OWN_FIELDS) and not self.reason.strip():
            raise ValidationError({"reason": gettext("Say why this site differs.")})


class QuietSeason(models.Model):
    """The office's word that a road was watched all season, and nothing fell."""

    office_path = "road__office"

    road = models.ForeignKey(Road, models.CASCADE, related_name="+", verbose_name=_("road"))
    season = models.PositiveSmallIntegerField(_("season"), validators=SEASONS)

    objects = OfficeQuerySet["QuietSeason"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["road_id", "season"]
        constraints = [models.UniqueConstraint(fields=["road", "season"], name="one_quiet_season")]

    def __str__(self) -> str:
        return gettext("Quiet season %(season)d") % {"season": self.season}
