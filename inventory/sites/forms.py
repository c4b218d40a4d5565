"""Forms of sites and countermeasures."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.forms import DateInput, ServiceForm, lines
from inventory.choices import Hazard, Role
from inventory.fields import StationField
from inventory.models import Countermeasure, Person, Road, Site


class SiteForm(ServiceForm[Site]):
    s_no = forms.IntegerField(
        label=_("S.No"), required=False, min_value=1, help_text=_("Empty gives the next number.")
    )
    from_m = StationField(label=_("From station"), required=False)
    until_m = StationField(label=_("Until station"), required=False)
    hazards = forms.MultipleChoiceField(
        label=_("Hazards"), choices=Hazard, required=False, widget=forms.CheckboxSelectMultiple
    )
    keeps_both = forms.BooleanField(label=_("Both are right. Keep them."), required=False)

    class Meta:
        model = Site
        fields = [
            "road",
            "s_no",
            "name",
            "from_m",
            "until_m",
            "side",
            "offset_m",
            "hazards",
            "consequence",
            "slope_height_m",
            "slope_angle_deg",
            "material",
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
        if self.instance.pk and self.instance.from_m == self.instance.until_m:
            self.initial["until_m"] = None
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
