"""What the routes of every office's records share."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import Model, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import valid
from common.errors import ConflictError
from common.history import editing, last_change, was_sent_before
from common.locks import in_turn
from inventory.access import person_of
from inventory.models import Office, Person, Road, Site

M = TypeVar("M", bound=Model)

NO_PUT = ["get", "post", "patch", "delete", "head", "options"]


def _etag(record: Model) -> str:
    return f'"{last_change(record)}"'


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

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method == "PATCH" and hasattr(self, "patch"):
            self.patch: Any = partial(self._patch_in_turn, self.patch)

    def _patch_in_turn(self, patch: Any, request: Request, **kwargs: Any) -> Any:
        """`If-Match`, with the `ETag` that was read, refuses to replace someone else's change."""
        record, _body = self.get_object(), request.data  # The body is read outside the lock.
        with editing(record):
            now = _etag(record)
            if request.headers.get("If-Match", now).removeprefix("W/") not in (now, "*"):
                raise ConflictError(_("Someone changed this after you read it."), code="stale")
            response = patch(request, **kwargs)
            response["ETag"] = _etag(record)
        return response

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        record = self.get_object()
        return Response(self.get_serializer(record).data, headers={"ETag": _etag(record)})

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


def put_once(view: VisibleViewSet[Any], name: str, save: Callable[[Any], Any]) -> Response:
    """Create the record that a device has named. A resend is answered with what is stored."""
    try:
        uuid = UUID(name)
    except ValueError:
        raise Http404 from None
    model: Any = view.get_queryset().model
    data = view.request.data
    with in_turn(uuid):
        stored = model.objects.filter(uuid=uuid).first()
        if stored and not view.get_queryset().filter(uuid=uuid).exists():
            raise Http404
        values = valid(view.get_serializer(data=data))
        if stored is None:
            return Response(view.get_serializer(save(model(uuid=uuid, **values))).data, status=201)
    given = {field: value for field, value in values.items() if value not in (None, "")}
    if not any(given.get(axis) for axis in ("latitude", "longitude")):
        given = {key: given[key] for key in given.keys() - {"latitude", "longitude"}}
    if not was_sent_before(stored, given):
        raise ConflictError(_("This was already sent with other values. Change it with PATCH."))
    return Response(view.get_serializer(stored).data)
