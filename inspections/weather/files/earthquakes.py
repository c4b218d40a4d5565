"""`load earthquakes` and `export earthquakes`, in the GeoJSON and CSV of USGS."""

import json
import re
from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.errors import describe
from common.tables.clocks import LOCAL
from common.tables.columns import LATITUDE, LONGITUDE, Cells, Column, Date, Number, Rewrite
from common.tables.reading import Row
from common.tables.text import decode
from common.tables.workbooks import WORKBOOK_SIGNATURES
from common.tables.writing import Export
from inspections.models import Earthquake
from inspections.weather.feeds import usgs
from inspections.weather.services.earthquakes import (
    Catalogue,
    are_alike,
    check_earthquake,
    check_same_earthquake,
)
from inventory.choices import Role
from inventory.loading.columns import required
from inventory.loading.kinds import BadRow, Kind, Load, Outcome, Report, Scope
from inventory.loading.tables import TableLoader

ZONES = {"utc": gettext_lazy("UTC"), "local": gettext_lazy("Local time")}
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")


class Moment(Date):
    """A date with its time, or only the time of day, which becomes `T17:40:00`."""

    def rewriter(self, cells: Cells) -> Rewrite:
        dated = [text for text in cells.texts if not _TIME_OF_DAY.match(text)]
        rewrite = super().rewriter(replace(cells, texts=dated))
        any_day = "2001-01-01"
        return lambda text: (
            rewrite(f"{any_day} {text}").removeprefix(any_day)
            if _TIME_OF_DAY.match(text)
            else rewrite(text)
        )


COLUMNS = [
    Column(
        "time",
        True,
        also=["origin time", "date time", "local time", "utc time"],
        type=Moment(keeps_time=True),
    ),
    required(LATITUDE),
    required(LONGITUDE),
    Column("depth", type=Number(), unit="km"),
    Column("mag", True, also=["magnitude"], type=Number()),
    Column("id", also=["event id"]),
    Column("place", also=["epicenter", "epicentre"]),
    Column("updated", type=Date(keeps_time=True)),
    Column("type", also=["event type"]),
    Column("status"),
    Column(
        "date", type=Date(keeps_time=True), is_extra=True
    ),  # Where `time` has only the time of day.
]


