"""The words of a visit. Their keys are stored, and appear in the API."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from inventory.choices import Condition


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Waiting for a check")
    RETURNED = "returned", _("Sent back")
    CHECKED = "checked", _("Checked")


class Fate(models.TextChoices):
    """What became of a version that is kept beside its visit."""

    REPLACED = "replaced", _("Replaced by a later version")
    ADOPTED = "adopted", _("Chosen")
    DECLINED = "declined", _("Not chosen")


class Answer(models.TextChoices):
    NONE = "none", _("None")
    MINOR = "minor", _("Minor")
    MODERATE = "moderate", _("Moderate")
    SEVERE = "severe", _("Severe")
    NOT_SEEN = "not-seen", _("Not seen")


class Adequacy(models.TextChoices):
    ADEQUATE = "adequate", _("Adequate")
    INADEQUATE = "inadequate", _("Inadequate")
    ABSENT = "absent", _("Absent where needed")


class PhotoRole(models.TextChoices):
    GENERAL = "general", _("General view")
    ATTENTION = "attention", _("Needs attention")
    PLAN_SKETCH = "plan-sketch", _("Front or plan sketch")
    SECTION_SKETCH = "section-sketch", _("Cross-section sketch")
    OTHER = "other", _("Other")


CONDITION_MEANINGS = {
    Condition.GOOD: _("No defect. It does its job."),
    Condition.MINOR: _("Small defects that do not affect its job."),
    Condition.FAIR: _("Clear defects. It still does its job, and needs routine repair."),
    Condition.POOR: _("Serious defects or movement. It may fail in the next heavy rain."),
    Condition.FAILED: _("It has failed, or is failing now."),
}
