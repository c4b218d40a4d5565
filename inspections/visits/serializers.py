"""Visits and photos as JSON."""

import datetime
import re
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from common.api.base import FiniteFloatField, Serializer, ServiceSerializer
from inspections.models import Inspection, KeptCopy, Photo
from inspections.visits.choices import Answer, PhotoRole, Status
from inspections.visits.faults import EARLIEST_DATE, REFUSALS
from inspections.visits.services import arrivals
from inventory.access import person_of
from inventory.api import SiteField
from inventory.choices import Condition, Rank
from inventory.models import Person, Site
from inventory.parts import parse_part
from inventory.photos.api import PhotoLinks, UploadSerializer

MOST_PARTS = 100
MOST_PHOTOS = 200
MOST_ANSWERS = 50
QUESTION_KEY = re.compile(r"[a-z0-9-]{1,40}")


class PartField(serializers.CharField):
    """A part's key, such as `cut-slope` or `gabion-wall#2`."""

    def to_internal_value(self, data: Any) -> str:
        return parse_part(super().to_internal_value(data)).key


class VisitField(serializers.SlugRelatedField[Inspection]):
    """A visit's UUID."""

    default_error_messages = {"does_not_exist": _("There is no visit {value}. Send it first.")}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(slug_field="uuid", **kwargs)

    def get_queryset(self) -> Any:
        person = person_of(self.context["request"])
        known = Q(site__road__office__in=person.office_ids()) | Q(prepared_by=person)
        return Inspection.objects.filter(known).with_site()

    def to_internal_value(self, data: Any) -> Inspection:
        return super().to_internal_value(str(serializers.UUIDField().run_validation(data)))


class SheetSiteField(SiteField):
    """A site's code or UUID, in an office that the sender works in or used to inspect for."""

    def to_internal_value(self, data: Any) -> Site:
        name = serializers.CharField().run_validation(data)
        person = person_of(self.context["request"])
        return arrivals.site_for_sheet(person, name) or super().to_internal_value(name)


class AuthorField(serializers.CharField):
    def run_validation(self, data: Any = serializers.empty) -> Person:
        return arrivals.person_proved_by(super().run_validation(data))


class ClockSerializer(Serializer):
    sent_at = serializers.DateTimeField(required=False, help_text="Now, by the device's clock.")
    started_at = serializers.DateTimeField(required=False, help_text="By the device's clock.")
    last_contact_at = serializers.DateTimeField(
        required=False, help_text="The server's time as the device last heard it before that."
    )


class PartSerializer(Serializer):
    part = PartField()
    countermeasure = serializers.UUIDField(
        write_only=True, required=False, help_text="Where it is given, it decides the part."
    )
    condition = serializers.ChoiceField(Condition.choices, required=False, allow_null=True)
    answers = serializers.DictField(child=serializers.ChoiceField(Answer.choices), required=False)
    dimensions = serializers.CharField(max_length=300, required=False, allow_blank=True)
    remarks = serializers.CharField(max_length=2000, required=False, allow_blank=True)
    is_as_last_time = serializers.BooleanField(required=False)

    def validate_answers(self, answers: dict[str, str]) -> dict[str, str]:
        if len(answers) > MOST_ANSWERS or not all(map(QUESTION_KEY.fullmatch, answers)):
            raise serializers.ValidationError(_("Answers go under the keys of the checklist."))
        return answers


class KeptCopySerializer(serializers.ModelSerializer[KeptCopy]):
    sent_by = serializers.CharField()
    choice = serializers.CharField(help_text="Who chose what, in words.")

    class Meta:
        model = KeptCopy
        fields = ["id", "content", "sent_by", "sent_at", "is_settled", "fate", "choice"]


class EntrySerializer(Serializer):
    text = serializers.CharField()
    sketch = serializers.JSONField()
    thumbnail = serializers.CharField()
    preview = serializers.CharField()