class EarthquakeLoader(TableLoader):
    columns = COLUMNS
    column_of = {
        "occurred_at": "time",
        "depth_km": "depth",
        "magnitude": "mag",
        "catalogue_id": "id",
    }

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.catalogue = Catalogue(self.scope.office)
        self.reports: list[Earthquake | None] = []
        self.first: dict[str, Earthquake] = {}
        self.by_time: dict[datetime, list[Earthquake]] = defaultdict(list)
        self.repeats = 0

    def ask(self) -> None:
        """Drop ids that are small numbers: lists that count from 1 would overwrite each other."""
        ids = [row.cells["id"] for row in self.table.rows if row.cells.get("id")]
        if ids and all(re.fullmatch(r"\d{1,5}(\.0*)?", text) for text in ids):
            message = _("“%(heading)s” only counts the rows, so it was not read.")
            self.load.answers.note(message % {"heading": self.table.headings["id"]})
            for row in self.table.rows:
                row.cells["id"] = ""

    def _moment(self, text: str, row: Row) -> datetime:
        if "T" not in text[1:]:
            raise ValidationError(_("This needs both the date and the time of day."))
        moment = datetime.fromisoformat(text)
        if moment.tzinfo:
            return moment
        question = _("Is a time such as “%(text)s” in UTC or local?") % {"text": moment}
        zone = self.table.zones[row.sheet] or self.load.answers.ask("times", question, ZONES)
        return moment.replace(
            tzinfo=ZoneInfo(self.scope.office.time_zone) if zone == LOCAL else UTC
        )

    def add(self, report: Earthquake | None) -> None:
        """An id must agree with its time and place. A report with none may be in the file twice."""
        if report and not report.is_deleted:
            for alias in report.aliases:
                known = self.catalogue.by_alias.get(alias) or self.first.setdefault(alias, report)
                check_same_earthquake(known, report)
            at_once = self.by_time[report.occurred_at]
            if not report.aliases and any(are_alike(each, report) for each in at_once[-20:]):
                self.repeats += 1
                return
            at_once.append(report)
        self.reports.append(report)

    def check(self, row: Row) -> None:
        name, day = row.optional("id", str) or "", (row.optional("date", str) or "")[:10]
        updated = row.optional("updated", datetime.fromisoformat)
        report = Earthquake(
            catalogue_id=name,
            aliases=[name] if name else [],
            revised_at=updated and updated.replace(tzinfo=updated.tzinfo or UTC),
            is_deleted=row.cells.get("status") == "deleted",
        )
        if not report.is_deleted:
            if (row.cells.get("type") or "earthquake").lower() != "earthquake":
                self.reports.append(None)
                return
            report.occurred_at = row.required(
                "time", lambda text: self._moment(day + text if text[0] == "T" else text, row)
            )
            report.latitude, report.longitude = (
                row.required(c, float) for c in ("latitude", "longitude")
            )
            report.depth_km, report.magnitude = (row.optional(c, float) for c in ("depth", "mag"))
            report.place = row.cells.get("place", "")[:200]
            check_earthquake(report)
        self.add(report)

    def finish(self) -> None:
        self.load.answers.settle()
        self.catalogue.merge([report for report in self.reports if report])
        self.report.counts = self.catalogue.counts
        if self.repeats:
            self.report.counts[Outcome.UNCHANGED] += self.repeats
            message = _("Rows that repeat an earthquake above them, and were not read: %(count)d.")
            self.report.notes.append(message % {"count": self.repeats})
        self.report.overwritten = list(self.catalogue.changed.values())
        if others := self.reports.count(None):
            message = _("Events that are no earthquakes, and were not read: %(count)d.")
            self.report.notes.append(message % {"count": others})
        standing = (each for each in self.reports if each and not each.is_deleted)
        if unsized := sum(each.magnitude is None for each in standing):
            message = _("Earthquakes with no magnitude, which open no task: %(count)d.")
            self.report.notes.append(message % {"count": unsized})

    def save(self) -> None:
        self.catalogue.save(self.actor, self.reason)


def load_earthquakes(load: Load) -> Report:
    is_json = (
        not load.content.startswith(WORKBOOK_SIGNATURES)
        and (text := decode(load.content)).lstrip()[:1] == "{"
    )
    if not is_json:
        return EarthquakeLoader.run(load)
    try:
        features = usgs.features_of(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise ValidationError(
            _("This GeoJSON is broken or cut short: %(cause)s.") % {"cause": error}
        ) from error
    if features is None:
        raise ValidationError(_("This JSON holds no features."))
    loader = EarthquakeLoader(load)
    report = loader.report
    for number, feature in enumerate(features, 1):
        try:
            loader.add(usgs.read_feature(feature))
        except ValidationError as error:
            report.bad_rows.append(BadRow(number, describe(error, loader.column_of)))
    loader.finish()
    return report


def export_earthquakes(scope: Scope) -> Export:
    rows = (
        [
            f"{each.occurred_at.astimezone(UTC):%Y-%m-%dT%H:%M:%S}Z",
            *(each.latitude, each.longitude, each.depth_km, each.magnitude),
            *(each.catalogue_id, each.place),
        ]
        for each in scope.narrow(Earthquake.objects.standing()).iterator(2000)
    )
    return Export("earthquakes", [column.name for column in COLUMNS[:7]], rows)


KIND = Kind(
    name="earthquakes",
    label=gettext_lazy("Earthquakes"),
    columns=COLUMNS,
    load=load_earthquakes,
    load_role=Role.ENGINEER,
    questions={"times": list(ZONES)},
    export=export_earthquakes,
)
