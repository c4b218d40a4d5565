"""Settings of the whole install, which no one office owns."""

from pathlib import Path

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Install(models.Model):
    """There is one row, or none while everything is as it came."""

    backs_up_daily = models.BooleanField(_("back up every day"), default=True)
    backup_folder = models.CharField(
        _("backup folder"),
        max_length=500,
        blank=True,
        help_text=_("A folder of the server, best on another disk. Empty is the usual one."),
    )
    backups_kept = models.PositiveSmallIntegerField(
        _("days of backups to keep"),
        default=7,
        validators=[MinValueValidator(1), MaxValueValidator(1000)],
        help_text=_("Each photo is stored once, however many days are kept."),
    )
    backup_weeks_kept = models.PositiveSmallIntegerField(
        _("weeks for which one backup is kept"),
        default=4,
        blank=True,
        validators=[MaxValueValidator(520)],
    )
    backup_months_kept = models.PositiveSmallIntegerField(
        _("months for which one backup is kept"),
        default=12,
        blank=True,
        validators=[MaxValueValidator(240)],
    )
    backup_warning_days = models.PositiveSmallIntegerField(
        _("days without a backup before managers are warned"),
        default=3,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
    )
    sign_in_tries = models.PositiveSmallIntegerField(
        _("wrong passwords before a pause"),
        default=5,
        validators=[MinValueValidator(3), MaxValueValidator(100)],
        help_text=_("Counted for one name at one address, so nobody else is kept out."),
    )
    sign_in_pause_minutes = models.PositiveSmallIntegerField(
        _("length of that pause, in minutes"),
        default=10,
        validators=[MinValueValidator(2), MaxValueValidator(1440)],
    )

    backed_up_at = models.DateTimeField(null=True, editable=False)
    backup_due_at = models.DateTimeField(null=True, editable=False)
    backup_error = models.TextField(blank=True, editable=False)
    # Names in the storage. The first two are as the last backup found them.
    mendable_files = models.JSONField(default=list, editable=False)  # A backup has a good copy.
    lost_files = models.JSONField(default=list, editable=False)
    accepted_losses = models.JSONField(default=list, editable=False)
    restored_at = models.DateTimeField(null=True, editable=False)
    restored_from = models.DateTimeField(null=True, editable=False)  # When that backup was made.

    def __str__(self) -> str:
        return gettext("This install")

    @classmethod
    def get(cls) -> "Install":
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    @classmethod
    def put(cls, **values: object) -> None:
        cls.objects.update_or_create(pk=1, defaults=values)

    @property
    def folder(self) -> Path:
        return Path(self.backup_folder or settings.BACKUP_DIR)
