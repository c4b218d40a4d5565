"""Keeping a second register that counts from 1 again from moving the first one's sites."""

from collections import Counter
from contextlib import suppress
from itertools import groupby

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.geodesy import Position, distance_m
from common.tables.rows import Row
from common.tables.serials import counts_rows
from inventory.loading.options import ROWS
from inventory.loading.site_numbers import REACH_M, ask_what_numbers_are, may_count_rows
from inventory.loading.tables import TableLoader
from inventory.models import Site
from inventory.sites.services import prepare_site
from inventory.stations import parse_station

GPS_ERROR_M = 30


def settle_numbers(loader: TableLoader) -> None:
    """Ask what the numbers are where they would move sites, and replace those that count rows."""
    table, counted = loader.table, []
    for _sheet, group in groupby(table.rows if loader.sites else [], lambda row: row.sheet):
        rows = list(group)
        if not may_count_rows(table, rows) or not counts_rows(row.cells["s_no"] for row in rows):
            continue
        shifts = [shift for row in rows if (shift := _shift(loader, row))]
        site, most = max(shifts, key=lambda shift: shift[1], default=(None, 0))
        have_all_moved = len(shifts) > 1 and all(metres for _site, metres in shifts)
        if most > REACH_M or have_all_moved or loader.load.answers.given.get("numbers"):
            doubt = _("%(site)s would move by %(metres)d m.") % {"site": site, "metres": most}
            heading = table.match(rows[0], "s_no").text
            if ask_what_numbers_are(loader.load.answers, heading, doubt if most else "") == ROWS:
                counted += rows
    if counted:
        _renumber(loader, counted)


def _shift(loader: TableLoader, row: Row) -> tuple[Site, float] | None:
    """Find the site that has the row's number, and how far away the row puts it."""
    with suppress(ValidationError):
        road = loader.road_of(row)
        if saved := loader.sites.get((road.pk, loader.s_no_of(row, road))):
            if (station := row.optional("from", parse_station)) is not None:
                return saved, abs(station - saved.from_m)
            if saved.position and row.cells.get("longitude"):
                place = Position(row.required("latitude", float), row.required("longitude", float))
                return saved, max(0, distance_m(saved.position, place) - GPS_ERROR_M)
    return None


def _renumber(loader: TableLoader, rows: list[Row]) -> None:
    """Give each row the number of the site that starts there on that side, or else the next one."""
    numbers = {(s.road_id, s.from_m, s.side): s.s_no for s in loader.sites.values()}
    last = Counter(dict(sorted(loader.sites)))
    for row in rows:
        row.cells["s_no"] = ""  # So it stays where the row has no place, and is a bad one.
        with suppress(ValidationError):
            site = Site(road=loader.road_of(row), s_no=1, side=row.cells.get("side", ""))
            if (station := row.optional("from", parse_station)) is not None:
                site.from_m = station
            site.latitude, site.longitude = (row.optional(c, float) for c in Position._fields)
            prepare_site(site, None)
            place = (site.road_id, site.from_m, site.side)
            if place not in numbers:
                last[site.road_id] += 1
                numbers[place] = last[site.road_id]
            row.cells["s_no"] = str(numbers[place])
