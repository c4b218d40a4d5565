"""Whether an office uses an outside service, and how that is going."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.access import OfficeQuerySet
from inventory.models import Office


class FeedKind(models.TextChoices):
    USGS = "usgs", _("Earthquakes from USGS")
    OPEN_METEO = "open-meteo", _("Modelled rain from Open-Meteo")
    BIPAD = "bipad", _("DHM’s rain gauges through BIPAD")

    @classmethod
    def offered_to(cls, office: Office) -> "list[FeedKind]":
        return [kind for kind in cls if kind != cls.BIPAD or office.regional.is_in_nepal]


class Feed(models.Model):
    office_path = "office"

    office = models.ForeignKey(Office, models.CASCADE, related_name="feeds")
    kind = models.CharField(max_length=15, choices=FeedKind)
    is_on = models.BooleanField(_("switched on"), default=False)
    next_try_at = models.DateTimeField(null=True, blank=True)
    failures = models.PositiveIntegerField(default=0)  # In a row.
    last_success_at = models.DateTimeField(null=True, blank=True)
    last_outcome = models.TextField(blank=True)
    last_error_at = models.DateTimeField(null=True, blank=True)
    last_error = models.TextField(blank=True)

    objects = OfficeQuerySet["Feed"].as_manager()
    history = HistoricalRecords(
        excluded_fields=[
            *("next_try_at", "failures", "last_success_at"),
            *("last_outcome", "last_error_at", "last_error"),
        ]
    )

    class Meta:
        ordering = ["office", "-kind"]
        constraints = [models.UniqueConstraint(fields=["office", "kind"], name="one_feed_per_kind")]

    def __str__(self) -> str:
        return self.get_kind_display()


class FeedCalls(models.Model):
    """Calls that count against Open-Meteo's quota, which all offices of an install share."""

    made_at = models.DateTimeField()
    count = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.made_at}: {self.count}"


class BipadStation(models.Model):
    """A gauge that BIPAD listed when it was last asked, for a manager to pick from."""

    number = models.PositiveBigIntegerField(primary_key=True)  # BIPAD's own id.
    name = models.CharField(max_length=120)
    index = models.CharField(max_length=10, blank=True)  # DHM's, where BIPAD gives it.
    latitude = models.FloatField()
    longitude = models.FloatField()
    measured_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name", "number"]

    def __str__(self) -> str:
        return self.name
