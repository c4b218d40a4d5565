"""Forms of the register's pages. Services do the checking that the API shares."""

from typing import Any

from django import forms
from django.contrib.auth.forms import SetPasswordMixin
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from common.pages.forms import DateInput, ServiceForm, lines
from inventory.choices import Hazard, Role
from inventory.fields import StationField
from inventory.models import Countermeasure, KmPost, Membership, Office, Person, Road, Site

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


class NewMemberForm(MemberForm):
    username = forms.CharField(label=_("Sign-in name"), max_length=150)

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


class RoadForm(ServiceForm[Road]):
    start_m = StationField(label=_("First station"))
    end_m = StationField(label=_("Last station"), required=False)

    class Meta:
        model = Road
        fields = ["office", "code", "name", "aadt", "start_m", "end_m"]

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if self.instance.pk:
            del self.fields["office"], self.fields["code"]
        else:
            self.offer("office", Office.objects.visible_to(person, Role.ENGINEER))
            self.initial["start_m"] = 0
        if self.instance.centre_line:
            del self.fields["end_m"]


class NewRoadForm(RoadForm):
    file = forms.FileField(
        label=_("Centre line"),
        required=False,
        help_text=_(
            "GeoJSON, GeoPackage, zipped shapefile, KML, KMZ or GPX. It gives the map and the "
            "last station, and can be added later."
        ),
    )
    field_order = ["office", "code", "name", "aadt", "file"]


class KmPostForm(ServiceForm[KmPost]):
    station_m = StationField(label=_("Station"))

    class Meta:
        model = KmPost
        fields = ["station_m", "latitude", "longitude"]


class SiteForm(ServiceForm[Site]):
    s_no = forms.IntegerField(
        label=_("S.No"), required=False, min_value=1, help_text=_("Empty gives the next number.")
    )
    from_m = StationField(label=_("From station"), required=False)
    until_m = StationField(label=_("Until station"), required=False)
    hazards = forms.MultipleChoiceField(
        label=_("Hazards"), choices=Hazard, required=False, widget=forms.CheckboxSelectMultiple
    )

    class Meta:
        model = Site
        fields = [
            "road",
            "s_no",
            "from_m",
            "until_m",
            "side",
            "offset_m",
            "hazards",
            "consequence",
            "latitude",
            "longitude",
            "description",
        ]
        labels = {"offset_m": _("From the road centre (m)")}
        widgets = {"description": lines(3)}

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if self.instance.pk:
            del self.fields["road"], self.fields["s_no"]
        else:
            self.offer("road", Road.objects.visible_to(person, Role.INSPECTOR))
        if not self.instance.has_own_position:
            self.initial.update(latitude=None, longitude=None)


class CountermeasureForm(ServiceForm[Countermeasure]):
    class Meta:
        model = Countermeasure
        fields = ["kind", "length_m", "height_m", "width_m", "details", "year_built", "removed_on"]
        widgets = {"removed_on": DateInput()}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        del self.fields["kind" if self.instance.pk else "removed_on"]
