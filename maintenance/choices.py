"""This app's fixed words. Their keys are stored, and appear in files and the API."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class WorkKind(models.TextChoices):
    ROUTINE = "routine", _("Routine")
    EMERGENCY = "emergency", _("Emergency")
    REHABILITATION = "rehabilitation", _("Rehabilitation")


class WorkStatus(models.TextChoices):
    PROPOSED = "proposed", _("Proposed")
    ORDERED = "ordered", _("Ordered")
    DONE = "done", _("Done")
    VERIFIED = "verified", _("Verified")
    CANCELLED = "cancelled", _("Cancelled")


OPEN = [WorkStatus.PROPOSED, WorkStatus.ORDERED]
FINISHED = [WorkStatus.DONE, WorkStatus.VERIFIED]


class Stage(models.TextChoices):
    BEFORE = "before", _("Before")
    AFTER = "after", _("After")


class Alteration(models.TextChoices):
    BUILT = "built", _("Built")
    EXTENDED = "extended", _("Extended")
    REMOVED = "removed", _("Removed")


class Blockage(models.TextChoices):
    """From the least to the worst."""

    OPEN = "open", _("Road open")
    ONE_LANE = "one-lane", _("One lane")
    CLOSED = "closed", _("Road closed")


class Measure(models.TextChoices):
    CRACK_WIDTH = "crack-width", _("Crack width")
    STEP = "step", _("Step")
    WALL_TILT = "wall-tilt", _("Wall tilt")
    SETTLEMENT = "settlement", _("Settlement")
    DRAIN_DISCHARGE = "drain-discharge", _("Drain discharge")
    WATER_LEVEL = "water-level", _("Water level")
