"""The `gauges` table, and finding the gauge that a file names."""

import copy
from difflib import get_close_matches

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.geodesy import checked_position
from common.history import save_many_as
from common.tables.columns import LATITUDE, LONGITUDE, Column
from common.tables.reading import Row
from common.tables.serials import check_namesake
from common.tables.writing import Export
from inspections.models import Gauge
from inspections.weather.models.rain import gauge_key
from inspections.weather.services.rain import prepare_gauge
from inventory.choices import Role
from inventory.loading.columns import required
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.tables import TableLoader
from inventory.models import Office, Person

CODE_HEADINGS = ["station index", "index no", "index", "station code", "station id", "gauge code"]
NAME_HEADINGS = ["station name", "gauge name", "station", "केन्द्र"]
COLUMNS = [
    Column("code", True, also=[*CODE_HEADINGS, "station no", "id"]),
    Column("name", also=[*NAME_HEADINGS, "gauge"]),
    required(LATITUDE),
    required(LONGITUDE),
]
FIELDS = ["code", "key", "name", "latitude", "longitude"]


class GaugeBook:
    """An office's gauges, with those that a load is about to add or change."""

    def __init__(self, office: Office) -> None:
        self.office = office
        self.by_code = {gauge.key: gauge for gauge in office.gauges.real()}
        self.changed: dict[int, Gauge] = {}

    def find(self, text: str) -> Gauge | None:
        """By code, or else by name."""
        key = gauge_key(text)
        if key in self.by_code:
            return self.by_code[key]
        named = [gauge for gauge in self.by_code.values() if gauge_key(gauge.name) == key]
        if len(named) > 1:
            message = _("Several gauges are called “%(name)s”. Give its code: %(codes)s.")
            raise ValidationError(
                message % {"name": text, "codes": ", ".join(g.code for g in named)}
            )
        return named[0] if named else None

    def unknown(self, text: str) -> str:
        names = {gauge_key(gauge.name): gauge for gauge in self.by_code.values()}
        if alike := get_close_matches(gauge_key(text), names, 1, 0.8):
            message = _("There is no gauge “%(text)s”. Is it %(name)s (%(code)s)?")
            gauge = names[alike[0]]
            return message % {"text": text, "name": gauge.name, "code": gauge.code}
        return _("There is no gauge “%(text)s”.") % {"text": text}

    def add_unplaced(self, name: str) -> Gauge:
        return self._keep(Gauge(office=self.office, code=name, name=name))

    def read(self, row: Row, *, keeps_known: bool = False) -> tuple[Gauge, Outcome]:
        """A row of a gauge list. It gives a code to a gauge that was known only by its name."""
        code, name = row.required("code", str), row.optional("name", str) or ""
        saved = self.by_code.get(gauge_key(code))
        if saved is None and (namesake := self.by_code.get(gauge_key(name))):
            saved = None if namesake.position else namesake
        if saved and saved.position and keeps_known:
            return saved, Outcome.UNCHANGED
        gauge = copy.copy(saved) if saved else Gauge(office=self.office)
        if gauge.key != gauge_key(code):
            gauge.code = code
        gauge.name = name or gauge.name
        if not saved or row.cells.get("latitude") or row.cells.get("longitude"):
            gauge.latitude, gauge.longitude = (row.required(c, float) for c in FIELDS[-2:])
            if not checked_position(gauge.latitude, gauge.longitude):
                raise ValidationError(_("0, 0 is no position."))
        prepare_gauge(gauge)
        if saved is None:
            return self._keep(gauge), Outcome.NEW
        if all(getattr(gauge, field) == getattr(saved, field) for field in FIELDS):
            return saved, Outcome.UNCHANGED
        del self.by_code[saved.key]
        self.changed.pop(id(saved), None)
        return self._keep(gauge), Outcome.CHANGED

    def _keep(self, gauge: Gauge) -> Gauge:
        prepare_gauge(gauge)
        self.by_code[gauge.key] = self.changed[id(gauge)] = gauge
        return gauge

    def save(self, actor: Person | None, reason: str) -> None:
        save_many_as(list(self.changed.values()), actor, reason, fields=FIELDS)


class GaugeLoader(TableLoader):
    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.book = GaugeBook(self.scope.office)

    def check(self, row: Row) -> Outcome:
        code = row.required("code", str)
        self.once(gauge_key(code), row, code)
        if saved := self.book.by_code.get(gauge_key(code)):
            check_namesake(self.table, row, saved.name, row.cells.get("name", ""))
        return self.book.read(row)[1]

    def finish(self) -> None:
        self.report.overwritten = list(self.book.changed.values())

    def save(self) -> None:
        self.book.save(self.actor, self.reason)


def export_gauges(scope: Scope) -> Export:
    names = [column.name for column in COLUMNS]
    gauges = scope.narrow(Gauge.objects.real()).order_by("code")
    return Export("gauges", names, gauges.values_list(*names))


KIND = Kind(
    name="gauges",
    label=gettext_lazy("Rain gauges"),
    columns=COLUMNS,
    load=GaugeLoader.run,
    load_role=Role.ENGINEER,
    export=export_gauges,
)
