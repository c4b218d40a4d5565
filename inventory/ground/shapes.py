"""What the lists of a section and of a borehole hold.

Each `clean_…` takes a list as JSON, and gives it as it is stored, or refuses it by its row.
"""

from collections.abc import Callable, Mapping
from datetime import date
from itertools import pairwise
from typing import Any
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inventory.ground import geometry
from inventory.ground.data import MOST_LAYERS, MOST_LINE_POINTS
from inventory.ground.geometry import Line
from inventory.ground.models import DEEPEST_M, EXTENT_M

Rows = list[dict[str, Any]]

MOST_ROWS = 100
MOST_POINTS = 500
MOST_SLIP_POINTS = 100
LONGEST_LEG_M = 200


class JsonForm(forms.Form):
    """One row. A subclass for a page may ask for a value in another way."""

    use_required_attribute = False  # A row may be left empty.

    @property
    def stored(self) -> dict[str, Any]:
        return {
            name: str(value) if isinstance(value, date | UUID) else value
            for name, value in self.cleaned_data.items()
        }


def _depth(label: Any, least: float = 0, *, required: bool = True) -> forms.FloatField:
    return forms.FloatField(label=label, min_value=least, max_value=DEEPEST_M, required=required)


class LineField(forms.Field):
    def __init__(self, most: int = MOST_LINE_POINTS, **options: Any) -> None:
        self.most = most
        super().__init__(**options)

    def to_python(self, value: Any) -> Line | None:
        return None if value in self.empty_values else clean_line(value, self.most)


class Measured(JsonForm):
    length_m = forms.FloatField(
        label=gettext_lazy("Tape length (m)"), min_value=0.01, max_value=LONGEST_LEG_M
    )
    angle_deg = forms.FloatField(label=gettext_lazy("Angle (°)"), min_value=-90, max_value=90)


class Leg(Measured):
    side = forms.ChoiceField(
        label=gettext_lazy("Side"), choices=[("left", "left"), ("right", "right")]
    )


class DrawnLayer(JsonForm):
    soil: forms.Field = forms.UUIDField(label=gettext_lazy("Soil"))
    top_m = LineField(label=gettext_lazy("Top of the layer"), required=False)


class DrawnWater(JsonForm):
    date = forms.DateField(label=gettext_lazy("Date"), required=False)
    line_m = LineField(label=gettext_lazy("Water table"))


class LoggedLayer(JsonForm):
    to_m = _depth(gettext_lazy("Down to (m)"), 0.01)
    soil: forms.Field = forms.UUIDField(label=gettext_lazy("Soil"), required=False)
    description = forms.CharField(label=gettext_lazy("Description"), max_length=200, required=False)


class Blows(JsonForm):
    depth_m = _depth(gettext_lazy("Depth (m)"))
    blows = forms.IntegerField(label=gettext_lazy("Blows, N"), min_value=0, max_value=300)


class WaterReading(JsonForm):
    date = forms.DateField(label=gettext_lazy("Date"))
    depth_m = _depth(gettext_lazy("Depth of the water (m)"), required=False)  # None: it was dry.


def in_row(number: int, cause: str) -> ValidationError:
    return ValidationError(_("Row %(row)d: %(cause)s") % {"row": number, "cause": cause})


def _check_list(given: Any, most: int) -> None:
    if not isinstance(given, list | tuple):
        raise ValidationError(_("Give a list."))
    if len(given) > most:
        raise ValidationError(_("Give at most %(most)d rows.") % {"most": most})


def _is_point(point: Any) -> bool:
    return (
        isinstance(point, list | tuple)
        and len(point) == 2
        and all(type(value) in (int, float) and abs(value) <= EXTENT_M for value in point)
    )


