"""The API's route of a site's hazard rating."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import Serializer, ServiceSerializer, valid
from inventory.access import person_of
from inventory.choices import Role
from inventory.sites.finding import find_site
from reports.hazard import rating
from reports.models import HazardAnswers


class HazardAnswersSerializer(ServiceSerializer[HazardAnswers]):
    class Meta:
        model = HazardAnswers
        fields = list(rating.LETTERS)


class HazardScoreSerializer(Serializer):
    key = serializers.CharField()
    letter = serializers.CharField()
    score = serializers.IntegerField(allow_null=True)
    basis = serializers.CharField(source="source")


class HazardRatingSerializer(Serializer):
    kind = serializers.ChoiceField(list(rating.CATEGORIES))
    total = serializers.IntegerField(help_text="The least that it can be, unless it is complete.")
    is_complete = serializers.BooleanField()
    scores = HazardScoreSerializer(many=True)


class HazardRatingView(APIView):
    @extend_schema(responses=HazardRatingSerializer(many=True))
    def get(self, request: Request, code: str) -> Response:
        """Give the site's preliminary hazard rating for rockfall, for slides, or for both."""
        ratings = rating.ratings_of(find_site(request, code))
        return Response(HazardRatingSerializer(ratings, many=True).data)

    @extend_schema(request=HazardAnswersSerializer, responses=HazardRatingSerializer(many=True))
    def patch(self, request: Request, code: str) -> Response:
        """Answer categories. A null leaves one to the site's records."""
        site = find_site(request, code, Role.INSPECTOR)
        changes = valid(HazardAnswersSerializer(data=request.data, partial=True))
        rating.answer(person_of(request), site, changes)
        return self.get(request, code)
