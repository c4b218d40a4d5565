"""The `norms` table: a row for each resource of each norm, which loads whole or not at all."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.history import save_many_as
from common.money import plain_number
from common.tables.columns import Column, Number
from common.tables.reading import Row
from common.tables.serials import check_namesake
from common.tables.units import split_bulk
from common.tables.values import parse_number
from common.tables.writing import Export
from design.models import Norm
from design.rates.book import book_of, prices_in
from design.rates.files import prices, rates
from design.rates.files.resources import RESOURCE, note_changes
from design.rates.models import this_fiscal_year
from design.rates.norms.services import rate_changes
from design.rates.services import prepare_item
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.tables import TableLoader

PERCENT = Number(keeps_percent=True)
COLUMNS = [
    replace(rates.CODE, also=["norm", "norm no", "norm code", *rates.CODE.also]),
    prices.WORK,
    columns.required(prices.UNIT),
    Column("per", also=["output", "for", "per quantity", "प्रति"], type=Number()),
    RESOURCE,
    Column("quantity", is_required=True, also=["qty", "परिमाण", "मात्रा"], type=Number()),
    Column("resource_unit", also=["unit of resource", "input unit"]),
    Column("tools_percent", also=["tools", "small tools", "t&p"], type=PERCENT),
    Column("overhead_percent", also=["overhead", "contractor overhead"], type=PERCENT),
    prices.CLAUSE,
]
PERCENTS = ["tools_percent", "overhead_percent"]
OF_THE_NORM = ["work", "unit", "per", *PERCENTS, "clause"]


def _percent(text: str) -> Decimal:
    """Read 3 or 3%. A bare 0.03 is how a workbook stores 3%, and also a tiny share."""
    number = parse_number(text.removesuffix("%"))
    if 0 < number < Decimal("0.5") and not text.endswith("%"):
        message = _("Is this %(small)s%% or %(large)s%%? Write it with its sign.")
        raise ValidationError(message % {"small": number, "large": plain_number(number * 100)})
    return number


class NormLoader(TableLoader):
    """A norm's own cells may be on each of its rows, or only on the first."""

    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.office = self.scope.office
        self.saved = {norm.code: norm for norm in self.office.norms.all()}
        self.first_rows: dict[str, Row] = {}
        self.values: dict[str, dict[str, Any]] = {}
        self.spoilt: set[str] = set()
        self.code = ""  # Of the row that was read last.
        self.changed: list[Norm] = []
        self.report.overwritten = self.changed

    def _code_of(self, row: Row) -> str:
        is_new = row.cells.get("code") or row.cells.get("work")
        self.code = row.cells.get("code", "").strip().lower() if is_new else self.code
        return self.code

    def check(self, row: Row) -> None:
        code = self._code_of(row) or row.required("code", str)
        self.first_rows.setdefault(code, row)
        values = self.values.setdefault(code, {"resources": []})
        for name in OF_THE_NORM:
            parse: Any = _percent if name in PERCENTS else parse_number if name == "per" else str
            given = row.optional(name, parse)
            if given is not None and values.setdefault(name, given) != given:
                raise ValidationError({name: _("The norm’s rows must all say the same.")})
        if row.cells.get("resource") or row.cells.get("quantity") or not row.cells.get("work"):
            resource = {"resource": row.required("resource", str)}
            resource["quantity"] = plain_number(row.required("quantity", parse_number))
            unit = row.optional("resource_unit", str) or self.table.match(row, "quantity").unit
            values["resources"].append(resource | ({"unit": unit} if unit else {}))

    def refuse(self, row: Row, error: ValidationError) -> None:
        super().refuse(row, error)
        self.spoilt.add(self._code_of(row))

    def finish(self) -> None:
        for code, values in self.values.items():
            if code in self.spoilt:
                note = _("The whole norm %(code)s is left out, because a row of it is bad.")
                self.report.notes.append(note % {"code": code})
                continue
            try:
                self.report.counts[self._take_norm(code, values)] += 1
            except ValidationError as error:
                super().refuse(self.first_rows[code], error)
        self._note_what_follows()

    def _take_norm(self, code: str, values: dict[str, Any]) -> Outcome:
        saved = self.saved.get(code)
        is_kept = saved and not saved.is_made_up
        absent = [name for name in [*PERCENTS, "clause"] if name not in self.table.headings]
        kept = {name: getattr(saved, name) for name in absent if is_kept}
        norm = Norm(office=self.office, code=code, **kept | values)
        norm.pk = saved.pk if saved else None
        count, norm.unit = split_bulk(norm.unit)
        if count != 1 and values.get("per", count) != count:
            raise ValidationError({"per": _("The unit states another output.")})
        norm.per = values.get("per", Decimal(count))
        prepare_item(norm)
        check_namesake(self.table, self.first_rows[code], saved.work if saved else "", norm.work)
        if is_kept and all(
            getattr(saved, n) == getattr(norm, n) for n in [*OF_THE_NORM, "resources"]
        ):
            return Outcome.UNCHANGED
        self.changed.append(norm)
        return Outcome.CHANGED if saved else Outcome.NEW

    def _note_what_follows(self) -> None:
        year = this_fiscal_year(self.office)
        note_changes(self.report, rate_changes(self.office, year, norms=self.changed))
        in_force, book = prices_in(self.office, year), book_of(self.office, norms=self.changed)
        lacking = dict.fromkeys(name for norm in self.changed for name in norm.unpriced(in_force))
        if lacking:
            message = _("These have no price this year, so their norms give no rate: %(names)s.")
            self.report.warn([message % {"names": "; ".join(lacking)}])
        priced = [norm.code for norm in self.changed if not norm.unpriced(in_force)]
        if typed := [code for code in priced if not book[code].analysis]:
            message = _("These keep their typed rates until those are deleted: %(codes)s.")
            self.report.warn([message % {"codes": ", ".join(typed)}])

    def save(self) -> None:
        fields = [*OF_THE_NORM, "resources", "is_made_up"]
        save_many_as(self.changed, self.actor, self.reason, fields=fields)


def export_norms(scope: Scope) -> Export:
    rows = (
        [
            *(norm.code, norm.work, norm.unit, float(norm.per)),
            *(each["resource"], float(each["quantity"]), each.get("unit", "")),
            *(_as_percent(getattr(norm, name)) for name in PERCENTS),
            norm.clause,
        ]
        for norm in scope.office.norms.all()
        for each in norm.resources
    )
    return Export("norms", [column.name for column in COLUMNS], rows)


def _as_percent(number: Decimal | None) -> str | float | None:
    if number is None:
        return None
    return f"{plain_number(number)}%" if 0 < number < 1 else float(number)


KIND = Kind(
    name="norms",
    label=gettext_lazy("Norms"),
    columns=COLUMNS,
    load=NormLoader.run,
    export=export_norms,
)
