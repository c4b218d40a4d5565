"""What every API route shares: strict reading, and the shape of a refusal."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.core import exceptions as django_exceptions
from django.db.models import FloatField, Model
from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.views import exception_handler

from common.errors import ConflictError
from common.history import Change, changes_of

M = TypeVar("M", bound=Model)
UUID_PATTERN = "[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"


class Serializer(serializers.Serializer[Any]):
    """Refuses a misspelt key, which would otherwise be dropped without a word."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := data.keys() - self.fields.keys()):
            raise exceptions.ValidationError({key: ["No such field."] for key in sorted(unknown)})
        return super().to_internal_value(data)


class FiniteFloatField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if not math.isfinite(number):
            self.fail("invalid")
        return number


class ServiceSerializer(Serializer, serializers.ModelSerializer[M]):
    """Reads a model's fields, and leaves what needs the database to the service that saves it."""

    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        FloatField: FiniteFloatField
    }

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, names: Any, declared: Any, extra_kwargs: Any) -> Any:
        return extra_kwargs, {}


class ReasonSerializer(Serializer):
    reason = serializers.CharField(max_length=500)


def valid(serializer: serializers.BaseSerializer[Any]) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Turn a refusal into a response.

    A 400 maps each field to its messages. Any other refusal has a `code` and a `detail`.
    """
    if isinstance(error, ConflictError):
        return Response({"code": error.code, "detail": str(error), **error.facts}, status=409)
    if isinstance(error, django_exceptions.ValidationError):
        causes = serializers.as_serializer_error(error)
        if general := causes.pop(django_exceptions.NON_FIELD_ERRORS, None):
            causes["non_field_errors"] = general
        error = exceptions.ValidationError(causes)
    elif isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, django_exceptions.PermissionDenied):
        error = exceptions.PermissionDenied(*error.args)
    response = exception_handler(error, context)
    if response is not None and isinstance(detail := getattr(error, "detail", None), str):
        response.data["code"] = getattr(detail, "code", "error")
    return response


class FieldChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class ChangeSerializer(serializers.Serializer[Any]):
    when = serializers.DateTimeField()
    who = serializers.CharField()
    what = serializers.CharField()
    action = serializers.CharField()
    reason = serializers.CharField()
    changes = FieldChangeSerializer(source="fields", many=True)


def history_action(changes: Callable[[Any], Sequence[Change]] = changes_of) -> Any:
    """Make a view set's `history/` route, from a function that lists a record's changes."""

    @extend_schema(responses=ChangeSerializer(many=True))
    @action(detail=True, filterset_class=None)
    def history(self: Any, request: Any, **kwargs: Any) -> Any:
        """List who changed what, newest first."""
        page = self.paginate_queryset(changes(self.get_object()))
        return self.get_paginated_response(ChangeSerializer(page, many=True).data)

    return history
