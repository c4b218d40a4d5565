"""The forms of soils, sections and boreholes."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.pages.forms import DateInput, ServiceForm, plain_numbers, read_upload
from inventory.fields import StationField
from inventory.ground import geometry, points, shapes, soils
from inventory.ground.data import found_in_boreholes
from inventory.ground.models import LONGEST_CUT_M, SOIL_VALUES, Borehole, Section, Soil
from inventory.ground.rows import Row, RowsForm, TypedLine
from inventory.ground.soil_table import TABLE

ROAD = ["road_left_m", "road_right_m"]
DETAILS = ["station_m", *ROAD, "name", "surveyed_on", "note"]


def _station() -> StationField:
    return StationField(label=_("Station"), required=False)


class SoilForm(ServiceForm[Soil]):
    table_row = forms.ChoiceField(
        label=_("From the guide’s table 5.4.1"),
        required=False,
        choices=lambda: [("", "–"), *((key, row.label) for key, row in TABLE.items())],
        help_text=_("For clay the table gives only a limit, so enter its cohesion yourself."),
    )
    spt_of_sand = forms.FloatField(
        label=_("SPT value N, of a sandy soil"),
        required=False,
        help_text=_("Gives the friction angle: 15 + √(15 N), at most 45°, for N above 5."),
    )
    spt_of_clay = forms.FloatField(
        label=_("SPT value N, of a clayey soil"),
        required=False,
        help_text=_("Gives the cohesion: 6 N kPa."),
    )

    class Meta:
        model = Soil
        fields = ["office", "name", *SOIL_VALUES, *SOIL_VALUES.values(), "note"]
        widgets = plain_numbers(*SOIL_VALUES)

    def __init__(self, offices: Any, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["name"].required = False  # A row of the table has one.
        if self.instance.pk:
            del self.fields["office"]
        else:
            self.offer("office", offices)

    @property
    def pairs(self) -> list[tuple[Any, Any]]:
        return [(self[name], self[source]) for name, source in SOIL_VALUES.items()]

    @property
    def changes(self) -> dict[str, Any]:
        return super().changes | {name: self.cleaned_data[name] for name in soils.ESTIMATES}


class LegRow(Row, shapes.Measured):
    pass


class LayerRow(Row, shapes.DrawnLayer):
    top_m = TypedLine(label=_("Top of the layer"), required=False)


class WaterRow(Row, shapes.DrawnWater):
    date = forms.DateField(label=_("Date"), required=False, widget=DateInput)
    line_m = TypedLine(label=_("Water table"))


class LogRow(Row, shapes.LoggedLayer):
    pass


class BlowsRow(Row, shapes.Blows):
    pass


class ReadingRow(Row, shapes.WaterReading):
    date = forms.DateField(label=_("Date"), widget=DateInput)


class SurveyForm(RowsForm[Section]):
    """What every way of making a ground line asks."""

    station_m = _station()

    class Meta:
        model = Section
        fields = DETAILS
        widgets = {"surveyed_on": DateInput, **plain_numbers(*ROAD, "road_level_m")}
        help_texts = {"road_left_m": _("Negative, such as -3.5.")}


class LegsForm(SurveyForm):
    class Meta(SurveyForm.Meta):
        fields = [*DETAILS, "road_level_m"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        section = self.instance
        if section.pk and not section.legs:
            self.initial["road_level_m"] = round(geometry.level_at(section.ground_m, 0), 2)
        for side in ("left", "right"):
            legs = [leg for leg in section.legs if leg["side"] == side]
            self.add_rows(side, LegRow, legs, 1 if legs else 3)

    @property
    def changes(self) -> dict[str, Any]:
        legs = [leg | {"side": side} for side in self.rows for leg in self.entered(side)]
        return super().changes | {"legs": legs}


class PointsForm(SurveyForm):
    points_m = TypedLine(
        shapes.MOST_POINTS,
        rows=10,
        label=_("Points"),
        required=False,
        help_text=_("One to a row: the offset, negative on the left, and the level, in metres."),
    )
    file = forms.FileField(
        label=_("Or a file of points"),
        required=False,
        help_text=_("CSV or a workbook, with the columns offset and level. It replaces the above."),
    )

    class Meta(SurveyForm.Meta):
        fields = [*DETAILS, "points_m"]

    def clean_file(self) -> geometry.Line:
        if not (upload := self.cleaned_data["file"]):
            return []
        if line := shapes.clean_line(points.from_file(read_upload(upload))):
            return line
        raise ValidationError(gettext("The file has no points."))

    @property
    def changes(self) -> dict[str, Any]:
        line = self.cleaned_data["file"] or self.cleaned_data["points_m"] or []
        return super().changes | {"points_m": line}


def _reach(label: Any) -> forms.FloatField:
    return forms.FloatField(label=label, min_value=1, max_value=LONGEST_CUT_M, required=False)


class TerrainForm(SurveyForm):
    left_m = _reach(_("Metres to the left"))
    right_m = _reach(_("Metres to the right"))

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        left, right = self.instance.cut_m or (100, 100)
        self.initial.update(left_m=round(left), right_m=round(right))

    def clean(self) -> None:
        lacking = [name for name in ("left_m", "right_m") if not self[name].data]
        if len(lacking) == 1:
            self.add_error(lacking[0], gettext("Give both distances, or neither."))

    @property
    def changes(self) -> dict[str, Any]:
        reach = [self.cleaned_data["left_m"], self.cleaned_data["right_m"]]
        return super().changes | {"cut_m": reach if all(reach) else None}


class DrawingForm(RowsForm[Section]):
    """Starts from what the boreholes show, which stays theirs unless it is changed."""

    slip_m = TypedLine(shapes.MOST_SLIP_POINTS, label=_("Slip"), required=False)

    class Meta:
        model = Section
        fields = ["slip_m"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        section = self.instance
        self.found = found_in_boreholes(section)
        layers = section.layers or self.found.layers
        self.add_rows("layers", LayerRow, layers, 0 if layers else 1)
        self.add_rows("water", WaterRow, self.found.beside(section.water), 0)

    @property
    def changes(self) -> dict[str, Any]:
        layers = self.entered("layers")
        return {
            "layers": [] if layers == self.found.layers else layers,
            "water": [each for each in self.entered("water") if each not in self.found.water],
            "slip_m": self.cleaned_data["slip_m"] or [],
        }


class BoreholeForm(RowsForm[Borehole]):
    station_m = _station()

    class Meta:
        model = Borehole
        fields = ["kind", "name", "station_m", "offset_m", "made_on", "note"]
        widgets = {"made_on": DateInput, **plain_numbers("offset_m")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["name"].required = False
        hole = self.instance
        self.add_rows("layers", LogRow, hole.layers, 1 if hole.layers else 3)
        self.add_rows("spt", BlowsRow, hole.spt, 1)
        self.add_rows("water", ReadingRow, hole.water, 1)

    @property
    def changes(self) -> dict[str, Any]:
        return super().changes | {name: self.entered(name) for name in self.rows}
