"""`load rainfall` and `export rainfall`. An empty cell leaves a saved reading as it is."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from typing import NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.calendars import western_text
from common.errors import describe
from common.flags import with_flag
from common.history import save_many_as
from common.money import plain_number
from common.tables.body import TOTAL
from common.tables.clocks import END_OF_DAY, LOCAL
from common.tables.columns import Cells
from common.tables.dates import date_reader
from common.tables.questions import Answers
from common.tables.reading import read_table
from common.tables.titles import unit_of
from common.tables.totals import Entry, check_totals
from common.tables.units import factor
from common.tables.writing import Export
from inspections.models import Gauge, RainReading, ScheduleRules
from inspections.rain_sums import records
from inspections.weather.charts import gaps
from inspections.weather.files import gauges, rain_periods
from inspections.weather.files.rain_hours import Hours
from inspections.weather.files.rain_layouts import (
    COLUMNS,
    RAIN,
    Cell,
    Series,
    Tables,
    read_old_layout,
)
from inspections.weather.files.rain_periods import AMOUNTS, DAY, HOUR, PER_HOUR, RUNNING, Period
from inspections.weather.services.rain import RainAmount, check_day, checked_mm, doubt, parse_rain
from inventory.choices import Role
from inventory.loading.kinds import BadRow, Kind, Load, Outcome, Report, Scope

T = TypeVar("T")
FIELDS = ["rain_mm", "is_trace", "is_partial", "hours", "entered_at"]
TRACE, PARTIAL = "trace", "partial"  # In the column `note`.
MOST_DOUBTS = 10


class Options(forms.Form):
    gauge = forms.CharField(
        label=gettext_lazy("Gauge"),
        required=False,
        help_text=gettext_lazy("Its code or name, if the file does not say."),
    )
    year = forms.IntegerField(
        label=gettext_lazy("Year"),
        required=False,
        min_value=1800,
        max_value=2200,
        help_text=gettext_lazy("For a file of day numbers that has lost its name."),
    )
    times = forms.ChoiceField(
        label=gettext_lazy("Hours with no zone are in"),
        required=False,
        choices=[
            ("utc", gettext_lazy("UTC, as weather services export them")),
            ("local", gettext_lazy("Local time")),
        ],
        help_text="utc, local",
    )


class Value(NamedTuple):
    cell: Cell
    moment: datetime  # With no zone where the file gives none.
    rain: RainAmount


class RainfallLoader:
    def __init__(self, load: Load) -> None:
        self.load, self.answers, self.options = load, load.answers, load.scope.options
        self.office = load.scope.office
        self.rules = ScheduleRules.of(self.office)
        self.book = gauges.GaugeBook(self.office)
        self.stations: dict[str, Gauge] = {}  # Of the workbook's own list, by name.
        self.report, self.now = Report(), timezone.now()
        self.faults: dict[tuple[str, int], BadRow] = {}
        self.days: dict[str, dict[date, RainReading]] = defaultdict(dict)  # By the gauge's key.
        self.steps: dict[tuple[str, date], timedelta | None] = {}  # Of days summed from parts.
        self.changed: list[RainReading] = []
        self.hours = Hours()

    @classmethod
    def run(cls, load: Load) -> Report:
        loader = cls(load)
        loader.read()
        report = loader.report
        report.bad_rows = sorted(loader.faults.values())
        report.overwritten = [*loader.book.changed.values(), *loader.changed, *loader.hours.changed]
        report.write = loader.save
        return report

    def save(self) -> None:
        actor, reason = self.load.scope.actor, self.load.reason
        self.book.save(actor, reason)
        save_many_as(self.changed, actor, reason, fields=FIELDS)
        self.hours.save(actor, reason)
        records.note_changes([*self.changed, *self.hours.changed])

    def read(self) -> None:
        load = self.load
        if old := read_old_layout(load.content, load.file_name, self.options["year"], self.answers):
            found = [old]
        else:
            tables = Tables(load.content, self.answers)
            self._read_stations(tables.station_sheet())
            found = tables.series()
        stamps = {cell.stamp: None for series in found for cell in series.cells}
        read_date = date_reader(stamps, self.answers, found[0].date_heading)
        plans = [(s, self._gauges(s, is_alone=len(found) == 1), self._numbers(s)) for s in found]
        self.answers.settle()
        for done, (series, named, number) in enumerate(plans):
            load.progress(_("Checking the rows"), done, len(plans))
            by_gauge = self._values(series, named, read_date, number)
            self._check_totals(series, [v for each in by_gauge.values() for v in each], number)
            for key, values in by_gauge.items():
                self._add_days(series, self.book.by_code[key], values)
        self.answers.settle()
        for key, days in self.days.items():
            self._compare(self.book.by_code[key], days)
            self.hours.compare(self.book.by_code[key])
        self._remark()

    def _read_stations(self, sheet: str | None) -> None:
        if sheet is None:
            return
        for row in read_table(self.load.content, gauges.COLUMNS, Answers({"sheet": sheet})).rows:
            try:
                gauge = self.book.read(row, keeps_known=True)[0]
                self.stations[row.cells.get("name", "").casefold()] = gauge
            except ValidationError as error:
                self.faults[sheet, row.number] = BadRow(
                    row.number, describe(error), sheet, row.source
                )
        self.stations.pop("", None)

    def _find(self, name: str) -> Gauge | None:
        return self.stations.get(name.casefold()) or self.book.find(name)

    def _gauges(
        self, series: Series, *, is_alone: bool
    ) -> dict[str, Gauge | ValidationError | None]:
        """What each name in the series stands for. None leaves it out."""
        named: dict[str, Gauge | ValidationError | None] = {}
        names = dict.fromkeys(cell.gauge for cell in series.cells if cell.text)
        for name in names:
            if not name and len(names) > 1 and not self.options["gauge"]:
                named[name] = ValidationError({"gauge": _("This cell is empty.")})
            elif not name or (is_alone and series.names_its_gauge and self.options["gauge"]):
                named[name] = self._implied_gauge(series, is_alone=is_alone)
            else:
                try:
                    named[name] = self._find(name) or self._unknown_gauge(name, series)
                except ValidationError as error:
                    named[name] = ValidationError({"gauge": describe(error)})
        return named

    def _implied_gauge(self, series: Series, *, is_alone: bool) -> Gauge | None:
        """The sheet's, or the one that the person names."""
        sheet = series.sheet.name
        if not is_alone:
            return self._find(sheet) or self._unknown_gauge(sheet, series, is_asked=True)
        if not self.options["gauge"] and sheet and (gauge := self._find(sheet)):
            return gauge
        known = {each.code: f"{each.code} {each.name}" for each in self.book.by_code.values()}
        if not known and not self.options["gauge"]:
            message = _("The file names no gauge. Add one, and name it.")
            raise ValidationError(with_flag(message, "--gauge"))
        name = self.options["gauge"] or self.answers.ask(
            "gauge", _("Which gauge is this file from?"), known
        )
        return (
            (self._find(name) or self._unknown_gauge(name, series, is_asked=True)) if name else None
        )

    def _unknown_gauge(self, name: str, series: Series, *, is_asked: bool = False) -> Gauge | None:
        """A misspelt name must not become a gauge by itself: its storms would reach no site."""
        choices = {"add": _("Add them, and place them later"), "skip": _("Leave them out")}
        question = _("%(unknown)s Load the gauges first, or say what to do with unknown ones.")
        is_asked = is_asked or series.names_its_gauge
        answer = self.answers.ask(
            "new_gauges",
            question % {"unknown": self.book.unknown(name)},
            choices,
            is_needed=is_asked,
        )
        if answer == "add":
            return self.book.add_unplaced(name)
        if not answer and not is_asked:
            raise ValidationError(self.book.unknown(name))
        self.answers.note(_("“%(name)s” is no known gauge, and was not read.") % {"name": name})
        return None

    def _numbers(self, series: Series) -> Callable[[str], Decimal]:
        texts = {cell.text for cell in series.cells if cell.text}
        match = series.match
        is_weighed = (match.unit, match.per) == ("kg", "m2")  # Which is the same as mm.
        if is_weighed or (match.unit and factor(match.unit, "h")):  # Or `Rain (day)`.
            match = replace(match, unit="")
        if match.doubt and (series.names_its_gauge or self.book.find(match.doubt)):
            match = replace(match, doubt="")
        remarks = [aside.text for aside in series.asides]
        unit = unit_of(RAIN, match, [], remarks, self.answers)
        cells = Cells(RAIN, match.text, unit, texts, self.answers, set(), series.sheet.delimiter)
        rewrite = RAIN.type.rewriter(cells)
        return lambda text: Decimal(rewrite(text))

    def _refuse(self, series: Series, cell: Cell, error: ValidationError) -> None:
        sheet, line = series.sheet.name, cell.line
        row = self.faults.setdefault(
            (sheet, line.number), BadRow(line.number, [], sheet, line.cells)
        )
        row.causes.extend(cause for cause in describe(error) if cause not in row.causes)

    def _values(
        self,
        series: Series,
        named: dict[str, Gauge | ValidationError | None],
        read_date: Callable[[str], tuple[date, str]],
        number: Callable[[str], Decimal],
    ) -> dict[str, list[Value]]:
        values = defaultdict(list)
        for cell in series.cells:
            column = series.match.text or RAIN.name
            try:
                if cell.fault:
                    raise ValidationError(cell.fault)
                if isinstance(gauge := named.get(cell.gauge), ValidationError):
                    raise gauge.with_traceback(None)
                if gauge and (rain := _under(column, parse_rain, cell.text, number)):
                    day, clock = _under("date", read_date, cell.stamp)
                    values[gauge.key].append(
                        Value(cell, datetime.fromisoformat(f"{day}{clock}"), rain)
                    )
            except ValidationError as error:
                self._refuse(series, cell, error)
        return values

    def _check_totals(
        self, series: Series, values: list[Value], number: Callable[[str], Decimal]
    ) -> None:
        entries = [Entry(value.cell.line.number, value.rain.mm) for value in values]
        for aside in series.asides:
            total = None
            with suppress(ValidationError):
                text = aside.line.cell(series.match.index)
                total = number(text) if text and aside.kind == TOTAL else None
            entries.append(Entry(aside.line.number, total, aside.kind, aside.text))
        if values and not self.faults:
            check_totals(entries, series.match.text, self.answers, Decimal("0.05"))

    def _zone(self, series: Series) -> tzinfo:
        zone = series.zone or self.options["times"]
        if zone == LOCAL:
            return ZoneInfo(self.office.time_zone)
        return UTC if zone in ("", "utc") else time.fromisoformat(f"00:00{zone}").tzinfo or UTC

    def _in_utc(self, series: Series, values: list[Value]) -> list[Value]:
        """In the order of time."""
        zone, found = self._zone(series), []
        for cell, moment, rain in values:
            rest = timedelta(seconds=moment.time() == END_OF_DAY)
            at = (moment + rest).replace(tzinfo=moment.tzinfo or zone).astimezone(UTC)
            found.append(Value(cell, at, rain))
        return sorted(found, key=lambda value: value.moment)

    def _amounts(self, series: Series, values: list[Value]) -> tuple[list[Value], timedelta | None]:
        """Give the rain of each value, and the time between them if they are parts of days."""
        heading, period = series.match.text or RAIN.name, Period.of(series.match, series.titles)
        timed = self._in_utc(series, values)
        moments, mms = [each.moment for each in timed], [each.rain.mm for each in timed]
        rain_periods.check_period(period, moments, heading, series.titles, self.answers)
        spacing = rain_periods.spacing_of(moments)
        meaning = rain_periods.meaning_of(period, mms, spacing, heading, self.answers)
        step = spacing if meaning == RUNNING else period.window or min(spacing, DAY)
        amounts: list[Decimal | None] = list(mms)
        if meaning == PER_HOUR:
            times = Decimal(step.total_seconds()) / Decimal((period.per or HOUR).total_seconds())
            amounts = [round(mm * times, 4) for mm in mms]
            if times != 1:
                message = _("The numbers under “%(heading)s” were multiplied by %(factor)s.")
                self.answers.note(message % {"heading": heading, "factor": f"{times:.4g}"})
        elif meaning == RUNNING:
            amounts = self._increases(heading, timed, min(step, DAY))
        is_timed = step <= DAY / 2
        self.hours.begin(moments if is_timed else [], step, is_running=meaning == RUNNING)
        own = {value.cell.line.number: value.moment for value in values}
        kept = [
            Value(cell, at if is_timed else own[cell.line.number], rain._replace(mm=mm))
            for (cell, at, rain), mm in zip(timed, amounts, strict=True)
            if mm is not None
        ]
        return sorted(kept, key=lambda value: value.cell.line.number), step if is_timed else None

    def _increases(self, heading: str, timed: list[Value], step: timedelta) -> list[Decimal | None]:
        """Rain in a gap that spans two rain days can be given to neither."""
        amounts = rain_periods.increases([value.rain.mm for value in timed])
        for index in range(1, len(timed)):
            start, end = timed[index - 1].moment + step, timed[index].moment
            if amounts[index] and self.rules.rain_day(start) < self.rules.rain_day(end):
                amounts[index] = None
        message = _(
            "“%(heading)s” was read as a running total. Values before which it does not show "
            "the rain, and which were not read: %(count)d."
        )
        self.answers.note(message % {"heading": heading, "count": amounts.count(None)})
        return amounts

    def _add_days(self, series: Series, gauge: Gauge, values: list[Value]) -> None:
        has_no_zone = any(value.moment.tzinfo is None for value in values)
        (values, step), days = self._amounts(series, values), self.days[gauge.key]
        if step and has_no_zone:
            self.answers.note(
                _("Each value was taken as the rain up to its time, and summed to the rain day.")
            )
            if not series.zone and self.options["times"] != LOCAL:
                message = _("Times were read as UTC. If they are local, say so.")
                self.answers.note(with_flag(message, "--times local"))
        rows: dict[date | datetime, int] = {}
        earlier = set(days)
        for cell, moment, rain in values:
            local = self.office.regional.local(moment) if moment.tzinfo else moment
            day = self.rules.rain_day(moment) if step else local.date()
            try:
                check_day(self.rules, day)
                first = rows.setdefault(moment if step else day, cell.line.number)
                if first != cell.line.number:
                    message = _("%(what)s is also in row %(row)d.")
                    raise ValidationError(
                        message % {"what": f"{gauge}, {cell.stamp}", "row": first}
                    )
                if day in earlier:
                    message = _("%(what)s is also in another column or sheet.")
                    raise ValidationError(message % {"what": f"{gauge}, {western_text(day)}"})
            except ValidationError as error:
                self._refuse(series, cell, error)
                continue
            if day not in days:
                days[day] = RainReading(gauge=gauge, date=day, rain_mm=rain.mm)
                self.steps[gauge.key, day] = step
            if step:
                days[day].hours[f"{moment:%Y-%m-%dT%H:%M:%S}"] = str(rain.mm)
                self.hours.add(gauge, moment, rain.mm)
            else:
                days[day].is_trace = rain.is_trace or (cell.note.lower() == TRACE and not rain.mm)
                days[day].is_partial = cell.note.lower() == PARTIAL

    def _compare(self, gauge: Gauge, days: dict[date, RainReading]) -> None:
        """Hours join those saved for the day. Part of a day never lowers a whole one."""
        saved = {each.date: each for each in gauge.readings.all()} if gauge.pk else {}
        for day, reading in days.items():
            known = saved.get(day)
            if step := self.steps[gauge.key, day]:
                reading.hours = (known.hours if known else {}) | reading.hours
                reading.rain_mm = checked_mm(sum(map(Decimal, reading.hours.values()), Decimal(0)))
                reading.is_partial = len(reading.hours) * step < DAY
                reading.hours = reading.hours if reading.is_partial else {}
            elif known and reading.is_partial and known.rain_mm == reading.rain_mm:
                reading.hours = known.hours
            is_less = (
                known
                and reading.is_partial
                and not known.is_partial
                and reading.rain_mm <= known.rain_mm
            )
            if known and (
                is_less or all(getattr(known, f) == getattr(reading, f) for f in FIELDS[:-1])
            ):
                self.report.counts[Outcome.UNCHANGED] += 1
                continue
            reading.pk, reading.entered_at = known.pk if known else None, self.now
            self.changed.append(reading)
            self.report.counts[Outcome.CHANGED if known else Outcome.NEW] += 1

    def _remark(self) -> None:
        notes = self.report.notes
        for key, days in self.days.items():
            if not days:
                continue
            gauge, first, last = self.book.by_code[key], min(days), max(days)
            facts = {
                "gauge": gauge,
                "count": len(days),
                "first": western_text(first),
                "last": western_text(last),
                "storms": sum(each.rain_mm >= self.rules.rain_mm for each in days.values()),
                "mm": plain_number(self.rules.rain_mm),
            }
            parts = [
                _(
                    "%(gauge)s: %(count)d days from %(first)s to %(last)s, "
                    "%(storms)d of %(mm)s mm or more."
                )
                % facts
            ]
            if missing := gaps(days, first, last):
                start, end = max(missing, key=lambda gap: gap[1] - gap[0])
                facts = {
                    "count": (last - first).days + 1 - len(days),
                    "first": western_text(start),
                    "last": western_text(end),
                }
                parts.append(
                    _(
                        "Missing, not dry: %(count)d days, "
                        "the longest gap from %(first)s to %(last)s."
                    )
                    % facts
                )
            if partial := sum(each.is_partial for each in days.values()):
                parts.append(_("Days that lack some hours: %(count)d.") % {"count": partial})
            if gauge.position is None:
                parts.append(_("It has no position, so it covers only the sites tied to it."))
            notes.append(" ".join(parts))
        wettest = sorted(self.changed, key=lambda each: -each.rain_mm)[:MOST_DOUBTS]
        notes += filter(None, (doubt(self.rules, reading) for reading in wettest))


def _under(column: str, parse: Callable[..., T], *cell: object) -> T:
    try:
        return parse(*cell)
    except ValidationError as error:
        raise ValidationError({column: error.messages}) from error


def export_rainfall(scope: Scope) -> Export:
    readings = scope.narrow(RainReading.objects.filter(gauge__is_modelled=False))
    columns = ("gauge__code", "date", "rain_mm", "is_trace", "is_partial")
    rows = (
        [code, day, float(mm), TRACE if is_trace else PARTIAL if is_partial else ""]
        for code, day, mm, is_trace, is_partial in readings.order_by(*columns[:2])
        .values_list(*columns)
        .iterator(5000)
    )
    return Export("rainfall", [column.name for column in COLUMNS], rows)


KIND = Kind(
    name="rainfall",
    label=gettext_lazy("Rainfall"),
    columns=COLUMNS,
    load=RainfallLoader.run,
    rests_on=[
        "inventory",
        "inspections.Gauge",
        "inspections.RainReading",
        "inspections.ScheduleRules",
    ],
    load_role=Role.ENGINEER,
    load_options=Options,
    questions={"new_gauges": ["add", "skip"], "rain_values": [AMOUNTS, RUNNING, PER_HOUR]},
    export=export_rainfall,
)
