"""The API's route of the comparison of rockfall protection."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import Serializer
from design.calculations.api import refusals
from design.plans.rock_options import PATHS, Comparison
from inventory.sites.finding import find_site


def _amount() -> serializers.DecimalField:
    return serializers.DecimalField(18, 2, allow_null=True)


class RockOptionSerializer(Serializer):
    key = serializers.CharField()
    name = serializers.CharField()
    method = serializers.CharField()
    size = serializers.CharField()
    stopped_percent = serializers.FloatField(allow_null=True)
    is_assumed = serializers.BooleanField()
    price = _amount()
    life_years = serializers.IntegerField()
    yearly_upkeep = _amount()
    yearly_cost = _amount()


class RockOptionsView(APIView):
    @extend_schema(responses=RockOptionSerializer(many=True))
    def get(self, request: Request, code: str) -> Response:
        """Try each protection alone on the site's latest `rockfall-path` calculation."""
        paths = find_site(request, code).calculations.filter(method=PATHS).first()
        if paths is None:
            message = _(
                "Save the paths of falling rocks, and each protection is tried on them here."
            )
            raise ValidationError(message)
        with refusals():
            comparison = Comparison(paths)
            if comparison.lack:
                raise ValidationError(comparison.lack)
            return Response(RockOptionSerializer(list(comparison.options()), many=True).data)
