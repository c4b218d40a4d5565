"""A kind of file, declared once for the command line, the page and the API."""

import hashlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from common.flags import with_flag
from common.geodesy import Position
from common.tables.columns import Column
from common.tables.gis_formats import file_content
from common.tables.maps import MAP_FORMATS
from common.tables.questions import Answers
from common.tables.titles import unit_questions
from common.wiring import wiring
from inventory.access import OfficeQuerySet
from inventory.choices import Role
from inventory.models import FileImport, Office, Person, Road, Site
from inventory.people.services.people import office_named
from inventory.roads.remeasuring import Move

M = TypeVar("M", bound=Model)
MOST_SHOWN = 100  # Rows of each outcome in a preview.
MOST_LISTED = 1000  # Bad rows that a command or the API lists.
MOST_ALIKE = 20  # Of those that a command lists, with the same cause.
MOST_POINTS = 200  # Of each outcome on its map.
STALE = gettext_lazy(
    "The records changed after that preview, so nothing was saved. This is the new preview."
)


@dataclass(frozen=True)
class Scope:
    """What a load, export or report may touch: the actor's offices, or the one that they name."""

    actor: Person | None
    office_name: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    role: Role = Role.VIEWER

    @cached_property
    def office(self) -> Office:
        return office_named(self.actor, self.office_name, self.role)

    def offices(self) -> QuerySet[Office]:
        """Select the offices in scope. There is none if the one that is named is yet to be made."""
        offices = Office.objects.visible_to(self.actor, self.role)
        if not self.office_name:
            return offices
        name = self.office_name.casefold()
        return offices.filter(pk__in=[each.pk for each in offices if each.name.casefold() == name])

    def narrow(self, rows: OfficeQuerySet[M]) -> QuerySet[M]:
        """Select those of `rows` that are in scope."""
        visible = rows.visible_to(self.actor, self.role)
        if not self.office_name:
            return visible
        return visible.filter(**{rows.model.office_path: self.office.pk})  # type: ignore[attr-defined]

    @cached_property
    def roads(self) -> dict[str, Road]:
        roads = self.narrow(Road.objects.select_related("office"))
        by_code: dict[str, Road] = {}
        for road in roads:
            if by_code.setdefault(road.code.casefold(), road) is not road:
                message = _("Several offices have a road “%(code)s”. Say which office.")
                raise ValidationError(with_flag(message % {"code": road.code}, "--office"))
        return by_code

    def road(self, code: str) -> Road:
        if road := self.roads.get(code.casefold()):
            return road
        if not self.roads:
            raise ValidationError(_("There is no road “%(code)s”. Add it first.") % {"code": code})
        known = ", ".join(road.code for road in self.roads.values())
        message = _("There is no road “%(code)s”. There are: %(known)s.")
        raise ValidationError(message % {"code": code, "known": known})

    def sites(self) -> QuerySet[Site]:
        """Select the active sites in scope, on one road if the options name it."""
        sites = self.narrow(Site.objects.active().with_road())
        code = self.options.get("road")
        return sites.filter(road=self.road(code)) if code else sites


@dataclass
class Load:
    """A file to check and perhaps save, with what its sender asked for."""

    scope: Scope
    content: bytes
    file_name: str
    is_dry_run: bool = False
    skips_bad_rows: bool = False
    answers: Answers = field(default_factory=Answers)
    record: FileImport = field(default_factory=FileImport)
    progress: Callable[[str, int, int], None] = lambda text, done, total: None
    # Where a preview was accepted: tells whether a report is the one that it showed.
    was_previewed: Callable[["Report"], bool] | None = None

    @property
    def reason(self) -> str:
        """Say in the history where a change came from."""
        return _("Loaded from %(file)s") % {"file": self.file_name}


class Outcome(StrEnum):
    NEW = "new"
    CHANGED = "changed"
    UNCHANGED = "unchanged"


class BadRow(NamedTuple):
    number: int
    causes: list[str]
    sheet: str = ""
    source: Sequence[str] = ()

    def __str__(self) -> str:
        text = _("Row %(row)d, %(causes)s") % {"row": self.number, "causes": " ".join(self.causes)}
        return f"{self.sheet}: {text}" if self.sheet else text


@dataclass(frozen=True)
class ShownRow:
    number: int
    outcome: str  # Empty where rows are counted together, as the lines of an estimate are.
    cells: dict[str, str]
    sheet: str = ""
    change: str = ""