def clean_line(given: Any, most: int = MOST_POINTS) -> Line:
    """Take points in order from either side. Those at one offset become a steep face."""
    _check_list(given, most)
    for number, point in enumerate(given, 1):
        if not _is_point(point):
            message = _("Point %(number)d must be an offset and a level, each within %(most)d m.")
            raise ValidationError(message % {"number": number, "most": EXTENT_M})
    if not given:
        return []
    way = given[-1][0] - given[0][0]
    if not way:
        raise ValidationError(_("A line needs two points at different offsets."))
    for number, (before, after) in enumerate(pairwise(given), 2):
        if (after[0] - before[0]) * way < 0:
            message = _(
                "Point %(number)d, at offset %(offset)s, turns back. Give the points in order "
                "across the road, with negative offsets on the left."
            )
            raise ValidationError(message % {"number": number, "offset": f"{after[0]:g}"})
    line: Line = []
    for x, y in given if way > 0 else reversed(given):
        is_upright = line and geometry.mm(x) <= line[-1][0]
        offset = line[-1][0] + geometry.LEAST_STEP_M if is_upright else x
        line.append([geometry.mm(offset), geometry.mm(y)])
    return line


def rows_of(given: Any, form: type[JsonForm], most: int = MOST_ROWS) -> Rows:
    _check_list(given, most)
    rows, names = [], form.base_fields
    for number, row in enumerate(given, 1):
        if not isinstance(row, Mapping) or row.keys() - names.keys():
            raise in_row(number, _("Give only %(names)s.") % {"names": ", ".join(names)})
        read = form(
            {
                name: value if value is None or isinstance(names[name], LineField) else str(value)
                for name, value in row.items()
            }
        )
        for name, errors in read.errors.items():
            raise in_row(number, f"{name}: {errors[0]!s}")
        rows.append(read.stored)
    return rows


def _in_order_of(key: str, rows: Rows, twice: str) -> Rows:
    ordered = sorted(rows, key=lambda row: (row[key] is not None, row[key]))
    for before, after in pairwise(ordered):
        if before[key] == after[key]:
            raise ValidationError(twice % {"value": "–" if after[key] is None else after[key]})
    return ordered


def _by_date(rows: Rows) -> Rows:
    return _in_order_of("date", rows, _("Two water levels have the same date (%(value)s)."))


def clean_layers(given: Any) -> Rows:
    layers = rows_of(given, DrawnLayer, MOST_LAYERS)
    for number, layer in enumerate(layers, 1):
        if number == 1 and layer["top_m"]:
            raise in_row(1, _("The first layer starts at the ground. Leave its top empty."))
        if number > 1 and not layer["top_m"]:
            raise in_row(number, _("Give the top of this layer."))
    return layers


def clean_log(given: Any) -> Rows:
    layers = rows_of(given, LoggedLayer)
    for number, (above, below) in enumerate(pairwise(layers), 2):
        if below["to_m"] <= above["to_m"]:
            cause = _("Give the depth of the layer’s bottom, which is below that of the last.")
            raise in_row(number, cause)
    return layers


def clean_spt(given: Any) -> Rows:
    twice = _("Two tests are at the same depth (%(value)s m).")
    return _in_order_of("depth_m", rows_of(given, Blows), twice)


Cleaners = Mapping[str, Callable[[Any], Any]]
OF_SECTION: Cleaners = {
    "legs": lambda given: rows_of(given, Leg),
    "points_m": clean_line,
    "layers": clean_layers,
    "water": lambda given: _by_date(rows_of(given, DrawnWater)),
    "slip_m": lambda given: clean_line(given, MOST_SLIP_POINTS),
}
OF_BOREHOLE: Cleaners = {
    "layers": clean_log,
    "spt": clean_spt,
    "water": lambda given: _by_date(rows_of(given, WaterReading)),
}


def cleaned(changes: Mapping[str, Any], cleaners: Cleaners) -> dict[str, Any]:
    """Return the changes with each of their lists as it is stored."""
    result = dict(changes)
    for name, clean in cleaners.items():
        try:
            if name in changes:
                result[name] = clean(changes[name])
        except ValidationError as error:
            raise ValidationError({name: error.messages}) from error
    return result
