"""A visit (sheets 1 and 2), its ratings and its photos."""

from typing import Self
from uuid import uuid4

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import western_text
from common.pictures.models import Picture
from common.pictures.sketches import validate_sketch
from inspections.visits.choices import Adequacy, Fate, PhotoRole, Status
from inspections.visits.content import PartContent, VisitContent
from inspections.visits.flags import Flag
from inventory.access import OfficeQuerySet
from inventory.choices import Condition, Rank
from inventory.models import Countermeasure, Office, Person, Site
from inventory.parts import Part

ONLY_OLD_PHOTOS = models.Q(is_imported=True, condition=None)
TIME_IN_DAY = Coalesce("sort_time", "time")


class InspectionQuerySet(OfficeQuerySet["Inspection"]):
    def in_force(self) -> Self:
        """Keep the checked visits that no checked revision has replaced."""
        return self.filter(status=Status.CHECKED, is_superseded=False).exclude(ONLY_OLD_PHOTOS)

    def counting(self) -> Self:
        """Keep those that count as a visit made: handed in, and the site was reached."""
        handed_in = models.Q(status=Status.SUBMITTED, is_held=False) | models.Q(
            status=Status.CHECKED
        )
        return self.filter(handed_in, ~ONLY_OLD_PHOTOS, is_superseded=False, is_unreachable=False)

    def waiting(self) -> Self:
        return self.with_status(Status.SUBMITTED)

    def with_status(self, status: str) -> Self:
        """Filter by status. SQLite finds the few unchecked quickly only when asked by key."""
        if status == Status.CHECKED:
            return self.filter(status=status)
        return self.filter(pk__in=Inspection.objects.filter(status=status).values("pk"))

    def oldest_first(self) -> Self:
        return self.order_by("date", TIME_IN_DAY.asc(nulls_first=True), "pk")

    def with_site(self) -> Self:
        related = self.select_related("site__road__office", "prepared_by", "checked_by")
        return related.defer("site__road__centre_line")


class Inspection(models.Model):
    """One visit to one site. The device picks `uuid`, so a resend is recognisable."""

    office_path = "site__road__office"
    is_listed_by_index = True

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="inspections")
    status = models.CharField(
        _("status"), max_length=10, choices=Status, default=Status.DRAFT.value
    )
    version = models.PositiveIntegerField(default=0)  # Rises with each change, of status too.

    date = models.DateField(_("date"))
    time = models.TimeField(_("time"), null=True, blank=True)  # The office's local time.
    sort_time = models.TimeField(null=True, blank=True)  # From `ranking.place_in_day`.
    description = models.TextField(_("general description"), max_length=5000, blank=True)
    plan_sketch = models.JSONField(default=list, blank=True, validators=[validate_sketch])
    section_sketch = models.JSONField(default=list, blank=True, validators=[validate_sketch])
    adequacy = models.CharField(
        _("do the works do their job?"), max_length=10, choices=Adequacy, blank=True
    )
    evaluation = models.TextField(_("comprehensive evaluation"), max_length=5000, blank=True)
    is_unreachable = models.BooleanField(_("could not reach the site"), default=False)
    listed_photos = models.JSONField(default=list, blank=True)  # Some may still be on their way.
    condition = models.PositiveSmallIntegerField(
        _("worst condition seen"), choices=Condition, null=True, blank=True
    )

    prepared_by = models.ForeignKey(
        Person,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("prepared by"),
    )
    submitted_at = models.DateTimeField(null=True, blank=True)
    flags = models.JSONField(default=list, blank=True)  # Each a flags.Flag.
    # Until it is checked, a held visit closes no task.
    is_held = models.BooleanField(_("held for an engineer"), default=False)
    return_comment = models.CharField(_("why it was sent back"), max_length=1000, blank=True)
    checked_by = models.ForeignKey(
        Person,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("checked by"),
    )
    checked_at = models.DateTimeField(null=True, blank=True)
    # As signed: the whole site's, so parts that this visit did not rate count too.
    site_condition = models.PositiveSmallIntegerField(
        _("condition of the site"), choices=Condition, null=True, blank=True
    )
    rank = models.CharField(_("rank"), max_length=1, choices=Rank, blank=True)
    rank_reason = models.CharField(_("reason for the rank"), max_length=500, blank=True)
    signed = models.JSONField(null=True, blank=True)  # A content.Signed.
    is_imported = models.BooleanField(_("imported"), default=False)
    revision_of = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="revision"
    )
    is_superseded = models.BooleanField(_("replaced by a revision"), default=False)

    objects = InspectionQuerySet.as_manager()
    history = HistoricalRecords(
        excluded_fields=[
            *["version", "plan_sketch", "section_sketch", "listed_photos"],
            *["flags", "signed", "submitted_at", "checked_at", "sort_time"],
        ]
    )

    class Meta:
        ordering = ["-date", TIME_IN_DAY.desc(nulls_last=True), "-pk"]
        indexes = [
            models.Index(fields=["site", "date"]),
            models.Index(fields=["status", "date"]),
            models.Index(fields=["date"]),
        ]

    def __str__(self) -> str:
        return gettext("Visit of %(date)s") % {"date": western_text(self.date)}

    def get_absolute_url(self) -> str:
        return reverse("visit", args=[self.uuid])

    @property
    def office(self) -> Office:
        return self.site.office

    @property
    def is_checked(self) -> bool:
        return self.status == Status.CHECKED

    @property
    def content(self) -> VisitContent:
        own = {name: getattr(self, name) for name in VisitContent.model_fields}
        return VisitContent(**own)

    @property
    def parts(self) -> list[PartContent]:
        return [rating.content for rating in self.ratings.all()]

    @property
    def flag_list(self) -> list[Flag]:
        return [Flag.model_validate(flag) for flag in self.flags]

    def set_flags(self, flags: list[Flag]) -> None:
        self.flags = [flag.model_dump(exclude_defaults=True) for flag in flags]
        self.is_held = any(flag.is_hold for flag in flags)

    @property
    def shown_photos(self) -> list["Photo"]:
        return [photo for photo in self.photos.all() if not photo.is_set_aside]

    @property
    def awaited_photos(self) -> list[str]:
        arrived = {str(photo.uuid) for photo in self.photos.all()}
        return [uuid for uuid in self.listed_photos if uuid not in arrived]


