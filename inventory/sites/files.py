"""The `sites` table. An empty cell leaves a site's value as it is."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.history import batches, save_many_as
from common.pages.lists import Columns, table_of
from common.tables.columns import LATITUDE, LONGITUDE, Column, Number, Words
from common.tables.headings import Vocabulary, find_header
from common.tables.reading import Row, Table, read_table
from common.tables.sheets import Sheet
from common.tables.values import choice_parser, parse_number, split_list
from common.tables.writing import Export
from inventory.choices import Consequence, Hazard, Material, Role, Side
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.options import RoadOption
from inventory.loading.tables import TableLoader
from inventory.models import Countermeasure, Site
from inventory.parts import Part, parse_part
from inventory.roads.alignment import WIDEST_JOINT_M
from inventory.roads.models import site_code
from inventory.roads.placing import marker_station
from inventory.roads.remeasuring import stray_warnings
from inventory.signals import sites_changed, sites_placed
from inventory.sites.row_numbers import settle_numbers
from inventory.sites.services import prepare_site
from inventory.stations import parse_station, station_text

COLUMNS = [
    columns.ROAD,
    replace(columns.S_NO, repeats=False, also=[*columns.S_NO.also, "id"]),
    columns.FROM,
    columns.UNTIL,
    columns.SIDE,
    Column(
        "offset_m",
        also=[
            *[
                f"distance from {each}"
                for each in ("road center", "road centre", "the road centre")
            ],
            *[
                f"distance from {each}"
                for each in ("center", "centre", "centre line", "center line")
            ],
            *["distance from road", "distance", "दूरी", "सडक केन्द्रबाट दूरी"],
        ],
        type=Number(),
        unit="m",
    ),
    columns.HAZARDS,
    columns.CONSEQUENCE,
    columns.COUNTERMEASURES,
    LATITUDE,
    LONGITUDE,
    columns.DESCRIPTION,
    Column("name", also=["site name", "local name", "place name", "नाम", "स्थानको नाम"]),
    Column("slope_height_m", also=["height of slope", "भिरको उचाइ"], type=Number(), unit="m"),
    Column("slope_angle_deg", also=["slope angle", "angle of slope", "भिरको कोण"], type=Number()),
    Column("slope_material", type=Words(Material.choices, {Material.COLLUVIUM: ["debris"]})),
]
_parse_hazard = choice_parser(Hazard.choices)
CELLS: dict[str, tuple[str, Callable[[str], Any]]] = {  # Field: its column and parser.
    "from_m": ("from", parse_station),
    "until_m": ("until", parse_station),
    "side": ("side", choice_parser(Side.choices)),
    "offset_m": ("offset_m", lambda text: round(parse_number(text), 2)),
    "hazards": ("hazard", lambda text: [_parse_hazard(each) for each in split_list(text)]),
    "consequence": ("consequence", choice_parser(Consequence.choices)),
    "latitude": ("latitude", lambda text: float(parse_number(text))),
    "longitude": ("longitude", lambda text: float(parse_number(text))),
    "description": ("description", str),
    "name": ("name", str),
    "slope_height_m": ("slope_height_m", lambda text: round(parse_number(text), 2)),
    "slope_angle_deg": ("slope_angle_deg", lambda text: round(parse_number(text), 1)),
    "material": ("slope_material", choice_parser(Material.choices)),
}
FIELDS = [*CELLS, "has_own_position"]


@lru_cache(maxsize=1000)
def parse_countermeasures(text: str) -> tuple[Part, ...]:
    """Read a cell's countermeasures. A kind that is named twice is two countermeasures."""
    parts: list[Part] = []
    for name in split_list(text):
        part = parse_part(name)
        if part.is_ground:
            raise ValidationError(_("“%(text)s” is no countermeasure.") % {"text": name})
        while part in parts:
            part = Part(part.kind, part.number + 1)
        parts.append(part)
    return tuple(parts)


def _changes(saved: Site, site: Site, fields: list[str], added: list[Part]) -> str:
    def shown(each: Site, field: str) -> object:
        value = getattr(each, f"get_{field}_display", lambda: getattr(each, field))()
        return "–" if value in (None, "") else str(value)[:40]

    typed = [f for f in fields if f in CELLS and (site.has_own_position or "itude" not in f)]
    changes = [f"{CELLS[f][0]}: {shown(saved, f)} → {shown(site, f)}" for f in typed]
    return "; ".join([*changes, *(f"+ {part.label}" for part in added)])


