"""What the routes of every office's records share."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, TypeVar
from uuid import UUID

from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import generics, mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, valid
from common.locks import lock, version_of
from inventory.access import find, own_first, person_of
from inventory.choices import Role
from inventory.models import Office, Person, Road, Site
from inventory.people.services import people
from inventory.writing import Changes, create_once

M = TypeVar("M", bound=Model)

NO_PUT = ["get", "post", "patch", "delete", "head", "options"]


def _etag(record: Model) -> str:
    return f'"{version_of(record)}"'


class Acting(generics.GenericAPIView[M]):
    """Knows who asks, and what they sent."""

    @property
    def actor(self) -> Person:
        return person_of(self.request)

    def given(self, serializer: Callable[..., Any], **options: Any) -> dict[str, Any]:
        """Read the request's body with a serializer."""
        context = self.get_serializer_context()
        return valid(serializer(data=self.request.data, context=context, **options))


class Versioned(Acting[M]):
    """Gives a record's version as its `ETag`, and refuses a PATCH whose `If-Match` is stale."""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method == "PATCH" and hasattr(self, "patch"):
            self.patch: Any = partial(self._patch_unchanged, self.patch)

    def _patch_unchanged(self, patch: Any, request: Request, **kwargs: Any) -> Any:
        record, _body = self.get_object(), request.data  # The body is read outside the lock.
        seen = request.headers.get("If-Match", "*").removeprefix("W/")
        with transaction.atomic():
            lock(record, None if seen == "*" else seen.strip('"'))
            response = patch(request, **kwargs)
            response["ETag"] = _etag(record if record.pk else self.get_object())
        return response

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        record = self.get_object()
        return Response(self.get_serializer(record).data, headers={"ETag": _etag(record)})


class VisibleViewSet(mixins.ListModelMixin, Versioned[M], viewsets.GenericViewSet[M]):
    """Lists and shows the rows of `queryset` that the person may see. Any other is a 404."""

    def get_queryset(self) -> QuerySet[M]:
        rows: Any = super().get_queryset()
        is_schema = getattr(self, "swagger_fake_view", False)
        visible: QuerySet[M] = rows.none() if is_schema else rows.visible_to(self.actor)
        return visible

    def filter_queryset(self, queryset: Any) -> Any:
        """Filter a list, but never hide a record that is asked for by name."""
        return queryset if self.detail else super().filter_queryset(queryset)

    def free_or_visible(self, name: str) -> UUID:
        """Read the UUID that a PUT names. If another office's record has it, that is a 404."""
        try:
            uuid = UUID(name)
        except ValueError:
            raise Http404 from None
        visible = self.get_queryset().filter(uuid=uuid)
        if visible.model._default_manager.filter(uuid=uuid).exists() and not visible.exists():
            raise Http404
        return uuid

    def reply(self, record: M, status: int = 200) -> Response:
        """Answer with the record as it is stored now."""
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status)


class SavingViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, VisibleViewSet[M]):
    """Creates and changes records through the service `save`, which takes the changes."""

    save: ClassVar[Callable[[Person, Any, Changes], Any]]
    http_method_names = NO_PUT

    def perform_update(self, serializer: Any) -> None:
        record = serializer.instance or self.get_queryset().model()
        serializer.instance = type(self).save(self.actor, record, serializer.validated_data)

    perform_create = perform_update


class Deleting(mixins.DestroyModelMixin):
    """Deletes a record through the service `remove`."""

    remove: ClassVar[Callable[[Person, Any], object]]

    def perform_destroy(self: Any, instance: Any) -> None:
        type(self).remove(self.actor, instance)


class DeviceViewSet(SavingViewSet[M]):
    """Also creates a record by PUT, under a UUID that a device picks."""

    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    http_method_names = [*NO_PUT, "put"]

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Add one under a UUID that the device picks. Sending it again is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        return put_once(self, kwargs[self.lookup_field], partial(type(self).save, self.actor))


class SettingsView(Versioned[Any]):
    """Shows and changes an office's settings, which are the model of `serializer_class`."""

    save: ClassVar[Callable[[Person, Any, Changes], Any]] = people.save_settings

    def get_object(self) -> Any:
        serializer: Any = self.serializer_class
        return serializer.Meta.model.of(find(self.request, Office.objects, pk=self.kwargs["pk"]))

    def get(self, request: Request, pk: int) -> Response:
        return self.retrieve(request)

    def patch(self, request: Request, pk: int) -> Response:
        find(request, Office.objects, Role.MANAGER, pk=pk)
        changes = self.given(self.get_serializer_class(), partial=True)
        return Response(
            self.get_serializer(type(self).save(self.actor, self.get_object(), changes)).data
        )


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
        roads = self.get_queryset().filter(code__iexact=code)
        if road := roads.order_by(own_first(person_of(self.context["request"]), "office")).first():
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
        order = own_first(person_of(self.context["request"]), "road__office")
        site: Site | None = self.get_queryset().named(name).order_by(order).first()
        if site is None:
            raise serializers.ValidationError(_("There is no site “%(code)s”.") % {"code": name})
        return site

    def to_representation(self, value: Any) -> str:
        return str(value.code)


@extend_schema_field(str)
class VisibleField(serializers.SlugRelatedField[Any]):
    """The UUID of a record of `model` that the person may see."""

    def __init__(self, model: Any, **options: Any) -> None:
        self.model = model
        super().__init__(slug_field="uuid", **options)

    def get_queryset(self) -> Any:
        return self.model.objects.visible_to(person_of(self.context["request"]))

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(str(serializers.UUIDField().run_validation(data)))

    def to_representation(self, value: Any) -> str:
        return str(value.uuid)


def put_once(view: VisibleViewSet[Any], name: str, save: Callable[[Any, Changes], Any]) -> Response:
    """Create the record that a device has named. A resend is answered with what is stored."""
    uuid, model = view.free_or_visible(name), view.get_queryset().model
    content = values = view.given(view.get_serializer_class())
    if not (values.get("latitude") or values.get("longitude")):  # 0, 0 is a phone with no fix.
        content = values | {"latitude": None, "longitude": None}
    record, is_new = create_once(
        view.actor, model, uuid, content, lambda: save(model(uuid=uuid), values)
    )
    return view.reply(record, 201 if is_new else 200)
