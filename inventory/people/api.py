"""API routes of offices and their members."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from common.api.base import valid
from inventory.access import require
from inventory.api import SavingViewSet
from inventory.choices import Role
from inventory.models import Membership, Office
from inventory.people import audit, serializers
from inventory.people.services import administrators, people


class OfficeViewSet(SavingViewSet[Office]):
    queryset = Office.objects.all()
    serializer_class = serializers.OfficeSerializer
    save = people.save_office

    @extend_schema(
        parameters=[serializers.AuditQuerySerializer], responses=serializers.AuditPageSerializer
    )
    @action(detail=True, url_path="audit-log", url_name="audit-log")
    def audit_log(self, request: Request, pk: str) -> Response:
        """List every change to the office's records, newest first. For its managers."""
        office = self.get_object()
        require(self.actor, Role.MANAGER, office)
        form = audit.AuditFilter(office, request.query_params)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        entries, after = audit.page(office, form.cleaned_data)
        following = after and replace_query_param(request.build_absolute_uri(), "after", str(after))
        page = {"next": following, "results": entries}
        return Response(serializers.AuditPageSerializer(page).data)


class MemberViewSet(SavingViewSet[Membership]):
    """A person's role in one office."""

    queryset = Membership.objects.select_related("person")
    serializer_class = serializers.MemberSerializer
    filterset_fields = ["role", "is_active"]

    def perform_create(self, serializer: Any) -> None:
        details = serializer.validated_data.pop("person")
        details["existing"] = serializer.validated_data.pop("existing", None)
        runs_install = details.pop("is_administrator", False)
        membership = Membership(**serializer.validated_data)
        with transaction.atomic():
            serializer.instance = people.add_member(self.actor, membership, **details)
            if runs_install:
                administrators.appoint(self.actor, membership.person, runs_install=True)

    def perform_update(self, serializer: Any) -> None:
        values, membership = serializer.validated_data, serializer.instance
        details = values.pop("person", {})
        values.pop("existing", None)
        name = details.pop("username", membership.person.username)
        if name != membership.person.username or values.get("office") not in (
            None,
            membership.office,
        ):
            raise ValidationError(_("A role stays with its person and its office."))
        people.change_member(self.actor, membership, values, **details)

    @extend_schema(request=serializers.HandOverSerializer, responses={200: dict[str, int]})
    @action(["post"], detail=True, url_path="hand-over", url_name="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Give their tasks and drafts to another member, and count them. Signatures stay."""
        leaver = self.get_object()
        require(self.actor, Role.MANAGER, leaver.office)
        given = valid(serializers.HandOverSerializer(data=request.data))
        successor = people.successors(leaver).filter(pk=given["to"]).first()
        if successor is None:
            raise ValidationError({"to": _("Choose someone else who inspects for this office.")})
        return Response(people.hand_over(self.actor, leaver, successor, leaves=given["leaves"]))
