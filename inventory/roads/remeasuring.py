"""Keeping whatever has a station on the ground when its road is measured again.

`STATIONED` in config/wiring.py lists those models.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.digests import digest_of
from common.history import save_many_as
from common.wiring import wiring
from inventory.choices import Side
from inventory.models import Person, Road
from inventory.roads.alignment import WIDEST_JOINT_M, Alignment
from inventory.roads.placing import FARTHEST_M
from inventory.stations import station_text, stretch_text

# Past these, a preview warns.
PLAUSIBLE_STRETCH = 0.1  # Of the road's length, or of the distance between two km posts.
PLAUSIBLE_SHIFT_M = 1000
PLAUSIBLE_OFFSET_M = 100
MOST_NAMED = 5


class Move(NamedTuple):
    site: str  # The record's name, whatever its kind. Stored previews hold this key.
    before: str
    after: str
    shift_m: int

    def __str__(self) -> str:
        return f"{self.site}: {self.before} → {self.after} ({self.shift_m:+d} m)"


@dataclass
class Remeasurement:
    """What a change did to a road's stations. It is empty if the road was not measured again."""

    summary: str = ""
    moves: list[Move] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def digest(self) -> str:
        return digest_of(self)


class Shift(NamedTuple):
    """What a record's `follow` is told."""

    stored: Any  # The record with its former stations.
    former: Alignment
    alignment: Alignment
    has_left_line: bool  # The new line no longer passes its place.

    def is_turned_at(self, former_station_m: int) -> bool:
        """Tell whether left and right have changed places, from a point well out on each side."""
        sides = (Side.LEFT, Side.RIGHT)
        station = self.alignment.locate(self.former.position(former_station_m)).station_m
        old = (self.former.position(former_station_m, side, 10) for side in sides)
        new = (self.alignment.position(station, side, 10) for side in sides)
        return bool(sum((a - b) * (c - d) for a, b, c, d in zip(*old, *new, strict=True)) < 0)


@dataclass(frozen=True)
class Stationed:
    """A model whose records lie at stations."""

    model: Any
    fields: tuple[str, ...]  # One station, or the first and the last.
    road_path: str = "road"
    name: Callable[[Any], str] = str
    length_m: Callable[[Any], float] = lambda record: 0  # Of one that stores only its start.
    # Tells whether a line that stops short of the record is refused. Others go to the line's end.
    is_in_use: Callable[[Any], bool] = lambda record: False
    # Sets, unsaved, the `following` fields, which depend on the stations.
    follow: Callable[[Any, Shift], None] = lambda record, shift: None
    following: tuple[str, ...] = ()
    after: Callable[[Person | None, Sequence[Any]], None] = lambda actor, saved: None

    def on(self, road: Road) -> Any:
        placed = {self.road_path: road, f"{self.fields[0]}__isnull": False}
        return self.model._base_manager.filter(**placed).order_by("pk")

    def ends(self, record: Any) -> tuple[int, int]:
        return getattr(record, self.fields[0]), getattr(record, self.fields[-1])


def remeasure(
    actor: Person | None,
    road: Road,
    former: Alignment,
    settled: Mapping[Any, Collection[int]] | None = None,
) -> Remeasurement:
    """Give every record the stations that the road now has at its place, under the road's lock.

    `settled` are the keys, by model, of records that have their new stations already.
    """
    follow_line(road)
    renumbering = _Renumbering(road, former)
    for kind in wiring().STATIONED:
        skipped = (settled or {}).get(kind.model, ())
        records = [r for r in kind.on(road) if r.pk not in skipped and renumbering.move(kind, r)]
        fields = [*kind.fields, *kind.following]
        if hasattr(kind.model, "history"):
            save_many_as(records, actor, _("The road was measured anew."), fields=fields)
        else:
            kind.model._base_manager.bulk_update(records, fields, batch_size=200)
        kind.after(actor, records)
    return Remeasurement(extent_text(road), renumbering.moves, renumbering.warnings())


def follow_line(road: Road) -> None:
    """Drop what was worked out from a road's line and stations, so that it is worked out again."""
    for follow in wiring().LINE_FOLLOWERS:
        follow(road)


def extent_text(road: Road) -> str:
    assert road.end_m is not None
    return _("%(road)s runs from %(start)s to %(end)s (%(km).1f km).") % {
        "road": road.code,
        "start": station_text(road.start_m),
        "end": station_text(road.end_m),
        "km": (road.end_m - road.start_m) / 1000,
    }


