"""What the routes of every office's records share."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import mixins, serializers, viewsets

from inventory.access import person_of
from inventory.models import Office, Person, Road, Site

M = TypeVar("M", bound=Model)


class VisibleViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[M]):
    """Lists and shows the rows of `queryset` that the person may see. Any other is a 404."""

    @property
    def actor(self) -> Person:
        return person_of(self.request)

    def get_queryset(self) -> QuerySet[M]:
        rows: Any = super().get_queryset()
        is_schema = getattr(self, "swagger_fake_view", False)
        visible: QuerySet[M] = rows.none() if is_schema else rows.visible_to(self.actor)
        return visible

    def filter_queryset(self, queryset: Any) -> Any:
        """A list's default filters must not hide a record that is asked for by name."""
        return queryset if self.detail else super().filter_queryset(queryset)


class OfficeField(serializers.PrimaryKeyRelatedField[Office]):
    def get_queryset(self) -> QuerySet[Office]:
        return Office.objects.visible_to(person_of(self.context["request"]))


@extend_schema_field(str)
class RoadField(serializers.RelatedField[Road, str, str]):
    """A road's code."""

    def get_queryset(self) -> QuerySet[Road]:
        return Road.objects.visible_to(person_of(self.context["request"]))

    def to_internal_value(self, data: Any) -> Road:
        code = serializers.CharField().run_validation(data)
        if road := self.get_queryset().filter(code__iexact=code).first():
            return road
        raise serializers.ValidationError(_("There is no road “%(code)s”.") % {"code": code})

    def to_representation(self, value: Any) -> str:
        return str(value.code)


@extend_schema_field(str)
class SiteField(serializers.RelatedField[Site, str, str]):
    """A site's code. Its UUID is understood too."""

    def get_queryset(self) -> Any:
        return Site.objects.visible_to(person_of(self.context["request"])).with_road()

    def to_internal_value(self, data: Any) -> Site:
        name = serializers.CharField().run_validation(data)
        site: Site | None = self.get_queryset().named(name).first()
        if site is None:
            raise serializers.ValidationError(_("There is no site “%(code)s”.") % {"code": name})
        return site

    def to_representation(self, value: Any) -> str:
        return str(value.code)
