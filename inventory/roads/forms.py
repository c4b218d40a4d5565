"""Forms of roads and km posts."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.forms import ServiceForm
from inventory.choices import Role
from inventory.fields import StationField
from inventory.models import KmPost, Office, Person, Road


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
