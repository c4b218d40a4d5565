"""Finding the site that each row is about, from its number, its station and the titles above it."""

import re
from bisect import bisect_left
from collections import defaultdict
from contextlib import suppress
from functools import cached_property
from itertools import groupby

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.flags import with_flag
from common.tables.body import NOTE, TITLE
from common.tables.questions import Answers
from common.tables.rows import Row, Table
from common.tables.serials import counts_rows, is_serial_heading
from common.tables.spelling import plain
from inventory.loading.columns import stations_in
from inventory.loading.options import ROWS, SITES
from inventory.loading.tables import TableLoader
from inventory.models import Site

REACH_M = 200  # How far from a site a station may lie, and still be the site's.
_NUMBERED = re.compile(r"(?:\bsite|स्थल|स्थान) ?(?:no|number|नं)?[ .:#-]*(\d+)(?![\d+]|\.\d)", re.I)


def may_count_rows(table: Table, rows: list[Row]) -> bool:
    """Whether the heading of these rows' `s_no` leaves open that it only counts them."""
    return is_serial_heading(table.match(rows[0], "s_no").name)


def ask_what_numbers_are(answers: Answers, heading: str, doubt: str = "") -> str:
    question = _("Are the numbers under “%(heading)s” those of sites?") % {"heading": heading}
    choices = {SITES: _("Yes: 2 is site 2"), ROWS: _("No: they only count the rows")}
    return answers.ask("numbers", f"{doubt} {question}".strip(), choices, is_of_layout=False)


def metres_from(site: Site, station: int) -> int:
    return max(site.from_m - station, station - site.until_m, 0)


def find_sites(loader: TableLoader) -> None:
    """Put each row's site under `s_no`, or make the row a bad one."""
    finder = _Finder(loader)
    sheets = groupby(loader.table.rows, lambda row: row.sheet)
    loader.table.rows = [row for _name, rows in sheets for row in finder.identify(list(rows))]


