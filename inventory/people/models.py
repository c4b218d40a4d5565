"""Offices, and the people who work in them."""

from collections import defaultdict
from copy import copy
from functools import cached_property
from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import OuterRef, Q, Subquery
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

    links_made = models.PositiveIntegerField(default=0, editable=False)  # Each ends the last.

    objects: ClassVar[PersonManager] = PersonManager()
    history = HistoricalRecords(
        excluded_fields=["password", "language", "last_login", "links_made"]
    )

    office_in_use: int | None = None  # Of one request or job. See `offices_set_aside`.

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

    @classmethod
    def history_in(cls, office_id: int) -> Any:
        """Select the changes to people's accounts that were made while they worked in an office."""
        states = Membership.history.filter(person_id=OuterRef("id"))
        then = states.filter(office_id=office_id, history_date__lte=OuterRef("history_date"))
        first = states.order_by("history_id").values("office_id")[:1]
        return (
            cls.history.filter(id__in=Membership.objects.filter(office=office_id).values("person"))
            .alias(was_here=Subquery(then.order_by("-history_id").values("is_active")[:1]))
            .alias(first_office=Subquery(first))
            .filter(Q(was_here=True) | Q(was_here__isnull=True, first_office=office_id))
        )

    @cached_property
    def roles(self) -> dict[int, str]:
        """Role by office id, in the order of joining, read once for each request."""
        held = self.memberships.filter(is_active=True).order_by("pk")
        return dict(held.values_list("office_id", "role"))

    @cached_property
    def offices_set_aside(self) -> list[Office]:
        """Their offices that are out of sight, so that a road's or site's code names one record.

        Of offices that have a road's code in common, they see the one in use, or else the one that
        they joined first.
        """
        if len(self.roles) < 2:
            return []
        codes = defaultdict(set)
        offices = Office.objects.filter(pk__in=self.roles, roads__isnull=False)
        for office_id, code in offices.values_list("pk", Lower("roads__code")):
            codes[office_id].add(code)
        seen: set[str] = set()
        aside = []
        for office_id in sorted(self.roles, key=lambda each: each != self.office_in_use):
            if seen & codes[office_id]:
                aside.append(office_id)
            else:
                seen |= codes[office_id]
        return list(Office.objects.filter(pk__in=aside))

    @property
    def store_key(self) -> str:
        """Name their store in a browser. The demo may share a real install's address.

        An office that was switched to has a store of its own, since its codes name other records.
        """
        key = ("demo:" if settings.IS_DEMO else "") + self.username
        if self.office_in_use:
            by_default = copy(self)
            by_default.work_in(None)
            if by_default.offices_set_aside != self.offices_set_aside:
                return f"{key}:{self.office_in_use}"
        return key

    def work_in(self, office_id: int | None) -> None:
        """Bring an office into sight, for as long as this instance lives."""
        self.office_in_use = office_id
        for name in ("offices_set_aside", "regionals"):
            vars(self).pop(name, None)

    @cached_property
    def regionals(self) -> list[Regional]:
        """The conventions of each office that they work in."""
        return [office.regional for office in Office.objects.visible_to(self)]

    def office_ids(self, role: Role = Role.VIEWER) -> list[int]:
        """List the offices in sight where they have this role, or a higher one."""
        aside = {office.pk for office in self.offices_set_aside}
        return [pk for pk, held in self.roles.items() if held in role.and_above and pk not in aside]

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
