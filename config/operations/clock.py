"""The page and the API on which a manager says whether the server's date is right."""

from datetime import UTC, date, datetime, time

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import Serializer, valid
from common.jobs import clock
from common.pages.views import form_page, posted
from config.operations.install import regional_of
from inventory.access import person_of
from inventory.choices import Role
from inventory.models import Person


def require_manager(actor: Person) -> None:
    if not (actor.is_administrator or actor.office_ids(Role.MANAGER)):
        raise PermissionDenied(_("Only a manager can confirm the server’s date."))


def confirm(actor: Person, today: date) -> None:
    """Believe the clock, if it shows the day that the manager says it is, in any time zone."""
    require_manager(actor)
    if not clock.is_within(datetime.combine(today, time(12), UTC), 1.1 * clock.SLACK):
        message = _("The server’s clock says %(date)s. If that is wrong, correct it on the server.")
        raise ValidationError(message % {"date": regional_of(actor).today()})
    clock.confirm()


class ClockForm(forms.Form):
    today = forms.DateField(widget=forms.HiddenInput)


def clock_page(request: HttpRequest) -> HttpResponse:
    require_manager(actor := person_of(request))
    regional = regional_of(actor)

    def save(form: ClockForm) -> str:
        confirm(actor, form.cleaned_data["today"])
        messages.success(request, _("The date is confirmed. The schedule goes on within a minute."))
        return "home"

    return form_page(
        request,
        ClockForm(**posted(request)),
        save,
        template="config/clock.html",
        title=_("The server’s clock"),
        leap=clock.leap(),
        today=regional.today(),
        regional=regional,
    )


class ServerClockSerializer(Serializer):
    now = serializers.DateTimeField(read_only=True)
    leapt_from = serializers.DateTimeField(
        read_only=True, allow_null=True, help_text="Null while the clock is believed."
    )
    today = serializers.DateField(write_only=True, help_text="The true date.")


class ClockView(APIView):
    serializer_class = ServerClockSerializer

    def get(self, request: Request) -> Response:
        """See whether the server's clock has leapt."""
        require_manager(person_of(request))
        leap = clock.leap()
        facts = {"now": timezone.now(), "leapt_from": leap and leap.since}
        return Response(ServerClockSerializer(facts).data)

    def post(self, request: Request) -> Response:
        """Confirm the date, so that what was held goes on."""
        require_manager(actor := person_of(request))
        confirm(actor, valid(ServerClockSerializer(data=request.data))["today"])
        return self.get(request)
