"""Timed rain: what people type, and the long series of files, loggers and the feed."""

from datetime import datetime, timedelta
from decimal import Decimal
from uuid import uuid4

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import western_text
from common.money import plain_number
from inspections.rain_sums.scale import length_text
from inspections.weather.models.rain import Gauge
from inventory.access import OfficeQuerySet
from inventory.models import Person

LONGEST_MINUTES = 24 * 60
USUAL_MINUTES = (10, 15, 30, *(60 * hours for hours in (1, 2, 3, 4, 5, 6, 8, 9, 12, 18, 24)))


def rain_text(mm: Decimal, minutes: int) -> str:
    facts = {"mm": plain_number(mm), "length": length_text(minutes)}
    return gettext("%(mm)s mm in %(length)s") % facts


class TimedRain(models.Model):
    """A reading that a person gave, such as 90 mm in the 3 hours up to `ended_at`."""

    office_path = "gauge__office"

    uuid = models.UUIDField(default=uuid4, unique=True, editable=False)
    gauge = models.ForeignKey(
        Gauge, models.CASCADE, related_name="timed_readings", verbose_name=_("gauge")
    )
    ended_at = models.DateTimeField(_("time"))
    minutes = models.PositiveSmallIntegerField(
        _("minutes"), validators=[MinValueValidator(1), MaxValueValidator(LONGEST_MINUTES)]
    )
    rain_mm = models.DecimalField(
        _("rain (mm)"), max_digits=7, decimal_places=2, validators=[MinValueValidator(Decimal(0))]
    )
    entered_by = models.ForeignKey(
        Person, models.PROTECT, null=True, blank=True, related_name="+", editable=False
    )

    objects = OfficeQuerySet["TimedRain"].as_manager()
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("timed reading")
        ordering = ["-ended_at", "-pk"]
        indexes = [models.Index(fields=["gauge", "ended_at"])]

    def __str__(self) -> str:
        return rain_text(self.rain_mm, self.minutes)

    @property
    def began_at(self) -> datetime:
        return self.ended_at - timedelta(minutes=self.minutes)


class Source(models.IntegerChoices):
    """Of two readings for the very same period, that with the higher number counts."""

    FEED = 1, _("BIPAD")
    LOGGER = 2, _("Logger")
    FILE = 3, _("File")
    PERSON = 4, _("Typed")


class RainLog(models.Model):
    """The readings from one source that ended on one UTC day.

    A row for each would make 26 million of 300 gauges' ten years. Only a file's rows get a
    history, which is what undoes its load.
    """

    office_path = "gauge__office"

    gauge = models.ForeignKey(Gauge, models.CASCADE, related_name="logs", db_index=False)
    date = models.DateField(_("date"))
    source = models.PositiveSmallIntegerField(choices=Source)
    runs = models.JSONField(_("readings"))  # As `rain_sums.spans.pack` writes them.
    hundredths = models.PositiveIntegerField(_("rain (mm)"))  # Their sum, to pass over dry days.

    objects = OfficeQuerySet["RainLog"].as_manager()
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("day of timed rain")
        constraints = [
            models.UniqueConstraint(fields=["gauge", "date", "source"], name="one_log_per_day")
        ]

    def __str__(self) -> str:
        return gettext("Timed rain of %(date)s") % {"date": western_text(self.date)}

    def get_runs_display(self) -> str:
        return " ".join(f"{each / 100:g}" for *_times, amounts in self.runs for each in amounts)

    def get_hundredths_display(self) -> str:
        return f"{self.hundredths / 100:g}"
