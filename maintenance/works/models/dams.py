"""How full each sabo or check dam is."""

from uuid import uuid4

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import western_text
from common.fields import optional_number
from inventory.access import OfficeQuerySet
from inventory.choices import CountermeasureKind
from inventory.models import Countermeasure, Person

DAM_KINDS = [CountermeasureKind.CONCRETE_SABO_DAM, CountermeasureKind.GABION_CHECK_DAM]


class Dam(models.Model):
    """A dam's capacity and distance from the road, which the register does not hold."""

    office_path = "countermeasure__site__road__office"

    countermeasure = models.OneToOneField(Countermeasure, models.CASCADE, related_name="dam")
    capacity_m3 = optional_number(
        _("capacity (m³)"),
        digits=9,
        places=1,
        least="0.1",
        help_text=_("The sediment that it holds when full to the crest."),
    )
    distance_m = optional_number(
        _("distance from the road (m)"),
        digits=6,
        places=1,
        help_text=_("Leave it empty to use the site’s distance from the road."),
    )

    objects = OfficeQuerySet["Dam"].as_manager()
    history = HistoricalRecords()

    def __str__(self) -> str:
        return gettext("Capacity and place of the dam")

    @classmethod
    def of(cls, countermeasure: Countermeasure) -> "Dam":
        """Return a countermeasure's row, or an unsaved one if it has none yet."""
        stored = cls.objects.filter(countermeasure=countermeasure).first()
        return stored or cls(countermeasure=countermeasure)


class DamFill(models.Model):
    office_path = "countermeasure__site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    countermeasure = models.ForeignKey(Countermeasure, models.PROTECT, related_name="fills")
    date = models.DateField(_("date"))
    percent = models.PositiveSmallIntegerField(
        _("how full (% of capacity)"), validators=[MaxValueValidator(100)]
    )
    note = models.CharField(_("note"), max_length=300, blank=True)
    recorded_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")

    objects = OfficeQuerySet["DamFill"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        facts = {"percent": self.percent, "date": western_text(self.date)}
        return gettext("%(percent)d%% full on %(date)s") % facts