@dataclass
class Report:
    """What the check of a file found, and how to save it."""

    counts: Counter[Outcome] = field(default_factory=Counter)
    bad_rows: list[BadRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # The notes that the page stresses.
    is_saved: bool = False
    # For the preview.
    rows: list[ShownRow] = field(default_factory=list)
    points: list[dict[str, Any]] = field(default_factory=list)
    line: list[list[float]] = field(default_factory=list)  # Latitudes and longitudes.
    left_out: list[dict[str, Any]] = field(default_factory=list)  # Of the file's lines.
    moves: list[Move] = field(default_factory=list)
    source_headings: dict[str, list[str]] = field(default_factory=dict)
    is_stale: bool = False  # It is not the preview that was accepted, so nothing was saved.
    # For saving. `write` runs under the offices' lock, inside `storing`, which keeps any files.
    write: Callable[[], object] = lambda: None
    storing: Callable[[], AbstractContextManager[object]] = nullcontext
    overwritten: Sequence[Model] = ()  # What `write` saves: the stored ones with their new values.
    _seen: Counter[tuple[str, str]] = field(default_factory=Counter)
    _hash: Any = field(default_factory=hashlib.sha256)

    def warn(self, warnings: Sequence[str]) -> None:
        self.warnings += warnings
        self.notes += warnings

    def pin(self, *facts: object) -> None:
        """Add facts that must be the same when the preview is accepted."""
        self._hash.update(repr(facts).encode())

    @property
    def digest(self) -> str:
        """Sum up all that the preview stands for, with the rows that it has no room for."""
        return str(self._hash.hexdigest())

    def show(self, row: ShownRow) -> None:
        """Add a row to the preview, if there is room."""
        self.pin(row.number, str(row.outcome), row.change, *row.cells.values())
        self._seen["row", row.outcome] += 1
        if self._seen["row", row.outcome] <= MOST_SHOWN:
            self.rows.append(row)

    def mark(self, position: Position, outcome: str, label: str) -> None:
        """Add a point to the preview's map, if there is room."""
        self.pin(*position)
        self._seen["point", outcome] += 1
        if self._seen["point", outcome] <= MOST_POINTS:
            self.points.append({"at": list(position), "outcome": outcome, "label": label})

    @property
    def bad_row_count(self) -> int:
        return len(self.bad_rows)

    @property
    def listed_bad_rows(self) -> list[BadRow]:
        return self.bad_rows[:MOST_LISTED]

    def bad_row_lines(self) -> list[str]:
        """List the first bad rows of each cause, and count the rest."""
        alike: Counter[tuple[str, ...]] = Counter()
        lines: list[str] = []
        for row in self.bad_rows:
            alike[causes := tuple(row.causes)] += 1
            if alike[causes] <= MOST_ALIKE and len(lines) < MOST_LISTED:
                lines.append(str(row))
        if rest := len(self.bad_rows) - len(lines):
            message = _("More bad rows: %(count)d. The import page gives them all in a workbook.")
            lines.append(message % {"count": rest})
        return lines

    def summary(self) -> str:
        counts = {outcome.value: self.counts[outcome] for outcome in Outcome}
        text = _("%(new)d new, %(changed)d changed, %(unchanged)d unchanged, %(bad)d bad.") % (
            counts | {"bad": len(self.bad_rows)}
        )
        return text if self.is_saved else f"{text} {_('Nothing was saved.')}"


class Exported(Protocol):
    def text(self) -> str:
        """Write it for standard output."""

    def file(self, extension: str) -> bytes:
        """Write it in the format of `extension`, or raise ValidationError."""


@dataclass(frozen=True, kw_only=True)
class Kind:
    """A kind of file. Its options' fields become the command's flags and the page's fields."""

    name: str
    label: StrOrPromise
    columns: Sequence[Column] = ()
    load: Callable[[Load], Report] | None = None  # Checks the file, and saves nothing.
    # The apps and models that the check reads, if not all. A write to another, such as a phone's
    # sheet, then does not have a long file checked again under the lock.
    rests_on: Sequence[str] = ()
    load_role: Role = Role.MANAGER
    load_options: type[forms.Form] = forms.Form
    export: Callable[[Scope], Exported] | None = None
    export_options: type[forms.Form] = forms.Form
    export_formats: Sequence[str] = ()  # Where they don't follow from the columns.
    questions: Mapping[str, Sequence[str]] = field(default_factory=dict)  # Its own, and answers.
    intro: StrOrPromise = ""  # What to load, where it is no table.
    page: str = "inventory/load.html"  # The template that asks for the file.
    read: Callable[[Path], bytes] = file_content  # For the command, which can reach side files.
    # Slow work that follows the save, outside its lock. It returns notes.
    finish: Callable[[Load], list[str]] = lambda load: []

    @property
    def own_questions(self) -> Mapping[str, Sequence[str]]:
        """With that of each column's unit."""
        return {**unit_questions(self.columns), **self.questions}

    @property
    def has_positions(self) -> bool:
        return "geojson" in self.formats

    @property
    def takes_pasted_cells(self) -> bool:
        return bool(self.columns)

    @property
    def formats(self) -> Sequence[str]:
        is_placed = any(column.name == "latitude" for column in self.columns)
        return self.export_formats or ["xlsx", "csv", *(MAP_FORMATS if is_placed else [])]


def all_kinds() -> list[Kind]:
    return list(wiring().FILE_KINDS)


def loadable() -> dict[str, Kind]:
    return {kind.name: kind for kind in all_kinds() if kind.load}


def kind_of(record: FileImport) -> Kind:
    if (kind := loadable().get(record.kind)) is None:
        raise Http404
    return kind


def exportable() -> dict[str, Kind]:
    return {kind.name: kind for kind in all_kinds() if kind.export}
