"""Forms of offices, members and accounts."""

from typing import Any

from django import forms
from django.contrib.auth.forms import SetPasswordMixin
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from common.pages.forms import ServiceForm
from inventory.models import Membership, Office, Person

CONVENTIONS = ["currency", "grouping", "calendar", "time_zone", "fiscal_year_start_month"]


class OfficeForm(ServiceForm[Office]):
    class Meta:
        model = Office
        fields = ["name", "region", "allows_self_check", *CONVENTIONS]


class SetUpForm(forms.Form):
    name = forms.CharField(label=_("Name of the office"), max_length=120)
    region = forms.CharField(label=_("Region"), max_length=120, required=False)
    full_name = forms.CharField(label=_("Your full name"), max_length=150)
    post = forms.CharField(label=_("Your post"), max_length=100, required=False)
    username = forms.CharField(label=_("Sign-in name"), max_length=150)
    password1, password2 = SetPasswordMixin.create_password_fields(
        label2=_("The same password again")
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields |= forms.fields_for_model(Office, CONVENTIONS)
        for name in CONVENTIONS:
            self.fields[name].required = False  # The office keeps what it has.
            field: Any = Office._meta.get_field(name)
            self.fields[name].validators += field.validators

    def conventions(self) -> list[forms.BoundField]:
        return [self[name] for name in CONVENTIONS]

    def clean_password2(self) -> str:
        password: str = self.cleaned_data["password2"]
        if password != self.cleaned_data.get("password1"):
            raise forms.ValidationError(_("The two passwords differ."))
        validate_password(password)
        return password


class MemberForm(ServiceForm[Membership]):
    full_name = Person._meta.get_field("full_name").formfield()
    email = Person._meta.get_field("email").formfield()
    field_order = ["username", "full_name", "post", "role", "email"]

    class Meta:
        model = Membership
        fields = ["role", "post", "is_active"]


class EditMemberForm(MemberForm):
    is_administrator = Person._meta.get_field("is_administrator").formfield()

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if "is_administrator" not in self.initial:
            del self.fields["is_administrator"]


class NewMemberForm(MemberForm):
    username = forms.CharField(label=_("Sign-in name"), max_length=150)
    existing = forms.BooleanField(
        label=_("They already sign in with this name, in another office"),
        required=False,
        help_text=_("They keep their name, e-mail and password."),
    )

    class Meta:
        model = Membership
        fields = ["role", "post"]


class HandOverForm(forms.Form):
    to = forms.ModelChoiceField(Membership.objects.none(), label=_("Hand it over to"))
    leaves = forms.BooleanField(
        label=_("They are leaving this office, so end their role here"),
        required=False,
        initial=True,
    )

    def __init__(self, successors: Any, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["to"]
        field.queryset = successors


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("Your e-mail address"))


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What the token is for"), max_length=100)