def some_of(names: Sequence[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" (+{more})" if more > 0 else "")


def stray_warnings(codes: Sequence[str]) -> list[str]:
    message = _("The station and the position of these sites disagree: %(names)s.")
    return [message % {"names": some_of(codes)}] if codes else []


class _Renumbering:
    def __init__(self, road: Road, former: Alignment) -> None:
        assert road.alignment
        self.road, self.former, self.alignment = road, former, road.alignment
        self.locate = cache(lambda station: self.alignment.locate(former.position(station)))
        self.moves: list[Move] = []
        self.cut_off: list[str] = []
        self.passed_by: list[str] = []

    def move(self, kind: Stationed, record: Any) -> bool:
        """Renumber a record, unsaved, and tell whether anything of it changed."""
        if kind.road_path == "road":
            record.road = self.road
        stored, name, (first, last) = copy(record), kind.name(record), kind.ends(record)
        places = [self.locate(first), self.locate(last + kind.length_m(record))]
        start, end = sorted(place.station_m for place in places)
        offset = max(place.offset_m for place in places)
        limits = (self.road.start_m, self.road.end_m)
        beyond = max((p.offset_m for p in places if p.station_m in limits), default=0)
        is_cut = beyond > WIDEST_JOINT_M or (beyond > 1 and start == end and first < last)
        if kind.is_in_use(record):
            self._check_kept(name, min(place.offset_m for place in places), is_cut and start == end)
        if is_cut:
            self.cut_off.append(name)
        elif offset > PLAUSIBLE_OFFSET_M:
            self.passed_by.append(name)
        for field_name, station in zip(kind.fields, (start, end), strict=False):
            setattr(record, field_name, station)
        kind.follow(record, Shift(stored, self.former, self.alignment, offset > WIDEST_JOINT_M))
        if kind.ends(record) != (first, last):
            texts = stretch_text(first, last), stretch_text(*kind.ends(record))
            self.moves.append(Move(name, *texts, start - first))
        return any(getattr(record, n) != getattr(stored, n) for n in kind.fields + kind.following)

    def _check_kept(self, name: str, offset_m: float, is_lost: bool) -> None:
        if offset_m > FARTHEST_M:
            raise ValidationError(
                _("The new centre line passes %(km).1f km from %(site)s. Is it the same road?")
                % {"km": offset_m / 1000, "site": name}
            )
        if is_lost:
            message = _(
                "The new centre line ends %(metres)d m short of %(record)s. Load a longer line, "
                "or first retire or close what is no longer on the road."
            )
            raise ValidationError(message % {"metres": round(offset_m), "record": name})

    def warnings(self) -> list[str]:
        found = scale_warnings(self.alignment)
        (old_start, old_end), (start, end) = self.former.ends, self.alignment.ends
        before, after = old_end - old_start, end - start
        if abs(after - before) > PLAUSIBLE_STRETCH * before:
            message = _("The road’s length changes from %(before).1f km to %(after).1f km.")
            found.append(message % {"before": before / 1000, "after": after / 1000})
        samples = [old_start + before * tenth // 10 for tenth in range(11)]
        shift = max(abs(self.locate(each).station_m - each) for each in samples)
        if self.locate(old_start).station_m > self.locate(old_end).station_m:
            found.append(_("The stations now run the other way, so left and right change places."))
        elif shift >= PLAUSIBLE_SHIFT_M:
            found.append(_("Stations change by up to %(km).1f km.") % {"km": shift / 1000})
        if self.cut_off:
            message = _("These reach past an end of the new line, and stop there: %(names)s.")
            found.append(message % {"names": some_of(self.cut_off)})
        if self.passed_by:
            message = _("The new line passes more than %(metres)d m from these: %(names)s.")
            found.append(message % {"metres": PLAUSIBLE_OFFSET_M, "names": some_of(self.passed_by)})
        return found


def scale_warnings(alignment: Alignment) -> list[str]:
    """Name the stretches between km posts whose stations are far from true metres."""
    message = _("From %(start)s to %(end)s the line is %(km).1f km long. Is a km post mistyped?")
    return [
        message % {"start": station_text(a), "end": station_text(b), "km": (there - here) / 1000}
        for (here, a), (there, b) in pairwise(alignment.fixed_points)
        if abs((b - a) - (there - here)) > max(PLAUSIBLE_STRETCH * (there - here), WIDEST_JOINT_M)
    ]
