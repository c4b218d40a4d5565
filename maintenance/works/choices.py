"""The fixed words of work orders. Their keys are stored, and appear in files and the API."""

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


class PhotoStage(models.TextChoices):
    BEFORE = "before", _("Before")
    DURING = "during", _("During the work")
    AFTER = "after", _("After")


class Alteration(models.TextChoices):
    BUILT = "built", _("Built")
    EXTENDED = "extended", _("Extended")
    REMOVED = "removed", _("Removed")
