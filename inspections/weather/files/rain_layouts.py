"""The layouts in which rainfall arrives, each turned into cells of one gauge and one time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.flags import with_flag
from common.tables.body import TITLE, Aside, Line, body_of
from common.tables.clocks import stated_zone
from common.tables.columns import Column, Date, Number
from common.tables.grids import read_sheets
from common.tables.headings import Header, Match, Vocabulary, find_header
from common.tables.qualifiers import apply_qualifiers
from common.tables.questions import LEAVE_OUT, Answers, Heading
from common.tables.sheets import Sheet
from common.tables.spelling import squash
from common.tables.text import decode
from common.tables.workbooks import WORKBOOK_SIGNATURES
from inspections.weather.files import gauges
from inspections.weather.files.rain_periods import Period
from inspections.weather.services.rain import parse_rain

RAIN = Column(
    "rain_mm",
    True,
    also=["rainfall", "rain", "precipitation", "rainfall sum", "daily rainfall", "वर्षा"],
    type=Number(),
    unit="mm",
    takes_per=True,
)
COLUMNS = [
    Column("gauge", True, also=["code", *gauges.CODE_HEADINGS, *gauges.NAME_HEADINGS, "name"]),
    Column(
        "date", True, also=["date time", "timestamp", "मिति", "miti"], type=Date(keeps_time=True)
    ),
    RAIN,
    Column("note"),
]
_DATE_PARTS = [Column("time"), Column("year"), Column("month"), Column("day", also=["days"])]
_ABOUT_RAIN = re.compile(r"precip\w*|\brain(?:fall)?(?![a-z])|वर्षा", re.I)
_NOT_RAIN = re.compile(
    r"\btemp|humid|\bwind\b|pressure|evapor|sunshine|discharge|\blevel\b|"
    r"^\W*(total|sum|mean|average|remarks?|s\.? ?no?)\W*$",
    re.I,
)
_MEASURE = re.compile(
    r"[(\[]\s*(?:[mc]?m|in|inch|inches)\b[^()\[\]]*[)\]]|[\s_](?:mm|cm)$"
    r"|(?<![a-z])(?:accumulated|cumulative|running|total|rate|intensity|monthly|daily|hourly)(?![a-z])",
    re.I,
)
_OLD_NAME = re.compile(r"AS(\d{4})(\d\d)\.(\d\d)(?!\d)", re.I)
_OLD_LINE = re.compile(r"\s*([0-9]{1,3})(?:\s+(\S+))?\s*")


class Cell(NamedTuple):
    line: Line
    gauge: str  # As the file names it; empty where it does not.
    stamp: str
    text: str
    note: str = ""
    fault: str = ""


@dataclass
class Series:
    """One column of rain."""

    sheet: Sheet
    match: Match = Match(0, "")  # noqa: RUF009
    date_heading: str = ""
    names_its_gauge: bool = False  # In its heading or the file's name, as against row by row.
    zone: str = ""  # As the headings of its dates and times, or else its titles, say.
    asides: list[Aside] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)

    @property
    def titles(self) -> list[str]:
        return [aside.text for aside in self.asides if aside.kind == TITLE]


def read_old_layout(
    content: bytes, file_name: str, year: int | None, answers: Answers
) -> Series | None:
    """Lines of a day of the year and its rain. Only the name, AS092720.03, has gauge and year."""
    if content.startswith(WORKBOOK_SIGNATURES):
        return None
    lines = [(n, text) for n, text in enumerate(decode(content).splitlines(), 1) if text.strip()]
    if sum(bool(_OLD_LINE.fullmatch(text)) for _n, text in lines) * 2 <= len(lines):
        return None
    named = _OLD_NAME.search(file_name)
    if not (year := year or (int(named[2] + named[3]) if named else None)):
        message = _(
            "This layout has its gauge and year only in its name, such as AS092720.03. Give them."
        )
        raise ValidationError(with_flag(message, "--gauge and --year"))
    if not re.match(r"\s*\d{1,3}\s", lines[-1][1] + " "):
        answers.note(_("The last line holds no reading, and was not read."))
        lines.pop()
    series = Series(Sheet("", []), names_its_gauge=True)
    for number, text in lines:
        line, match = Line(number, text.split()), _OLD_LINE.fullmatch(text)
        day = date(year, 1, 1) + timedelta(days=int(match[1]) - 1 if match else -1)
        value, fault = (match[2] or "") if match else text, ""
        if day.year != year:
            if match and _is_missing(value):
                continue  # Day 366 of a common year.
            fault = _("This is not a day of %(year)d and its rain.") % {"year": year}
        series.cells.append(Cell(line, named[1] if named else "", f"{day} AD", value, fault=fault))
    return series


def _is_missing(text: str) -> bool:
    try:
        return parse_rain(text) is None
    except ValidationError:
        return False


class Tables:
    """A CSV file or workbook: long, or a column per gauge, or a sheet per gauge."""

    def __init__(self, content: bytes, answers: Answers) -> None:
        self.answers = answers
        self.told = {squash(heading): meaning for heading, meaning in answers.columns.items()}
        self.vocabulary = Vocabulary([*COLUMNS, *_DATE_PARTS], answers.columns)
        self.sheets = read_sheets(content, self.vocabulary.knows)
        self.dated = [
            (sheet, header)
            for sheet in self.sheets
            if (header := find_header(sheet, self.vocabulary)) and _date_columns(header)
        ]

    def station_sheet(self) -> str | None:
        """The name of a sheet that lists the gauges, as a DHM export has."""
        vocabulary = Vocabulary(gauges.COLUMNS, {})
        dated = {sheet.name for sheet, _header in self.dated}
        for sheet in (each for each in self.sheets if each.name not in dated):
            header = find_header(sheet, vocabulary)
            if header and header.found >= {"code", "latitude", "longitude"}:
                return sheet.name
        return None

    def series(self) -> list[Series]:
        chosen = self.dated
        if (name := self.answers.given.get("sheet", "")) not in ("", "all"):
            chosen = [(s, h) for s, h in chosen if s.name.casefold() == name.casefold()]
        else:  # An export has a sheet for each thing that was measured.
            wet = [(s, h) for s, h in chosen if _ABOUT_RAIN.search(s.name) or self._rain_columns(h)]
            chosen = wet or [(s, h) for s, h in chosen if not _NOT_RAIN.search(s.name)]
        found = [series for sheet, header in chosen for series in self._read(sheet, header)]
        if not found:
            message = _(
                "No rain was found. The file needs a column of dates, and either rain_mm or a "
                "column for each gauge. If one has another name, say which it is."
            )
            raise ValidationError(with_flag(message, "--column “Its heading=date”"), code="columns")
        read = {series.sheet.name for series in found} | {self.station_sheet()}
        if others := [s.name for s in self.sheets if s.name not in read and any(map(any, s.rows))]:
            message = _("These sheets or layers were not read: %(names)s.")
            self.answers.note(message % {"names": ", ".join(others)})
        return found

    def _unclaimed(self, header: Header) -> list[Match]:
        return [
            match
            for match in header.matches
            if match.column in ("", RAIN.name)
            and squash(match.text)
            and self.told.get(squash(match.text)) != LEAVE_OUT
        ]

    def _rain_columns(self, header: Header) -> list[Match]:
        free = self._unclaimed(header)
        told = [match for match in free if match.rank == (-1,)]
        rain = [m for m in free if m.column == RAIN.name or _ABOUT_RAIN.search(m.text)]
        # A logger gives the rate and the running total beside the rain itself.
        plain = {_gauge_in(m.text) for m in rain if Period.of(m).is_plain}
        return told or [m for m in rain if Period.of(m).is_plain or _gauge_in(m.text) not in plain]

    def _read(self, sheet: Sheet, header: Header) -> Iterator[Series]:
        dates, rain = _date_columns(header), self._rain_columns(header)
        gauge, note = _best(header, "gauge"), _best(header, "note")
        if gauge and len(rain) > 1:
            message = _("Both “%(one)s” and “%(other)s” may be the rain. Leave one out.")
            message %= {"one": rain[0].text, "other": rain[1].text}
            raise ValidationError(
                with_flag(message, f"--column “{rain[1].text}=-”"), code="columns"
            )
        is_wide = not gauge and len(rain) != 1
        columns = rain or [
            m for m in self._unclaimed(header) if is_wide and not _NOT_RAIN.search(m.text)
        ]
        lines, asides = body_of(sheet, header, [each.index for each in dates], self.answers)
        zone = stated_zone(each.text for each in dates) or stated_zone(a.text for a in asides)
        unread = [each for each in self._unclaimed(header) if each not in columns]
        units = dict.fromkeys((each.index for each in columns), RAIN.unit)
        used = apply_qualifiers(lines, unread, units, [each.index for each in dates])
        shown = replace(header, matches=[m for m in header.matches if m.index not in used])
        self._describe(shown, lines, dates, columns, [gauge, note])
        width = max(match.index for match in header.matches if match.text) + 1
        for column in columns:
            name = self.told.get(squash(column.text), RAIN.name)
            name = (_gauge_in(column.text) or column.text) if name == RAIN.name else name
            series = Series(sheet, column, dates[0].text, is_wide, zone, asides)
            for line in lines:
                stray = next(filter(None, line.cells[width:]), "") if sheet.delimiter else ""
                fault = stray and _("“%(cell)s” lies under no heading. Is a comma unquoted?") % {
                    "cell": stray
                }
                series.cells.append(
                    Cell(
                        line,
                        line.cell(gauge.index) if gauge else name if is_wide else "",
                        _stamp([line.cell(each.index) for each in dates]),
                        line.cell(column.index),
                        line.cell(note.index) if note else "",
                        fault,
                    )
                )
            yield series

    def _describe(
        self,
        header: Header,
        lines: list[Line],
        dates: list[Match],
        rain: list[Match],
        others: list[Match | None],
    ) -> None:
        """Say which column was taken for what."""
        meanings = {match: match.column for match in [*dates, *filter(None, others)]}
        meanings |= dict.fromkeys(rain, RAIN.name)
        for match in (each for each in header.matches if each.text):
            samples = [
                *dict.fromkeys(filter(None, (line.cell(match.index) for line in lines[:200])))
            ]
            # Where the file is wide, or its dates are spread, no one column means "rain" or "date".
            is_plain = len(rain) == 1 and meanings.get(match) in {c.name for c in COLUMNS}
            if is_plain or match not in meanings:
                self.answers.headings.append(
                    Heading(match.text, meanings.get(match, ""), samples[:3])
                )
        if unread := [each.text for each in header.matches if each.text and each not in meanings]:
            self.answers.note(
                _("These columns were not read: %(names)s.") % {"names": ", ".join(unread)}
            )


def _best(header: Header, name: str) -> Match | None:
    return min((m for m in header.matches if m.column == name), key=lambda m: m.rank, default=None)


def _date_columns(header: Header) -> list[Match]:
    """A date, a date and a time, or a year, a month and a day. DHM heads its dates "Time"."""
    day, time = _best(header, "date"), _best(header, "time")
    parts = [match for name in ("year", "month", "day") if (match := _best(header, name))]
    dates = [day] if day else parts if len(parts) == 3 else []
    return [*dates, time] if time else dates


def _stamp(parts: list[str]) -> str:
    if len(parts) >= 3:
        parts = ["-".join(parts[:3]), *parts[3:]]
    return " ".join(filter(None, parts)) if any(parts) else ""


def _gauge_in(heading: str) -> str:
    """`Rainfall at Lumle (mm)` names Lumle."""
    bare = _ABOUT_RAIN.sub(" ", _MEASURE.sub(" ", heading)).strip(" _")
    return " ".join(re.sub(r"^\W*(at\b)?\W*|[\s_:,-]+$", "", bare).split())
