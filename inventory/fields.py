"""Form fields for the register's own values."""

from typing import Any

from django import forms

from inventory.stations import parse_station, station_text


class StationField(forms.Field):
    """Typed as `27+050`, and cleaned to metres."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"placeholder": "27+050", "autocomplete": "off"}

    def to_python(self, value: Any) -> int | None:
        text = "" if value is None else str(value).strip()
        return parse_station(text) if text else None

    def prepare_value(self, value: Any) -> Any:
        return station_text(value) if isinstance(value, int) else value
