"""Offices, and the people who work in them."""

from functools import cached_property
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.regional import Calendar, Grouping, Regional, time_zone_choices
from inventory.access import OfficeQuerySet
from inventory.choices import Role


class Office(models.Model):
    office_path = "pk"

    name = models.CharField(_("name"), max_length=120)
    region = models.CharField(_("region"), max_length=120, blank=True)
    allows_self_check = models.BooleanField(
        _("engineers may check their own sheets"),
        default=False,
        help_text=_("For an office with one engineer. The sheet then shows one name twice."),
    )
    currency = models.CharField(_("currency sign"), max_length=8, default=Regional.currency)
    grouping = models.CharField(
        _("digit grouping"), max_length=10, choices=Grouping, default=Regional.grouping
    )
    calendar = models.CharField(
        _("calendar"), max_length=20, choices=Calendar, default=Regional.calendar
    )
    time_zone = models.CharField(
        _("time zone"), max_length=60, choices=time_zone_choices, default=Regional.time_zone
    )
    fiscal_year_start_month = models.PositiveSmallIntegerField(
        _("first month of the fiscal year"),
        default=Regional.fiscal_year_start_month,
        validators=[MinValueValidator(1), MaxValueValidator(12)],
        help_text=_("From 1 to 12, in the calendar chosen above."),
    )

    objects = OfficeQuerySet["Office"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"),
                name="office_name_unique",
                violation_error_message=_("An office with this name exists."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("office", args=[self.pk])

    @property
    def regional(self) -> Regional:
        return Regional(
            self.currency,
            self.grouping,
            self.calendar,
            self.time_zone,
            self.fiscal_year_start_month,
        )


class PersonManager(BaseUserManager["Person"]):
    def get_by_natural_key(self, username: str | None) -> "Person":
        return self.get(username__iexact=username)  # Phones capitalise the first letter.


class Person(AbstractBaseUser):
    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    username = models.CharField(_("sign-in name"), max_length=150, unique=True)
    full_name = models.CharField(
        _("full name"), max_length=150, blank=True, help_text=_("As the sheets should print it.")
    )
    email = models.EmailField(_("e-mail"), blank=True)
    language = models.CharField(max_length=10, blank=True, editable=False)  # Set at sign-in.
    is_administrator = models.BooleanField(
        _("runs this install"),
        default=False,
        help_text=_("May add offices, and download backups, which hold every office’s records."),
    )

    objects: ClassVar[PersonManager] = PersonManager()
    history = HistoricalRecords(excluded_fields=["password", "language", "last_login"])

    class Meta:
        ordering = ["full_name", "username"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"),
                name="person_username_unique",
                violation_error_message=_("This sign-in name is taken."),
            )
        ]

    def __str__(self) -> str:
        return self.full_name or self.username

    def save(self, **options: Any) -> None:
        fields = options.get("update_fields")
        if fields in (["last_login"], ["language"]):  # Neither is a change to record.
            Person.objects.filter(pk=self.pk).update(**{fields[0]: getattr(self, fields[0])})
        else:
            super().save(**options)

    @cached_property
    def roles(self) -> dict[int, str]:
        """Role by office id, read once for each request."""
        return dict(self.memberships.filter(is_active=True).values_list("office_id", "role"))

    @cached_property
    def regionals(self) -> list[Regional]:
        """The conventions of each office that they work in."""
        return [office.regional for office in Office.objects.visible_to(self)]

    def office_ids(self, role: Role = Role.VIEWER) -> list[int]:
        return [office for office, held in self.roles.items() if held in role.and_above]

    def has_role(self, role: Role, office: Office) -> bool:
        return self.roles.get(office.pk) in role.and_above


class Membership(models.Model):
    """A person's role in one office. It is switched off, not deleted, when they leave."""

    office_path = "office"

    person = models.ForeignKey(Person, models.PROTECT, related_name="memberships")
    office = models.ForeignKey(Office, models.PROTECT, related_name="memberships")
    role = models.CharField(
        _("role"),
        max_length=10,
        choices=Role,
        help_text=_(
            "A viewer reads. An inspector also fills sheets and adds sites. An engineer also "
            "checks, ranks and designs. A manager also approves, and runs the office."
        ),
    )
    post = models.CharField(
        _("post"), max_length=100, blank=True, help_text=_("Printed beside their name.")
    )
    is_active = models.BooleanField(_("works here now"), default=True)

    objects = OfficeQuerySet["Membership"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["-is_active", "person__full_name", "person__username", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["person", "office"],
                name="one_role_per_office",
                violation_error_message=_("This person is in this office already."),
            )
        ]

    def __str__(self) -> str:
        return str(self.person)


class ApiToken(models.Model):
    """Only a hash is stored, so a copy of the database signs nobody in."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="tokens")
    sha256 = models.CharField(max_length=64, unique=True)
    name = models.CharField(_("what it is for"), max_length=100)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.name
