"""The kinds of incident and the states of a road. Files and the API show their keys."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Blockage(models.TextChoices):
    """How far a road is blocked, from the least to the worst."""

    OPEN = "open", _("Road open")
    ONE_LANE = "one-lane", _("One lane")
    CLOSED = "closed", _("Road closed")


class IncidentKind(models.TextChoices):
    """Why a road was blocked. Only the first says anything about a slope."""

    SLOPE = "slope", _("Slide or fall")
    PRECAUTION = "precaution", _("Precaution")
    OTHER = "other", _("Accident or other cause")


class SiteBasis(models.TextChoices):
    """Why an incident has its site, or has none."""

    FOUND = "found"  # From its station, and found again when sites change.
    NAMED = "named"  # By a person.
    ROUGH = "rough"  # Its place is too rough to tell.