class SiteLoader(TableLoader):
    columns = COLUMNS
    column_of = {field: column for field, (column, _parse) in CELLS.items()}

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.changed: list[Site] = []
        self.report.overwritten = self.changed
        self.differing: set[str] = set()  # The fields that any stored site gets anew.
        self.strays: list[str] = []
        self.additions: list[tuple[Site, Part]] = []

    def read(self) -> Table:
        load = self.load
        return read_table(load.content, self.needed_columns(), load.answers, self._columns_of)

    def _columns_of(self, sheets: list[Sheet]) -> list[Column]:
        """Read `Name` as the number where nothing else gives one, as in a GPS's waypoints."""
        needed = self.needed_columns()
        vocabulary = Vocabulary(needed, self.load.answers.columns)
        headers = (find_header(sheet, vocabulary) for sheet in sheets)
        if any(header and "s_no" in header.found for header in headers):
            return needed
        return [
            replace(column, also=[*column.also, "name"]) if column.name == "s_no" else column
            for column in needed
            if column.name != "name"
        ]

    def ask(self) -> None:
        settle_numbers(self)

    def check(self, row: Row) -> Outcome:
        road = self.road_of(row)
        s_no = self.s_no_of(row, road)
        self.once((road.pk, s_no), row, site_code(road, s_no))
        saved = self.sites.get((road.pk, s_no))
        if saved:
            self.note_if_retired(saved)
        site = copy.copy(saved) if saved else Site(road=road, s_no=s_no, added_by=self.actor)
        given = {field: row.optional(*cell) for field, cell in CELLS.items()}
        if given["name"] in (str(s_no), site_code(road, s_no)):  # A map's label, and no name.
            given["name"] = None
        if (given["latitude"] is None) != (given["longitude"] is None):
            raise ValidationError(_("Give both the latitude and the longitude, or neither."))
        if saved and given["from_m"] is not None and saved.from_m == saved.until_m:
            site.until_m = given["from_m"]
        for field, value in given.items():
            if value is not None:
                setattr(site, field, value)
        parts = row.optional("countermeasures", parse_countermeasures) or ()
        if saved and site.from_m != saved.from_m:
            self._refuse_former_station(saved, site.from_m)
        prepare_site(site, saved)
        if marker_station(site) is not None:
            self.strays.append(site.code)

        known = {each.part for each in saved.countermeasures.all()} if saved else set()
        additions = [(site, part) for part in parts if part not in known]
        self.additions += additions
        self.position = site.position
        differing = [f for f in FIELDS if saved and getattr(site, f) != getattr(saved, f)]
        if saved and (differing or additions):
            self.change = _changes(saved, site, differing, [part for _site, part in additions])
        if saved and not differing:
            return Outcome.CHANGED if additions else Outcome.UNCHANGED
        self.changed.append(site)
        self.differing.update(differing)
        return Outcome.CHANGED if saved else Outcome.NEW

    @cached_property
    def _former_places(self) -> set[tuple[Any, ...]]:
        rows = Site.history.filter(road__in=list(self.scope.roads.values())).exclude(latitude=None)
        return set(rows.order_by().values_list("id", "from_m", "latitude", "longitude").distinct())

    def _refuse_former_station(self, saved: Site, from_m: int) -> None:
        """Refuse a station that this very spot had before, since it now means another spot."""
        is_former = (saved.pk, from_m, saved.latitude, saved.longitude) in self._former_places
        if is_former and abs(from_m - saved.from_m) > WIDEST_JOINT_M:
            message = _(
                "%(site)s had the station %(then)s before, and the same spot is now %(now)s. "
                "Export the sites anew, or move this one on its page."
            )
            facts = {"site": saved, "then": station_text(from_m), "now": station_text(saved.from_m)}
            raise ValidationError({"from_m": message % facts})

    def finish(self) -> None:
        self.report.warn(stray_warnings(self.strays))

    def save(self) -> None:
        save_many_as(self.changed, self.actor, self.reason, fields=self.differing)
        for batch in batches(self.additions):
            countermeasures = [
                Countermeasure(site_id=site.pk, kind=part.kind, number=part.number)
                for site, part in batch
            ]
            save_many_as(countermeasures, self.actor, self.reason)
        sites_placed.send(Site, site_ids=[site.pk for site in self.changed])
        sites_changed.send(Site, site_ids=[site.pk for site in self.changed], actor=self.actor)


EXPORTED: Columns = {
    "road": "road.code",
    "s_no": "s_no",
    "from": "get_from_m_display",
    "until": "get_until_m_display",
    "side": "side",
    "offset_m": "offset_m",
    "hazard": "hazards",
    "consequence": "consequence",
    "countermeasures": lambda site: [each.part.key for each in site.standing_countermeasures],
    **{name: name for name in ("latitude", "longitude", "description")},
    **{name: name for name in ("name", "slope_height_m", "slope_angle_deg")},
    "slope_material": "material",
}


def export_sites(scope: Scope) -> Export:
    sites = scope.sites().order_by("road__code", "s_no")
    return table_of("sites", sites.prefetch_related("countermeasures"), EXPORTED)


KIND = Kind(
    name="sites",
    label=gettext_lazy("Sites"),
    columns=COLUMNS,
    load=SiteLoader.run,
    rests_on=["inventory"],
    load_role=Role.ENGINEER,
    load_options=RoadOption,
    export=export_sites,
    export_options=RoadOption,
)
