"""Loading a table: each row is checked outside any transaction, then all are written at once."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.errors import describe
from common.tables.reading import Column, Row, read_table
from common.tables.values import parse_whole_number
from inventory.models import Road, Site
from inventory.models.sites import site_code
from inventory.transfer.kinds import BadRow, Load, Outcome, Report


class TableLoader:
    columns: ClassVar[Sequence[Column]]
    column_of: ClassVar[dict[str, str]] = {}  # For model fields that a file calls otherwise.

    def __init__(self, load: Load) -> None:
        self.load = load
        self.scope = load.scope
        self.actor = load.scope.actor
        self.reason = _("Loaded from %(file)s") % {"file": load.file_name}
        self.report = Report()
        self._first_rows: dict[Hashable, int] = {}

    def check(self, row: Row) -> Outcome | None:
        """Remember what to write, or raise ValidationError. None leaves the count to `finish`."""
        raise NotImplementedError

    def finish(self) -> None:
        """For checks that span rows."""

    def save(self) -> None:
        raise NotImplementedError

    @classmethod
    def run(cls, load: Load) -> Report:
        loader = cls(load)
        report = loader.report
        table = read_table(load.content, loader.needed_columns(), load.answers)
        load.answers.settle()
        if table.unknown_columns:
            names = ", ".join(table.unknown_columns)
            report.notes.append(_("These columns were not read: %(names)s.") % {"names": names})
        for row in table.rows:
            try:
                if row.fault or row.unread:
                    raise ValidationError(row.fault or row.unread)
                if outcome := loader.check(row):
                    report.counts[outcome] += 1
            except ValidationError as error:
                loader.refuse(row, error)
        loader.finish()
        report.bad_rows.sort()
        if not load.is_dry_run and (load.skips_bad_rows or not report.bad_rows):
            with load.saving():
                loader.save()
            report.is_saved = True
        return report

    def needed_columns(self) -> list[Column]:
        """An option such as `--road` stands in for the column of its name."""
        options = self.scope.options
        return [replace(c, is_required=False) if options.get(c.name) else c for c in self.columns]

    def refuse(self, row: Row, error: ValidationError) -> None:
        self.report.bad_rows.append(
            BadRow(row.number, describe(error, self.column_of), row.sheet, row.source)
        )

    def once(self, key: Hashable, row: Row, what: object) -> None:
        """Refuse a second row about the same thing."""
        if (first := self._first_rows.setdefault(key, row.number)) != row.number:
            message = _("%(what)s is also in row %(row)d.") % {"what": what, "row": first}
            raise ValidationError(message)

    @cached_property
    def sites(self) -> dict[tuple[int, int], Site]:
        """The sites in scope by road id and S.No. Those of one road share its alignment."""
        roads = {road.pk: road for road in self.scope.roads.values()}
        sites = list(Site.objects.filter(road__in=roads).prefetch_related("countermeasures"))
        for site in sites:
            site.road = roads[site.road_id]
        return {(site.road_id, site.s_no): site for site in sites}

    def road_of(self, row: Row) -> Road:
        if not row.cells.get("road") and (code := self.scope.options.get("road")):
            return self.scope.road(code)
        return row.required("road", self.scope.road)

    def site_of(self, row: Row) -> Site:
        road, s_no = self.road_of(row), row.required("s_no", parse_whole_number)
        if site := self.sites.get((road.pk, s_no)):
            return site
        message = _("There is no site %(code)s. Load the sites first.")
        raise ValidationError({"s_no": message % {"code": site_code(road, s_no)}})
