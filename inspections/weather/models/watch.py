"""The rain watch: an office's limits, the alarms that it was told of, and those of the past."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inspections.rain_sums.scale import WATCH_HOURS, Level
from inspections.weather.models.rain import Gauge
from inventory.access import OfficeQuerySet
from inventory.models import Office
from inventory.people.settings import OfficeSettings


def _mm(label: Any, default: int) -> "models.DecimalField[Any, Decimal]":
    least = [MinValueValidator(Decimal(1))]
    return models.DecimalField(
        label, max_digits=5, decimal_places=1, default=Decimal(default), validators=least
    )


def _hours(label: Any, default: int, most: int) -> "models.PositiveSmallIntegerField[int, int]":
    limits = [MinValueValidator(1), MaxValueValidator(most)]
    return models.PositiveSmallIntegerField(label, default=default, validators=limits)


class RainLimits(OfficeSettings):
    office = models.OneToOneField(Office, models.CASCADE, related_name="+")
    watch_1h_mm = _mm(_("watch: mm in 1 hour"), 60)
    watch_3h_mm = _mm(_("watch: mm in 3 hours"), 80)
    watch_6h_mm = _mm(_("watch: mm in 6 hours"), 100)
    watch_12h_mm = _mm(_("watch: mm in 12 hours"), 120)
    watch_24h_mm = _mm(_("watch: mm in 24 hours"), 140)
    danger_24h_mm = _mm(_("danger: mm in 24 hours"), 200)
    wet_7d_mm = _mm(_("wet ground: mm in the 7 days that ended 24 hours ago"), 217)
    timed_stale_hours = _hours(_("a timed gauge is unknown after (hours)"), 3, 24)
    daily_stale_hours = _hours(_("a daily gauge is unknown after (hours)"), 27, 48)
    warning_hours = _hours(_("an alarm catches a closure until (hours after it ends)"), 24, 72)

    history = HistoricalRecords()

    class Meta:
        verbose_name = _("limits of the rain watch")
        ordering = ["office"]

    def __str__(self) -> str:
        return gettext("Limits of the rain watch")

    def clean(self) -> None:
        if self.watch_24h_mm > self.danger_24h_mm:
            message = gettext("This can’t be above the limit for danger.")
            raise ValidationError({"watch_24h_mm": message})

    @property
    def watch_mm(self) -> dict[int, Decimal]:
        """The limits for `watch`, by their hours."""
        return {hours: getattr(self, f"watch_{hours}h_mm") for hours in WATCH_HOURS}


class RainAlarm(models.Model):
    """A rise to `watch` or `danger` that people were told of."""

    office_path = "office"

    office = models.ForeignKey(Office, models.CASCADE, related_name="+")
    gauge = models.ForeignKey(Gauge, models.SET_NULL, null=True, related_name="+")
    level = models.CharField(max_length=10, choices=Level)
    read_at = models.DateTimeField()  # The end of the sums that raised it.
    raised_at = models.DateTimeField(db_index=True)
    # By the key of each stretch that is still at `watch` or above, the level to which it has sunk.
    stretches = models.JSONField(default=dict)

    objects = OfficeQuerySet["RainAlarm"].as_manager()

    def __str__(self) -> str:
        return f"{self.get_level_display()}, {self.gauge or '–'}"


class RainReplay(models.Model):
    """The alarms that the limits give on all of a gauge's rain. It can be worked out again."""

    gauge = models.OneToOneField(Gauge, models.CASCADE, related_name="+")
    basis = models.CharField(max_length=200, blank=True)  # The settings that it was made with.
    stale_from = models.DateField(null=True)  # The first day whose rain has changed since.
    changes = models.PositiveIntegerField(default=0)  # Shows a change during the work.
    # Each is a list of starts and ends, in seconds since 1970.
    watch = models.JSONField(default=list)
    danger = models.JSONField(default=list)
    read = models.JSONField(default=list)  # While the gauge was reporting.
    mornings = models.BinaryField(default=bytes)  # Pairs of a day and its reading, for numpy.

    def __str__(self) -> str:
        return str(self.gauge_id)
