"""The API's route of joint surveys, which a phone may send late."""

from typing import Any

from rest_framework import serializers

from common.api.base import FiniteFloatField, Serializer, ServiceSerializer, history_action
from inspections.field.late_senders import LateRecordsViewSet
from inventory.api import Deleting, DeviceViewSet, SiteField
from inventory.ground.api import OfSite
from inventory.models import JointSurvey
from inventory.rock import services
from inventory.rock.models import MEASURES, MOST_SETS


class JointSetSerializer(Serializer):
    dip_deg = FiniteFloatField()
    dip_direction_deg = FiniteFloatField()


class JointSurveySerializer(ServiceSerializer[JointSurvey]):
    site = SiteField()
    joint_sets: Any = serializers.ListField(
        child=JointSetSerializer(), max_length=MOST_SETS, required=False
    )

    class Meta:
        model = JointSurvey
        read_only_fields = ["uuid"]
        fields = ["uuid", "site", "date", *MEASURES, "note"]
        extra_kwargs = {"date": {"required": False}}


class JointSurveyViewSet(LateRecordsViewSet, Deleting, DeviceViewSet[JointSurvey]):
    """The joint sets, face and block size that were measured on a rock face."""

    queryset = JointSurvey.objects.select_related("site")
    serializer_class = JointSurveySerializer
    filterset_class = OfSite
    shown_on = "site"
    history = history_action()
    save, remove = services.save_survey, services.delete_survey
