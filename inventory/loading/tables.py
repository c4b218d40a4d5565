"""Loading a table: each row is checked outside any transaction, then all are written at once."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.errors import describe
from common.flags import with_flag
from common.geodesy import Position
from common.tables.columns import Column, Words
from common.tables.reading import Row, Table, read_table
from common.tables.values import parse_whole_number
from inventory.loading.kinds import BadRow, Load, Outcome, Report, ShownRow
from inventory.models import Road, Site
from inventory.roads.models import site_code

ROWS_BETWEEN_REPORTS = 5000
_SITE_CODE = re.compile(r"([A-Za-z0-9][\w-]{0,19}) ?[-–] ?(\d+)")


class TableLoader:
    columns: ClassVar[Sequence[Column]]
    column_of: ClassVar[dict[str, str]] = {}  # For model fields that a file calls otherwise.
    is_of_one_site = False  # Whether such a file often is, and then has no column for it.

    def __init__(self, load: Load) -> None:
        self.load = load
        self.scope = load.scope
        self.actor = load.scope.actor
        self.reason = load.reason
        self.report = Report(write=self.save)
        self._first_rows: dict[Hashable, Row] = {}
        self._retired: set[Site] = set()
        self._row_word = _("Row")
        self.table = Table()
        # `check` may set these for the preview of its row.
        self.position: Position | None = None
        self.change = ""

    def read(self) -> Table:
        return read_table(self.load.content, self.needed_columns(), self.load.answers)

    def ask(self) -> None:
        """Put the kind's own questions about `self.table` to `self.load.answers`."""

    def check(self, row: Row) -> Outcome | None:
        """Remember what to write, or raise ValidationError. None leaves the count to `finish`."""
        raise NotImplementedError

    def finish(self) -> None:
        """Make the checks that span rows, and name the stored records in `report.overwritten`."""

    def save(self) -> None:
        """Write what `check` remembered. It is called under the office's lock."""
        raise NotImplementedError

    @classmethod
    def run(cls, load: Load) -> Report:
        """Read and check the table, and return the report that can save it."""
        loader = cls(load)
        report = loader.report
        loader.table = table = loader.read()
        loader.ask()
        load.answers.settle()
        loader._require_a_road()
        report.source_headings = table.source_headings
        if table.unknown_columns:
            names = ", ".join(table.unknown_columns)
            report.notes.append(_("These columns were not read: %(names)s.") % {"names": names})
        for index, row in enumerate(table.rows):
            if index % ROWS_BETWEEN_REPORTS == 0:
                load.progress(_("Checking the rows"), index, len(table.rows))
            loader._take(row)
        loader.finish()
        report.bad_rows.sort(key=lambda bad: (bad.sheet, bad.number))
        return report

    def _take(self, row: Row) -> None:
        self.position, self.change = _position_in(row), ""
        try:
            if row.fault or row.unread:
                raise ValidationError(row.fault or row.unread or "")
            outcome = self.check(row)
        except ValidationError as error:
            self.refuse(row, error)
            shown = "bad"
        else:
            shown = outcome or ""
            if outcome:
                self.report.counts[outcome] += 1
            self.report.show(ShownRow(row.number, shown, row.cells, row.sheet, self.change))
        if self.position:
            self.report.mark(self.position, shown, f"{row.sheet} {self._row_word} {row.number}")

    def needed_columns(self) -> list[Column]:
        """List the columns to read. An option such as `--road` stands in for its column."""
        needed = []
        for column in self.columns:
            if column.name == "road":
                roads = [(road.code, road.name) for road in self.scope.roads.values()]
                names = {code: [f"{code} {name}", *_with_endings(name)] for code, name in roads}
                roads_words = Words(roads, names, keeps_unknown=True)
                column = replace(column, is_required=False, type=roads_words)
            is_given = self.scope.options.get(column.name)
            needed.append(replace(column, is_required=False) if is_given else column)
        return needed

    def _require_a_road(self) -> None:
        if not any(column.name == "road" and column.is_required for column in self.columns):
            return
        if "road" in self.table.headings or self.scope.options.get("road"):
            return
        if not any(_SITE_CODE.fullmatch(row.cells.get("s_no", "")) for row in self.table.rows):
            message = _("The file lacks the column road. Add it, or give the road’s code.")
            raise ValidationError(with_flag(message, "--road"), code="columns")

    def refuse(self, row: Row, error: ValidationError) -> None:
        causes = describe(error, self.column_of)
        self.report.bad_rows.append(BadRow(row.number, causes, row.sheet, row.source))

    def once(self, key: Hashable, row: Row, what: object) -> None:
        """Refuse a second row about the same thing."""
        if (first := self._first_rows.setdefault(key, row)) is not row:
            place = f"{first.number} ({first.sheet})" if first.sheet else first.number
            raise ValidationError(
                _("%(what)s is also in row %(row)s.") % {"what": what, "row": place}
            )

    @cached_property
    def sites(self) -> dict[tuple[int, int], Site]:
        """Index the sites in scope by road id and S.No. A road's sites share its alignment."""
        roads = {road.pk: road for road in self.scope.roads.values()}
        sites = list(Site.objects.filter(road__in=roads).prefetch_related("countermeasures"))
        for site in sites:
            site.road = roads[site.road_id]
        return {(site.road_id, site.s_no): site for site in sites}

    def road_of(self, row: Row) -> Road:
        if not row.cells.get("road"):
            if coded := _SITE_CODE.fullmatch(row.cells.get("s_no", "")):
                return row.required("s_no", lambda text: self.scope.road(coded[1]))
            if code := self.scope.options.get("road"):
                return self.scope.road(code)
        return row.required("road", self.scope.road)

    def s_no_of(self, row: Row, road: Road) -> int:
        """Read the S.No from `7`, `7.` or the site's code, `NM-7`."""

        def parse(text: str) -> int:
            coded = _SITE_CODE.fullmatch(text)
            is_own = coded and coded[1].casefold() == road.code.casefold()
            return parse_whole_number(coded[2] if coded and is_own else text)

        return row.required("s_no", parse)

    def note_if_retired(self, site: Site) -> None:
        if site.retired_on and site not in self._retired:
            self._retired.add(site)
            message = _("%(site)s is retired, and stays so. Lists and the schedule leave it out.")
            self.report.notes.append(message % {"site": site})

    def site_of(self, row: Row) -> Site:
        road = self.road_of(row)
        s_no = self.s_no_of(row, road)
        if site := self.sites.get((road.pk, s_no)):
            self.position = site.position
            self.note_if_retired(site)
            return site
        message = _("There is no site %(code)s. Load the sites first.")
        raise ValidationError({"s_no": message % {"code": site_code(road, s_no)}})


def _with_endings(name: str) -> list[str]:
    bare = re.sub(r"(?i)\s+(road|highway)$", "", name)
    return [bare, f"{bare} road", f"{bare} highway"]


def _position_in(row: Row) -> Position | None:
    try:
        position = Position(float(row.cells["latitude"]), float(row.cells["longitude"]))
    except (KeyError, ValueError):
        return None
    return position if position.is_on_earth and any(position) else None
