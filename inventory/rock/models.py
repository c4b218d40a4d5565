"""What was measured on a rock face with a compass and a tape."""

from typing import Any
from uuid import uuid4

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.access import OfficeQuerySet
from inventory.people.models import Person
from inventory.sites.models import Site

MOST_SETS = 8
MEASURES = ("face_angle_deg", "face_direction_deg", "block_size_m", "joint_sets")


def _number(
    label: Any, least: float, most: float, help_text: Any = ""
) -> "models.FloatField[float | None, float | None]":
    limits = [MinValueValidator(least), MaxValueValidator(most)]
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=help_text)


class JointSurvey(models.Model):
    office_path = "site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="joint_surveys")
    date = models.DateField(_("date"))
    face_angle_deg = _number(_("angle of the face (°)"), 10, 90)
    face_direction_deg = _number(
        _("dip direction of the face (°)"), 0, 360, _("The bearing towards which it looks.")
    )
    block_size_m = _number(_("size of the largest loose blocks (m)"), 0.05, 5)
    joint_sets = models.JSONField(_("joint sets"), default=list, blank=True)
    note = models.CharField(_("note"), max_length=500, blank=True)
    added_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")

    objects = OfficeQuerySet["JointSurvey"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["-date", "-pk"]

    def __str__(self) -> str:
        return gettext("Joints and blocks of %(date)s") % {"date": self.date}

    def get_absolute_url(self) -> str:
        return f"{self.site.get_absolute_url()}#rock"

    def get_joint_sets_display(self) -> str:
        sets = (f"{e['dip_deg']:g}/{e['dip_direction_deg']:03g}" for e in self.joint_sets)
        return ", ".join(sets)


def measured(site: Site) -> dict[str, JointSurvey]:
    """Give the latest survey that has each of `MEASURES`, for those that any has."""
    return {
        name: survey
        for survey in site.joint_surveys.reverse()
        for name in MEASURES
        if getattr(survey, name) not in (None, [])
    }
