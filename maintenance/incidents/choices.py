"""The states of a road. Their keys are stored, and appear in files and the API."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Blockage(models.TextChoices):
    """How far a road is blocked, from the least to the worst."""

    OPEN = "open", _("Road open")
    ONE_LANE = "one-lane", _("One lane")
    CLOSED = "closed", _("Road closed")
