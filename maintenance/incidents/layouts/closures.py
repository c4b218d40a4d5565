"""The closures that divisions report to the Department of Roads, as CSV or its service's JSON."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.columns import Column, Date
from common.tables.rows import Row
from inventory.loading.columns import stations_in
from inventory.loading.tables import TableLoader
from inventory.models import Road
from inventory.stations import parse_station, station_text
from maintenance.incidents.choices import Blockage
from maintenance.incidents.events import hazard_in, kind_in, other_event, tells_of_another_event
from maintenance.incidents.hours import Span, hours_in
from maintenance.incidents.layouts.base import Layout

SKIP, KEEP = "skip", "keep"
QUESTIONS = {"other_closures": [SKIP, KEEP]}
MOST_IDS_NAMED = 12


class Closures(Layout):
    marks = {"dateroadblockstart"}

    def __init__(self, loader: TableLoader) -> None:
        super().__init__(loader)
        self.keeps_others = False
        self.firsts: dict[tuple[object, ...], str] = {}
        self.dummies = 0
        self.by_position: list[str] = []
        self.one_way: list[str] = []
        # By road and year: all closures with sound times, and those that are loaded.
        self.blocked: dict[tuple[str, int], list[Span]] = defaultdict(list)
        self.loaded: dict[tuple[str, int], list[Span]] = defaultdict(list)
        self._pending: tuple[tuple[str, int], Span] | None = None

    def columns(self, own: dict[str, Column]) -> Sequence[Column]:
        return [
            replace(own["date"], also=["date roadblock start"], repeats=False),
            Column("reopened", also=["date roadblock end"], type=Date(keeps_time=True)),
            replace(own["road"], also=["road refno"], repeats=False),
            *(own["latitude"], own["longitude"]),
            *(Column("id"), Column("chainage"), Column("location")),
            Column("reason", also=["closure reason"]),
            Column("remarks"),
        ]

    def ask(self) -> None:
        reasons = (row.cells.get("reason", "") for row in self.loader.table.rows)
        if reason := next(filter(tells_of_another_event, reasons), ""):
            question = _("Some closures had no slide or fall, such as “%(event)s”. Load those too?")
            choices = {
                SKIP: _("No, they are bad rows"),
                KEEP: _("Yes, as closures that count against no site"),
            }
            answer = self.loader.load.answers.ask(
                "other_closures", question % {"event": reason}, choices, is_needed=False
            )
            self.keeps_others = answer == KEEP

    def translate(self, row: Row) -> Row:
        try:
            return replace(row, cells=self._cells(row))
        except ValidationError as error:
            if not (number := row.cells.get("id")):
                raise
            facts = {"id": number, "cause": " ".join(error.messages)}
            raise ValidationError(_("Closure %(id)s: %(cause)s") % facts) from error

    def _cells(self, row: Row) -> dict[str, str]:
        road, self._pending = self.loader.road_of(row), None
        number, reason, place = (row.cells.get(name, "") for name in ("id", "reason", "location"))
        start, end = self._period(row, road)
        span = [start.timestamp(), end and end.timestamp()]
        if end:
            self._pending = (road.code, start.year), span
            self.blocked[road.code, start.year].append(span)
        if tells_of_another_event(reason) and not self.keeps_others:
            raise other_event(reason)
        station = self._station(row, road)
        position = {name: row.cells.get(name, "") for name in ("latitude", "longitude")}
        facts = (road.pk, start, end, station, reason, *position.values())
        if facts in self.firsts:
            raise ValidationError(_("It is the twin of %(other)s.") % {"other": self.firsts[facts]})
        self.firsts[facts] = number or str(row.number)
        if any(word in reason.lower() for word in ("one way", "oneway", "one-way", "1 way")):
            self.one_way.append(self.firsts[facts])
        told = "; ".join(filter(None, [reason, place, row.cells.get("remarks")]))
        return position | {
            "road": road.code,
            "station": "" if station is None else station_text(station),
            "date": start.date().isoformat(),
            "time": start.time().isoformat(),
            "hazard": hazard_in(reason),
            "incident_kind": kind_in(reason),
            "blockage": Blockage.CLOSED.value,
            "closed_hours": str(hours_in([span])) if end else "",
            "description": f"{told} [DoR {number}]".strip() if number.isdigit() else told,
        }

    def _period(self, row: Row, road: Road) -> tuple[datetime, datetime | None]:
        def parse(text: str) -> datetime:
            moment = datetime.fromisoformat(text)
            if moment.tzinfo:
                moment = road.office.regional.local(moment)
            return moment.replace(tzinfo=None)

        start, end = row.required("date", parse), row.optional("reopened", parse)
        if end and end < start:
            message = _("It ends at %(end)s, before it starts at %(start)s.")
            facts = {"start": f"{start:%Y-%m-%d %H:%M}", "end": f"{end:%Y-%m-%d %H:%M}"}
            raise ValidationError(message % facts)
        return start, end

    def _station(self, row: Row, road: Road) -> int | None:
        """Return the station, or None where the position is to give it.

        The system's form fills in 0+000, and people then type the station under `location`.
        """
        chainage, has_position = row.cells.get("chainage", ""), bool(row.cells.get("latitude"))
        stated = stations_in(chainage) or ([parse_station(chainage)] if chainage else [])
        if any(stated):
            return stated[0]
        self.dummies += bool(stated)
        station = next(filter(None, stations_in(row.cells.get("location", ""))), None)
        if station and (not has_position or road.start_m <= station <= (road.end_m or station)):
            return station
        if not has_position:
            raise ValidationError(_("It has no position, and no chainage but the dummy 0+000."))
        self.by_position.append(row.cells.get("id") or str(row.number))
        return None

    def taken(self) -> None:
        if self._pending:
            self.loaded[self._pending[0]].append(self._pending[1])

    def notes(self) -> list[str]:
        notes = [
            _(
                "Hours come from the start and the end, since the stated durations are cut to "
                "whole units. closure_type is only the last state, and end_chainage and link_code "
                "are often wrong, so none of them is used."
            )
        ]
        if self.dummies:
            message = _(
                "%(count)d closures have the dummy chainage 0+000. Each takes the station in its "
                "location, or else that of its position."
            )
            notes.append(message % {"count": self.dummies})
        if self.by_position:
            message = _("These closures have only their position to place them: %(ids)s.")
            notes.append(message % {"ids": _listed(self.by_position)})
        if self.one_way:
            message = _(
                "These closures speak of one-way traffic, but give no time for it, so all their "
                "hours count as closed: %(ids)s."
            )
            notes.append(message % {"ids": _listed(self.one_way)})
        for (code, year), periods in sorted(self.blocked.items()):
            message = _(
                "%(road)s was blocked for %(all).1f h in %(year)d, with overlaps counted once. "
                "The good rows account for %(loaded).1f h."
            )
            hours = {"all": hours_in(periods), "loaded": hours_in(self.loaded[code, year])}
            notes.append(message % {"road": code, "year": year, **hours})
        return notes


def _listed(numbers: list[str]) -> str:
    return ", ".join(numbers[:MOST_IDS_NAMED]) + "…" * (len(numbers) > MOST_IDS_NAMED)