class _Finder:
    def __init__(self, loader: TableLoader) -> None:
        self.loader, self.table, self.answers = loader, loader.table, loader.load.answers

    def identify(self, rows: list[Row]) -> list[Row]:
        titled = self._titled(rows)
        heading = self.table.match(rows[0], "s_no").text
        if heading and not self._are_row_numbers(rows, titled, heading):
            is_one = len({row.cells["s_no"] for row in rows}) == len(set(titled)) == 1
            return [self._checked(row, titled[0] if is_one else None) for row in rows]
        if not any(titled) and not any(map(self._station, rows)):
            titled = [self._asked(heading)] * len(rows)
        return [self._placed(row, site) for row, site in zip(rows, titled, strict=True)]

    def _are_row_numbers(self, rows: list[Row], titled: list[Site | None], heading: str) -> bool:
        if not may_count_rows(self.table, rows):
            return False
        numbers = [row.cells["s_no"] for row in rows]
        is_counting = counts_rows(numbers)
        if self.loader.is_of_one_site and "road" not in rows[0].cells:
            items = [number for number, _rows in groupby(numbers)]  # An item may span rows.
            is_counting |= len(items) > 1 and counts_rows(items)
        if self.answers.given.get("numbers"):
            return ask_what_numbers_are(self.answers, heading) == ROWS
        if not is_counting:
            pairs = zip(rows, titled, strict=True)
            if all(site is None or site == self._numbered(row) for row, site in pairs):
                return False
        elif placed := [row for row in rows if self._station(row) is not None]:
            agreeing = sum(self._numbered(row) in self._nearest(row) for row in placed)
            if agreeing == len(placed) and agreeing * 2 >= len(rows):
                return False
            if agreeing * 2 <= len(placed):
                return True
        elif any(titled):
            return True
        return ask_what_numbers_are(self.answers, heading) == ROWS

    def _numbered(self, row: Row) -> Site | None:
        with suppress(ValidationError):
            road = self.loader.road_of(row)
            return self.loader.sites.get((road.pk, self.loader.s_no_of(row, road)))
        return None

    def _station(self, row: Row) -> int | None:
        return next(iter(stations_in(row.cells.get("location", ""))), None)

    @cached_property
    def by_km(self) -> dict[tuple[int, int], list[Site]]:
        found = defaultdict(list)
        for site in self.loader.sites.values():
            first, last = site.from_m - REACH_M, site.until_m + REACH_M
            for km in range(first // 1000, last // 1000 + 1) if not site.retired_on else ():
                found[site.road_id, km].append(site)
        return found

    def _nearest(self, row: Row, station: int | None = None) -> list[Site]:
        """Several where they overlap, or face each other across the road."""
        station = self._station(row) if station is None else station
        with suppress(ValidationError):
            if station is not None:
                near = self.by_km.get((self.loader.road_of(row).pk, station // 1000), [])
                least = min([REACH_M, *(metres_from(site, station) for site in near)])
                return [site for site in near if metres_from(site, station) == least]
        return []

    def _titled(self, rows: list[Row]) -> list[Site | None]:
        """For each row, the site that the person named, or else the last title above it."""
        if self.answers.given.get("site"):
            return [self._asked("")] * len(rows)
        numbers, sites = [], list[Site | None]([None])
        for aside in sorted(self.table.asides, key=lambda each: each.number):
            is_title = aside.sheet == rows[0].sheet and aside.kind in (TITLE, NOTE)
            if is_title and (named := self._named(aside.text, rows[0])):
                numbers.append(aside.number)
                sites.append(named[0] if len(named) == 1 else None)
        return [sites[bisect_left(numbers, row.number)] for row in rows]

    def _named(self, text: str, row: Row) -> list[Site | None]:
        """By code or number, or else by station. None stands for one that is not registered."""
        text, keys = plain(text[:300]), set()
        for road in self.loader.scope.roads.values():
            code = rf"(?<!\w){re.escape(road.code)} ?- ?([1-9]\d*|0[1-9])(?![\d+]|\.\d)"
            keys |= {(road.pk, int(number)) for number in re.findall(code, text, re.I)}
        with suppress(ValidationError):
            keys = keys or {(self.loader.road_of(row).pk, int(n)) for n in _NUMBERED.findall(text)}
        if keys:
            return [self.loader.sites.get(key) for key in keys]
        ends = [self._nearest(row, station) for station in stations_in(text)]
        return [*{site for near in ends for site in near}, *[None] * (not all(ends))]

    def _asked(self, heading: str) -> Site | None:
        if not heading and not self.answers.given.get("site") and not self.loader.is_of_one_site:
            message = _("The file lacks the column s_no. Add it, or say which column it is.")
            raise ValidationError(with_flag(message, "--column “Its heading=s_no”"), code="columns")
        question = _("Which site is this file about? Give its code, such as NM-27.")
        if not (code := self.answers.ask("site", question, {})):
            return None
        if site := self._numbered(Row(0, {"s_no": code.strip()})):
            return site
        raise ValidationError(
            _("There is no site %(code)s. Load the sites first.") % {"code": code}
        )

    def _placed(self, row: Row, titled: Site | None) -> Row:
        near = [titled] if titled else self._nearest(row)
        if len(near) == 1:
            row.cells.update(road=near[0].road.code, s_no=near[0].code)
            return self._checked(row, None)
        if near:
            message = _("Several sites are there: %(codes)s. Give the site’s code.")
            return row.refused("location", message % {"codes": ", ".join(s.code for s in near)})
        if (checked := self._checked(row, None)) is not row:
            return checked
        message = _("Neither a station nor a title shows a registered site for this row.")
        return row.refused("location", message)

    def _checked(self, row: Row, titled: Site | None) -> Row:
        station = self._station(row)
        if (station is None and titled is None) or (site := self._numbered(row)) is None:
            return row
        if titled and titled != site:
            message = _("The row says %(site)s, but the file is about %(other)s.")
            return row.refused("location", message % {"site": site, "other": titled})
        if station is not None and metres_from(site, station) > REACH_M:
            message = _("%(site)s is at %(stations)s, not at “%(text)s”. Is the S.No right?")
            facts = {"site": site, "stations": site.stations, "text": row.cells["location"]}
            return row.refused("location", message % facts)
        return row
