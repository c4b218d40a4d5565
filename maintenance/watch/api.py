"""API routes of contacts, messages and the gateway."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, ServiceSerializer, history_action, valid
from common.api.fields import name_field, uuid_of
from inventory.access import person_of
from inventory.api import Deleting, RoadField, SavingViewSet, VisibleViewSet
from inventory.models import Membership, Person
from maintenance.models import Contact, Delivery, Gateway, Message
from maintenance.watch.filters import ContactFilter, DeliveryFilter
from maintenance.watch.services import contacts, gateway, messages


class ColleagueField(serializers.SlugRelatedField[Person]):
    def get_queryset(self) -> Any:
        members = Membership.objects.visible_to(person_of(self.context["request"]))
        return Person.objects.filter(pk__in=members.values("person"))


class ContactSerializer(ServiceSerializer[Contact]):
    road = RoadField()
    phone = serializers.CharField(max_length=30)
    person = ColleagueField(slug_field="username", required=False, allow_null=True)

    class Meta:
        model = Contact
        read_only_fields = ["uuid"]
        fields = ["uuid", "road", "from_m", "until_m", "name", "phone", "language", "person"]


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    message = uuid_of("message")
    told_by = name_field()

    class Meta:
        model = Delivery
        fields = [
            *["uuid", "message", "name", "phone", "text", "status", "fault", "http_status"],
            *["attempts", "tried_at", "told_at", "told_by"],
        ]


class TextMessageSerializer(serializers.ModelSerializer[Message]):
    road = RoadField(read_only=True)
    deliveries = DeliverySerializer(many=True, read_only=True)

    class Meta:
        model = Message
        fields = ["uuid", "road", "state", "english", "nepali", "created_at", "deliveries"]


class GatewaySerializer(ServiceSerializer[Gateway]):
    is_on = serializers.BooleanField(read_only=True)
    changed_by = name_field()

    class Meta:
        model = Gateway
        read_only_fields = ["changed_at"]
        fields = ["address", "is_on", "daily_cap", "changed_by", "changed_at"]
        extra_kwargs = {"address": {"write_only": True, "help_text": "Empty switches it off."}}


class ContactViewSet(Deleting, SavingViewSet[Contact]):
    """Those who are told when a stretch closes or opens. With no stations it is the whole road."""

    queryset = Contact.objects.select_related("road", "person").defer("road__centre_line")
    serializer_class = ContactSerializer
    filterset_class = ContactFilter
    lookup_field, lookup_value_regex = "uuid", UUID_PATTERN
    history = history_action()
    save, remove = contacts.save_contact, contacts.delete_contact

    @extend_schema(request=None, responses={201: TextMessageSerializer})
    @action(["post"], detail=True)
    def test(self, request: Request, uuid: str) -> Response:
        """Make a test message for this contact."""
        message = messages.send_trial(self.actor, self.get_object())
        return Response(TextMessageSerializer(message).data, 201)


class MessageViewSet(VisibleViewSet[Message]):
    """Messages, newest first, each with those whom it is for."""

    queryset = (
        Message.objects.select_related("road")
        .defer("road__centre_line")
        .prefetch_related("deliveries__told_by")
    )
    serializer_class = TextMessageSerializer
    lookup_field, lookup_value_regex = "uuid", UUID_PATTERN


class DeliveryViewSet(VisibleViewSet[Delivery]):
    """The log: who was told what and when, and what failed."""

    queryset = Delivery.objects.with_message()
    serializer_class = DeliverySerializer
    filterset_class = DeliveryFilter
    lookup_field, lookup_value_regex = "uuid", UUID_PATTERN

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def tick(self, request: Request, uuid: str) -> Response:
        """Record that you have told them."""
        return self.reply(messages.tick(self.actor, self.get_object()))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def untick(self, request: Request, uuid: str) -> Response:
        """Take a tick back."""
        return self.reply(messages.untick(self.actor, self.get_object()))


class GatewayView(generics.GenericAPIView[Gateway]):
    """The gateway for text messages, for whoever runs the install. Its address is never given."""

    serializer_class = GatewaySerializer

    def get(self, request: Request) -> Response:
        gateway.require_administrator(person_of(request))
        return Response(self.get_serializer(Gateway.get()).data)

    def patch(self, request: Request) -> Response:
        gateway.require_administrator(person_of(request))
        changes = valid(self.get_serializer(data=request.data, partial=True))
        return Response(self.get_serializer(gateway.save_gateway(person_of(request), changes)).data)
