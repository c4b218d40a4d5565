"""The `readings` table: a row for each reading of a monitoring point."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from functools import cached_property, partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.history import save_many_as
from common.pages.lists import Columns, table_of
from common.tables.columns import Column, Number, Words
from common.tables.reading import Row
from common.tables.titles import titled_units
from common.tables.units import is_same_unit, unit_named
from common.tables.values import parse_number
from common.tables.writing import Export
from inventory.choices import Role
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.moments import DATE, TIME, moment_of
from inventory.loading.options import RoadOption
from inventory.loading.site_numbers import find_sites
from inventory.loading.tables import TableLoader
from inventory.loading.undoing import Undo
from maintenance.models import MaintenanceRules, Point, Reading
from maintenance.monitoring import series, services
from maintenance.monitoring.measures import ALL_UNITS
from maintenance.monitoring.restating import Restatement, readings_of, restate

_YES_OR_NO = Words(
    [("yes", gettext_lazy("yes")), ("no", gettext_lazy("no"))],
    {"yes": ["y", "true", "1", "x", "हो"], "no": ["n", "false", "0", "होइन"]},
)
COLUMNS = [
    columns.ROAD,
    columns.SITE,
    Column("point", True, also=["point name", "monitoring point", "gauge", "बिन्दु"], repeats=True),
    DATE,
    TIME,
    Column("value", True, also=["reading", "measurement", "मान"], type=Number()),
    Column("unit", also=["units", "एकाइ"]),
    Column("new_baseline", also=["new gauge", "gauge replaced", "baseline"], type=_YES_OR_NO),
    Column("confirmed", type=_YES_OR_NO),
    replace(columns.REMARKS, name="note", also=["remarks", *columns.REMARKS.also]),
    columns.LOCATION,
]


class ReadingLoader(TableLoader):
    """A reading is known by its point, date and time. A load never changes a stored one."""

    columns = COLUMNS
    is_of_one_site = True

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.new: dict[Point, list[tuple[Reading, Row]]] = defaultdict(list)
        self.accepted: list[Reading] = []
        self.restatements: list[Restatement] = []
        self._stored: dict[int, dict[object, list[Reading]]] = {}
        self._units: dict[tuple[str, str], str] = {}

    @cached_property
    def points(self) -> dict[tuple[int, str], Point]:
        rows = self.scope.narrow(Point.objects.with_site())
        return {(point.site_id, point.name.casefold()): point for point in rows}

    def ask(self) -> None:
        find_sites(self)

    def _stated_unit(self, row: Row, point: Point) -> str:
        """Find it in `Reading (cm)`, `reading_cm` or a title. An unknown one is refused later."""
        heading = self.table.match(row, "value").text
        if bracketed := re.search(r"[(\[](?:in )?([^)\]]+)[)\]]", heading):
            return bracketed[1]
        if (unit := unit_named(re.split(r"[\s_]", heading)[-1])) in ALL_UNITS:
            return unit
        if row.cells.get("unit"):
            return ""
        if (row.sheet, point.unit) not in self._units:
            titles = [aside.text for aside in self.table.asides if aside.sheet == row.sheet]
            units = {unit for _clause, unit in titled_units(titles, point.unit)}
            self._units[row.sheet, point.unit] = " / ".join(sorted(units))
        return self._units[row.sheet, point.unit]

    def _unit(self, row: Row, point: Point) -> str:
        unit, stated = row.cells.get("unit", ""), self._stated_unit(row, point)
        if unit and unit_named(stated) and not is_same_unit(unit, stated):
            message = _("The unit is “%(unit)s” here, but “%(other)s” in the heading.")
            raise ValidationError({"unit": message % {"unit": unit, "other": stated}})
        return unit or stated

    def stored(self, point: Point) -> dict[object, list[Reading]]:
        if point.pk not in self._stored:
            self._stored[point.pk] = defaultdict(list)
            for reading in readings_of(point).iterator(2000):
                self._stored[point.pk][reading.date, reading.time].append(reading)
        return self._stored[point.pk]

    def check(self, row: Row) -> Outcome:
        site, name = self.site_of(row), row.required("point", str)
        point = self.points.get((site.pk, name.casefold()))
        if point is None:
            message = _("%(site)s has no point “%(name)s”. Add it on the site’s page first.")
            raise ValidationError({"point": message % {"site": site, "name": name}})
        reading = Reading(
            point=point,
            value=row.required("value", lambda text: round(parse_number(text), 4)),
            unit=self._unit(row, point),
            is_new_baseline=row.cells.get("new_baseline") == "yes",
            is_confirmed=row.cells.get("confirmed") == "yes",
            note=row.cells.get("note", ""),
        )
        reading.date, reading.time = moment_of(row, point.office.regional)
        services.prepare_reading(reading)
        key = (reading.date, reading.time)
        what = f"{point.name}, {reading.date} {reading.time or ''}".strip()
        if earlier := self.stored(point).get(key):
            if series.in_unit_of(point, reading) in {series.in_unit_of(point, r) for r in earlier}:
                return Outcome.UNCHANGED
            message = _("%(what)s is on record with another value. Change it on its page.")
            raise ValidationError(message % {"what": what})
        self.once((point.pk, *key, reading.is_new_baseline), row, what)
        self.new[point].append((reading, row))
        return Outcome.NEW

    def finish(self) -> None:
        """Query each slip against the reading before it in time, whatever the order of the rows."""
        for point, new in self.new.items():
            factor = MaintenanceRules.of(point.office).slip_factor
            old = [(each, None) for group in self.stored(point).values() for each in group]
            kept: list[Reading] = []
            for reading, row in sorted([*old, *new], key=lambda pair: _place_in_series(pair[0])):
                if row is None or self._accept(reading, row, kept[-1] if kept else None, factor):
                    kept.append(reading)
            self.restatements.append(Restatement(point))
            self.restatements[-1].work_out([], kept)

    def _accept(self, reading: Reading, row: Row, last: Reading | None, factor: int) -> bool:
        try:
            series.query_slip(reading.point, reading, last, factor)
        except ValidationError as error:
            hint = _("To confirm it, write yes in a column “confirmed”.")
            self.refuse(row, ValidationError({"value": [*error.messages, hint]}))
            self.report.counts[Outcome.NEW] -= 1
            self.report.rows = [each for each in self.report.rows if each.cells is not row.cells]
            return False
        self.accepted.append(reading)
        return True

    def save(self) -> None:
        save_many_as(self.accepted, self.actor, self.reason)
        for restatement in self.restatements:
            restatement.save()


def _place_in_series(reading: Reading) -> tuple[datetime, bool]:
    """Order readings as the database does: one with no time comes first in its day."""
    return reading.local_time, reading.time is not None


def follow_undo(undo: Undo, **_signal: Any) -> None:
    """Have each series worked out again once a load's readings are gone."""
    points = Point.objects.with_site().distinct()
    loaded = {each for keys in undo.added(Reading) for each in points.filter(readings__in=keys)}
    undo.afterwards += [partial(restate, point) for point in loaded]


EXPORTED: Columns = {
    "road": "point.site.road.code",
    "s_no": "point.site.s_no",
    "point": "point.name",
    **{name: name for name in ("date", "time", "value", "unit")},
    "new_baseline": "is_new_baseline",
    "confirmed": "is_confirmed",
    "note": "note",
}


def export_readings(scope: Scope) -> Export:
    points = Point.objects.filter(site__in=scope.sites()).with_site()
    rows = (reading for point in points for reading in point.readings.iterator(2000))
    return table_of("readings", rows, EXPORTED)


KIND = Kind(
    name="readings",
    label=gettext_lazy("Monitoring readings"),
    columns=COLUMNS,
    load=ReadingLoader.run,
    rests_on=[
        "inventory",
        "maintenance.MaintenanceRules",
        "maintenance.Point",
        "maintenance.Reading",
    ],
    load_role=Role.ENGINEER,
    load_options=RoadOption,
    export=export_readings,
    export_options=RoadOption,
)