class Rating(models.Model):
    """One part of a site, as one visit found it."""

    office_path = "inspection__site__road__office"

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="ratings")
    part = models.CharField(max_length=40)  # A key, such as gabion-wall#2.
    countermeasure = models.ForeignKey(
        Countermeasure, models.PROTECT, null=True, blank=True, related_name="ratings"
    )
    condition = models.PositiveSmallIntegerField(choices=Condition, null=True, blank=True)
    answers = models.JSONField(default=dict, blank=True)
    dimensions = models.CharField(max_length=300, blank=True)
    remarks = models.TextField(max_length=2000, blank=True)
    is_as_last_time = models.BooleanField(default=False)

    objects = OfficeQuerySet["Rating"].as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["inspection", "part"], name="one_rating_per_part"),
            models.CheckConstraint(
                name="condition_1_to_5", condition=models.Q(condition__range=(1, 5))
            ),
        ]

    def __str__(self) -> str:
        return Part.from_key(self.part).label

    @property
    def kind(self) -> str:
        return Part.from_key(self.part).kind

    @property
    def content(self) -> PartContent:
        return PartContent(**{name: getattr(self, name) for name in PartContent.model_fields})


class Photo(Picture):
    office_path = "inspection__site__road__office"
    file_route = "api:photo-picture"

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="photos")
    role = models.CharField(max_length=15, choices=PhotoRole, default=PhotoRole.GENERAL.value)
    part = models.CharField(max_length=40, blank=True)  # The key of the part that it shows.
    caption = models.CharField(max_length=300, blank=True)
    taken_at = models.DateTimeField(null=True, blank=True)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    is_set_aside = models.BooleanField(default=False)  # It belongs only to a KeptCopy.

    objects = OfficeQuerySet["Photo"].as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        part = Part.from_key(self.part).label if self.part else ""
        return ": ".join(filter(None, [part, self.caption])) or self.get_role_display()


class KeptCopy(models.Model):
    """A version that is not the visit's own: an earlier one, or a rival that awaits a choice."""

    office_path = "inspection__site__road__office"

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="copies")
    content = models.JSONField()  # A VisitContent.
    sent_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(default=timezone.now)
    photo_labels = models.JSONField(default=dict, blank=True)  # Role and caption, by UUID.
    is_settled = models.BooleanField(default=False)
    fate = models.CharField(max_length=10, choices=Fate, blank=True)
    settled_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")

    objects = OfficeQuerySet["KeptCopy"].as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        if self.fate == Fate.REPLACED:
            return gettext("An earlier version, from %(person)s") % {"person": self.sent_by}
        return gettext("Another version, from %(person)s") % {"person": self.sent_by}

    @property
    def version(self) -> VisitContent:
        return VisitContent.model_validate(self.content)

    @property
    def photo_ids(self) -> list[str]:
        return list(dict.fromkeys([*self.content.get("listed_photos", []), *self.photo_labels]))

    @property
    def choice(self) -> str:
        """Say who chose what, if anyone has."""
        facts = {"person": self.settled_by}
        if self.settled_by and self.fate == Fate.ADOPTED:
            return gettext("%(person)s has chosen this version.") % facts
        if self.settled_by and self.fate == Fate.DECLINED:
            return gettext("%(person)s has chosen to keep the visit as it was.") % facts
        is_chosen = self.is_settled and self.fate != Fate.REPLACED
        return gettext("Someone has chosen between these versions already.") if is_chosen else ""
