"""Rain gauges and their daily readings. A day with no row is missing, never dry."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple, Self

from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import Exists, Max, OuterRef, Q, Subquery
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import western_text
from common.geodesy import Position
from common.money import plain_number
from common.tables.values import western_digits
from inspections.schedule.models.rules import ScheduleRules
from inventory.access import OfficeQuerySet
from inventory.models import Office, Site


def gauge_key(text: str) -> str:
    """Reduce a code or name to what its spellings share. Spreadsheets turn 0902 into 902."""
    plain = " ".join(western_digits(text).casefold().split())
    return (plain.lstrip("0") or "0") if plain.isdigit() else plain


class GaugeQuerySet(OfficeQuerySet["Gauge"]):
    def real(self) -> Self:
        return self.filter(is_modelled=False)

    def in_use(self) -> Self:
        return self.real().filter(is_active=True)

    def with_latest(self) -> Self:
        """Add `latest_date` and `latest_mm`, which are None for a gauge that was never read."""
        latest = RainReading.objects.filter(gauge=OuterRef("pk")).order_by("-date")[:1]
        return self.annotate(
            latest_date=Subquery(latest.values("date")),
            latest_mm=Subquery(latest.values("rain_mm")),
        )

    def silent(self, day: date | None = None) -> Self:
        """Keep those in use that have missed as many mornings in a row as their office allows."""
        lacking = Q(pk=None)
        for office in Office.objects.filter(pk__in=self.values("office")):
            rules = ScheduleRules.of(office)
            since = rules.last_morning(day) - timedelta(days=rules.silent_days)
            read = RainReading.objects.filter(gauge=OuterRef("pk"), date__gt=since)
            gauge: Any = self.model
            logs = gauge.logs.field.model.objects.filter(gauge=OuterRef("pk"), date__gt=since)
            lacking |= Q(~Exists(read), ~Exists(logs), office=office)
        return self.in_use().filter(lacking)


class Gauge(models.Model):
    """A rain gauge, or a cell of a weather model that stands in for one."""

    office_path = "office"

    office = models.ForeignKey(
        Office, models.PROTECT, related_name="gauges", verbose_name=_("office")
    )
    code = models.CharField(
        _("code"), max_length=80, help_text=_("Its station index, such as 0927.")
    )
    key = models.CharField(max_length=240, editable=False)
    name = models.CharField(_("name"), max_length=120, blank=True)
    # None for a gauge that a rainfall file named and nobody has placed yet.
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)
    is_active = models.BooleanField(
        _("in use"),
        default=True,
        help_text=_("A closed gauge keeps its readings, and is no longer expected to report."),
    )
    tied_sites = models.ManyToManyField(Site, blank=True, related_name="tied_gauges")
    is_modelled = models.BooleanField(_("modelled"), default=False)
    forecast = models.JSONField(default=dict, blank=True)  # Millimetres by ISO date.
    bipad_station = models.PositiveBigIntegerField(_("BIPAD station"), null=True, blank=True)

    objects = GaugeQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["key", "forecast"])

    class Meta:
        ordering = ["is_modelled", "name", "code"]
        constraints = [models.UniqueConstraint(fields=["office", "key"], name="one_gauge_per_code")]

    def __str__(self) -> str:
        if self.is_modelled:
            return gettext("Model cell %(position)s") % {"position": self.name}
        return self.name or self.code

    def get_absolute_url(self) -> str:
        return reverse("gauge", args=[self.pk])

    @property
    def position(self) -> Position | None:
        if self.latitude is None or self.longitude is None:
            return None
        return Position(self.latitude, self.longitude)

    @property
    def is_read(self) -> bool:
        return self.readings.exists() or self.logs.exists() or self.timed_readings.exists()

    def annual_maxima(self) -> "list[AnnualMaximum]":
        """List the wettest day of each calendar year that has a reading, oldest first."""
        years = self.readings.values_list("date__year").order_by("date__year")
        whole_days = models.Count("pk", filter=Q(is_partial=False))
        return [AnnualMaximum(*row) for row in years.annotate(Max("rain_mm"), days=whole_days)]


class AnnualMaximum(NamedTuple):
    year: int
    rain_mm: Decimal
    days_read: int  # A year with gaps may have missed its wettest day.


class RainReadingQuerySet(OfficeQuerySet["RainReading"]):
    def recent(self, today: date, days: int = 7) -> Self:
        """Keep those of the last `days` days, wettest first."""
        rows = self.filter(date__gt=today - timedelta(days=days), date__lte=today)
        return rows.select_related("gauge").order_by("-rain_mm", "-date")


class RainReading(models.Model):
    """The rain of the 24 hours that ended on the morning of `date`."""

    office_path = "gauge__office"

    gauge = models.ForeignKey(Gauge, models.CASCADE, related_name="readings")
    date = models.DateField(_("date"), db_index=True)
    rain_mm = models.DecimalField(
        _("rain (mm)"), max_digits=7, decimal_places=2, validators=[MinValueValidator(Decimal(0))]
    )
    is_trace = models.BooleanField(_("trace"), default=False)  # Too little to measure; 0 mm.
    is_partial = models.BooleanField(_("hours are missing"), default=False)  # So at least this.
    # Of a partial day, millimetres by UTC time, so that a later file can complete it.
    hours = models.JSONField(default=dict, blank=True)
    entered_at = models.DateTimeField(default=timezone.now)

    objects = RainReadingQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["hours", "entered_at"])

    class Meta:
        ordering = ["-date", "gauge_id"]
        constraints = [
            models.UniqueConstraint(fields=["gauge", "date"], name="one_reading_per_day")
        ]

    def __str__(self) -> str:
        return gettext("Rain of %(date)s") % {"date": western_text(self.date)}

    @property
    def amount(self) -> str:
        if self.is_trace:
            return gettext("trace")
        text = gettext("at least %(mm)s mm") if self.is_partial else gettext("%(mm)s mm")
        return text % {"mm": plain_number(self.rain_mm)}
