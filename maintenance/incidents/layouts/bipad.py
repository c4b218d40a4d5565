"""Incidents from BIPAD, Nepal's disaster portal: its table's export, and its API's JSON."""

import re
from collections.abc import Sequence
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.columns import Column
from common.tables.rows import Row
from inventory.choices import Hazard
from maintenance.incidents.events import hazard_in, other_event
from maintenance.incidents.layouts.base import Layout

LANDSLIDE_ID = "17"
_MORE_HEADINGS = {
    "date": ["incident on"],
    "deaths": ["people death count", "loss people death count", "total people death"],
    "injured": ["people injured count", "loss people injured count", "total people injured"],
}


class Bipad(Layout):
    marks = {"incidenton"}
    names_sites = False  # All the slides of a ward share one point.

    def columns(self, own: dict[str, Column]) -> Sequence[Column]:
        event = ["hazard title", "hazard title en", "hazard name", "hazard", "hazard id"]
        hazard = own.pop("hazard")
        return [
            *(replace(c, also=[*_MORE_HEADINGS.get(name, []), *c.also]) for name, c in own.items()),
            Column("event", also=[*event, *hazard.also]),
            Column("title"),
            Column("id", also=["id incident", "incident id"]),
            Column("point", also=["point coordinates"]),
        ]

    def translate(self, row: Row) -> Row:
        cells = dict(row.cells)
        event, title = cells.get("event", ""), cells.get("title", "")
        named = title.partition(" at ")[0]
        if event.isdigit():
            event = Hazard.LANDSLIDE if event == LANDSLIDE_ID else f"{named} ({event})".strip()
            cells["hazard"] = event if event == Hazard.LANDSLIDE else ""
        else:
            event = event or named
            cells["hazard"] = event if event in Hazard.values else hazard_in(event)
        if not event:
            raise ValidationError(_("The row does not say what kind of event it is."))
        if not cells["hazard"]:
            raise other_event(event)
        if point := row.optional("point", _degrees):
            cells["longitude"], cells["latitude"] = point
        number = f"[BIPAD {cells['id']}]" if cells.get("id", "").isdigit() else ""
        cells["description"] = " ".join(filter(None, [title, cells.get("description"), number]))
        return replace(row, cells=cells)

    def notes(self) -> list[str]:
        return [
            _(
                "BIPAD gives all the incidents of a ward one point. So their stations are rough, "
                "and none is tied to a site."
            )
        ]


def _degrees(point: str) -> list[str]:
    """Read the longitude and latitude of a point, which may be spelt as in GeoJSON or WKT."""
    numbers = re.findall(r"-?\d+(?:\.\d+)?", point.rpartition("SRID=4326;")[2][:200])
    if len(numbers) != 2:
        raise ValidationError(_("“%(text)s” is not a longitude and a latitude.") % {"text": point})
    return numbers
