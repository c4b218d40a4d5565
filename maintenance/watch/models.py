"""Who is to be told, what they were told, and the gateway that sends it."""

from typing import Self
from uuid import uuid4

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.access import OfficeQuerySet
from inventory.models import Office, Person, Road
from inventory.stations import MAX_STATION_M, station_text, stretch_text
from maintenance.incidents.choices import Blockage

STATION = [MaxValueValidator(MAX_STATION_M)]


class TextLanguage(models.TextChoices):
    NEPALI = "ne", _("Nepali")
    ENGLISH = "en", _("English")


class Contact(models.Model):
    """Someone who is told when a stretch closes or opens. With no stations it is the whole road."""

    office_path = "road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    road = models.ForeignKey(Road, models.CASCADE, related_name="contacts", verbose_name=_("road"))
    from_m = models.PositiveIntegerField(_("from"), null=True, blank=True, validators=STATION)
    until_m = models.PositiveIntegerField(_("until"), null=True, blank=True, validators=STATION)
    name = models.CharField(
        _("name"), max_length=150, help_text=_("Such as a police post or a loader’s operator.")
    )
    phone = models.CharField(
        _("phone number"),
        max_length=30,
        validators=[
            RegexValidator(r"\A\+?[0-9]{3,15}\Z", _("Give one number, in the digits 0 to 9."))
        ],
    )
    language = models.CharField(_("language"), max_length=2, choices=TextLanguage, blank=True)
    person = models.ForeignKey(
        Person,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("inspector"),
        help_text=_("If this is one of the office’s inspectors, their new tasks go here too."),
    )
    told_tasks = models.JSONField(default=list, blank=True, editable=False)

    objects = OfficeQuerySet["Contact"].as_manager()
    history = HistoricalRecords(excluded_fields=["told_tasks"])

    class Meta:
        ordering = ["road__code", "name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("contact-list")

    @property
    def office(self) -> Office:
        return self.road.office

    @property
    def stations(self) -> str:
        if self.from_m is None or self.until_m is None:
            return gettext("The whole road")
        return stretch_text(self.from_m, self.until_m)

    def meets(self, from_m: int, until_m: int) -> bool:
        if self.from_m is None or self.until_m is None:
            return True
        return self.from_m <= until_m and from_m <= self.until_m

    def get_from_m_display(self) -> str:
        return station_text(self.from_m or 0)

    def get_until_m_display(self) -> str:
        return station_text(self.until_m or 0)


class KnownBlockages(models.Model):
    """Where a road was blocked when its messages were last brought up to date."""

    office_path = "road__office"

    road = models.OneToOneField(Road, models.CASCADE, related_name="+")
    places = models.JSONField(default=list)  # Of `places.Place`.

    objects = OfficeQuerySet["KnownBlockages"].as_manager()

    def __str__(self) -> str:
        return str(self.road)


class Message(models.Model):
    """One piece of news, in words that fit one SMS. It never changes."""

    office_path = "road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    road = models.ForeignKey(Road, models.CASCADE, related_name="messages")
    # Of the whole road. Empty for tasks and tests, which no later message replaces.
    state = models.CharField(max_length=10, choices=Blockage, blank=True)
    english = models.TextField()
    nepali = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)

    objects = OfficeQuerySet["Message"].as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.english


class DeliveryStatus(models.TextChoices):
    TO_TELL = "to-tell", _("To tell")
    WAITING = "waiting", _("Waiting for the gateway")
    SENDING = "sending", _("Being sent")
    SENT = "sent", _("Taken by the gateway")
    FAILED = "failed", _("Failed")
    TOLD = "told", _("Told")
    REPLACED = "replaced", _("Not told: later news replaced it")
    DROPPED = "dropped", _("Not told: the number was removed")


class DeliveryFault(models.TextChoices):
    REFUSED = "refused", _("The gateway refused it, or could not be reached.")
    UNANSWERED = "unanswered", _("The gateway gave no answer. It may or may not have gone.")
    CAPPED = "capped", _("The day’s cap on messages was reached.")
    TOO_OLD = "too-old", _("It waited too long to be sent by itself.")
    NO_GATEWAY = "no-gateway", _("The gateway was switched off.")


# Those that somebody can still pass on by hand.
UNTOLD = [DeliveryStatus.TO_TELL, DeliveryStatus.WAITING, DeliveryStatus.FAILED]


class DeliveryQuerySet(OfficeQuerySet["Delivery"]):
    def untold(self) -> Self:
        return self.filter(status__in=UNTOLD)

    def with_message(self) -> Self:
        rows = self.select_related("message__road__office", "told_by")
        return rows.defer("message__road__centre_line")


class Delivery(models.Model):
    """A message for one number, and what became of it. It is the log, and outlives its contact."""

    office_path = "message__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    message = models.ForeignKey(Message, models.CASCADE, related_name="deliveries")
    name = models.CharField(max_length=150)
    phone = models.CharField(max_length=30, db_index=True)
    text = models.TextField()
    status = models.CharField(max_length=10, choices=DeliveryStatus, db_index=True)
    fault = models.CharField(max_length=10, choices=DeliveryFault, blank=True)
    http_status = models.PositiveSmallIntegerField(null=True, blank=True)  # Of the last refusal.
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now)  # Of the next attempt.
    tried_at = models.DateTimeField(null=True, blank=True, db_index=True)
    told_at = models.DateTimeField(null=True, blank=True)
    told_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")

    objects = DeliveryQuerySet.as_manager()

    class Meta:
        ordering = ["-message_id", "pk"]
        constraints = [models.UniqueConstraint("message", "phone", name="one_message_to_a_number")]

    def __str__(self) -> str:
        return self.name

    @property
    def office(self) -> Office:
        return self.message.road.office

    @property
    def is_untold(self) -> bool:
        return self.status in UNTOLD


class Gateway(models.Model):
    """The install's one way of sending texts. It has no history, as its address holds a secret."""

    address = models.CharField(_("address"), max_length=1000, blank=True)
    daily_cap = models.PositiveIntegerField(
        _("most messages a day, for each office"),
        default=200,
        validators=[MinValueValidator(1), MaxValueValidator(100_000)],
    )
    changed_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    changed_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return gettext("Gateway for text messages")

    @classmethod
    def get(cls) -> "Gateway":
        return cls.objects.first() or cls(pk=1)

    @property
    def is_on(self) -> bool:
        return bool(self.address)
