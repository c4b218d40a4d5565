"""Forms of contacts and of the gateway."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.forms import ServiceForm
from inventory.choices import Role
from inventory.fields import StationField
from inventory.models import Membership, Person, Road
from maintenance.models import Contact, Gateway


class ContactForm(ServiceForm[Contact]):
    from_m = StationField(
        label=_("From"), required=False, help_text=_("Leave both empty for the whole road.")
    )
    until_m = StationField(label=_("Until"), required=False)

    class Meta:
        model = Contact
        fields = ["name", "phone", "language", "road", "from_m", "until_m", "person"]
        widgets = {"phone": forms.TelInput}

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        roads = Road.objects.visible_to(person, Role.ENGINEER).defer("centre_line")
        self.offer("road", roads)
        members = Membership.objects.visible_to(person, Role.ENGINEER)
        members = members.filter(is_active=True, role__in=Role.INSPECTOR.and_above)
        field: Any = self.fields["person"]
        field.queryset = Person.objects.filter(pk__in=members.values("person"))
        language: Any = self.fields["language"]
        language.choices = language.choices[1:]
        if not any(each.is_in_nepal for each in person.regionals):
            del self.fields["language"]  # Only an office in Nepal has two.


class GatewayForm(ServiceForm[Gateway]):
    is_off = forms.BooleanField(label=_("Switch it off, and forget its address"), required=False)

    class Meta:
        model = Gateway
        fields = ["address", "daily_cap"]
        widgets = {"address": forms.PasswordInput(attrs={"autocomplete": "new-password"})}
        help_texts = {"address": _("It is never shown again. Leave it empty to keep what is set.")}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.initial["address"] = ""
        if not self.instance.is_on:
            del self.fields["is_off"]

    @property
    def changes(self) -> dict[str, Any]:
        given = {name: value for name, value in super().changes.items() if value}
        return given | ({"address": ""} if self.cleaned_data.get("is_off") else {})