class DifferenceSerializer(Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    in_copy = EntrySerializer()
    in_visit = EntrySerializer()


class ComparisonSerializer(Serializer):
    copy = serializers.IntegerField()
    differences = DifferenceSerializer(many=True)


class LabelsSerializer(Serializer):
    uuid = serializers.UUIDField()
    role = serializers.ChoiceField(PhotoRole.choices)
    caption = serializers.CharField(max_length=300, allow_blank=True)


class VisitSerializer(ServiceSerializer[Inspection]):
    site = SheetSiteField()
    status = serializers.ChoiceField(
        Status.choices, required=False, help_text="Send `submitted` to hand the visit in."
    )
    base_version = serializers.IntegerField(
        write_only=True,
        required=False,
        allow_null=True,
        help_text="The `version` that a change started from.",
    )
    parts = serializers.ListField(child=PartSerializer(), required=False, max_length=MOST_PARTS)
    photos = serializers.ListField(
        child=serializers.UUIDField(),
        source="listed_photos",
        required=False,
        max_length=MOST_PHOTOS,
        help_text="A listed photo is accepted whenever it arrives.",
    )
    photo_labels = serializers.ListField(
        child=LabelsSerializer(),
        write_only=True,
        required=False,
        max_length=MOST_PHOTOS,
        help_text="Labels still to be PATCHed. If this version is kept as a copy, so are they.",
    )
    awaited_photos = serializers.ListField(child=serializers.UUIDField(), read_only=True)
    revision_of = VisitField(required=False, allow_null=True)
    revision = serializers.UUIDField(source="revision.uuid", read_only=True, allow_null=True)
    prepared_by = serializers.CharField(read_only=True, allow_null=True)
    checked_by = serializers.CharField(read_only=True, allow_null=True)
    copies = KeptCopySerializer(many=True, read_only=True)
    checklists = serializers.DictField(
        child=serializers.CharField(),
        write_only=True,
        required=False,
        help_text="By kind of part, the `version` of the checklist that was answered.",
    )
    clock = ClockSerializer(write_only=True, required=False)
    author = AuthorField(
        write_only=True,
        required=False,
        help_text="The `proof` in an outbox file, with which an engineer sends another's sheet.",
    )
    warnings = serializers.ListField(
        child=serializers.CharField(), source="flag_list", read_only=True
    )
    page = serializers.CharField(source="get_absolute_url", read_only=True)
    is_mine = serializers.SerializerMethodField()

    class Meta:
        model = Inspection
        read_only_fields = [
            *["uuid", "version", "condition", "submitted_at", "return_comment", "checked_at"],
            *["site_condition", "rank", "rank_reason", "is_imported", "is_superseded"],
            "is_held",
        ]
        fields = [
            *read_only_fields,
            *["site", "status", "base_version", "date", "time", "description"],
            *["plan_sketch", "section_sketch", "parts", "adequacy", "evaluation", "is_unreachable"],
            *["photos", "awaited_photos", "revision_of", "prepared_by", "checked_by", "copies"],
            *["checklists", "clock", "author", "warnings", "page", "is_mine"],
            *["photo_labels", "revision"],
        ]

    def get_is_mine(self, visit: Inspection) -> bool:
        return visit.prepared_by_id == person_of(self.context["request"]).pk

    def validate_date(self, day: datetime.date) -> datetime.date:
        if day < EARLIEST_DATE:
            raise serializers.ValidationError(REFUSALS["no-date"][1])
        return day


class CheckSerializer(Serializer):
    version = serializers.IntegerField(help_text="The version that was read.")
    rank = serializers.ChoiceField(Rank.choices, required=False, allow_blank=True)
    reason = serializers.CharField(max_length=500, required=False, allow_blank=True)


class SendBackSerializer(Serializer):
    version = serializers.IntegerField()
    comment = serializers.CharField(max_length=1000)


class SettleSerializer(Serializer):
    copy = serializers.IntegerField(min_value=0, max_value=2**62)
    adopt = serializers.BooleanField(help_text="False keeps the visit as it is.")
    again = serializers.BooleanField(default=False, help_text="Adopt a copy that is settled.")


class RankSerializer(Serializer):
    rank = serializers.ChoiceField(
        Rank.choices, allow_blank=True, help_text="Empty restores the suggested rank."
    )
    reason = serializers.CharField(max_length=500, default="", allow_blank=True)


class PhotoSerializer(PhotoLinks, ServiceSerializer[Photo]):
    inspection = serializers.UUIDField(source="inspection.uuid", read_only=True)
    part = PartField(required=False, allow_blank=True)

    class Meta:
        model = Photo
        read_only_fields = [
            "uuid",
            "sha256",
            "width",
            "height",
            "taken_at",
            "latitude",
            "longitude",
        ]
        fields = [
            *read_only_fields,
            *["inspection", "role", "part", "caption", "file", "preview", "thumbnail"],
        ]


class PhotoUploadSerializer(UploadSerializer):
    inspection = VisitField()
    role = serializers.ChoiceField(PhotoRole.choices, required=False)
    part = PartField(required=False, allow_blank=True)
    countermeasure = serializers.UUIDField(required=False, help_text="In place of `part`.")
    taken_at = serializers.DateTimeField(required=False)
    latitude = FiniteFloatField(required=False)
    longitude = FiniteFloatField(required=False)

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        standing = given["inspection"].site.countermeasures
        if built := standing.filter(uuid=given.pop("countermeasure", None)).first():
            given["part"] = built.part.key
        return given


class ChecklistSerializer(Serializer):
    kind = serializers.CharField()
    name = serializers.CharField()
    is_ground = serializers.BooleanField()
    guide_item = serializers.IntegerField(allow_null=True, help_text="Null for a list of our own.")
    version = serializers.CharField()
    questions = serializers.DictField(child=serializers.CharField())
