"""Reading a bill of quantities: each line becomes the quantity and rate that give its amount."""

import re
from collections import defaultdict
from contextlib import suppress
from decimal import Decimal
from itertools import groupby

from django.utils.translation import gettext as _

from common.money import plain_number, round_money
from common.tables.body import ADD_ON, TOTAL, note_rows, speaks_of_add_ons
from common.tables.questions import Answers
from common.tables.rows import Row, Table
from common.tables.totals import ROUNDING, Entry, check_totals, rounding_of
from common.tables.units import LUMP_SUM, MONEY, factor, is_same_unit, split_bulk, unit_named
from design.rates.files import prices

PLAIN, SCALED = "plain", "scaled"
LONGEST_WORK = 300
_DEDUCTION = re.compile(r"\W*(less|deduct|rebate|discount|छुट)\b", re.I)
_LUMP_SUM = re.compile(r"\b(provisional|lump) ?sum\b|\(l\.?s\.?\)", re.I)


def _number(row: Row, column: str) -> Decimal | None:
    text = row.cells.get(column, "").removesuffix("%")
    return Decimal(text) if text and column not in (row.unread or {}) else None


def _is_lump_sum(row: Row) -> bool:
    """Offices write LS under the unit, the quantity or the rate."""
    is_marked = any(unit_named(cell) == LUMP_SUM for cell in row.source)
    return is_marked or bool(_LUMP_SUM.search(row.cells["work"]))


class Bill:
    def __init__(self, table: Table, answers: Answers) -> None:
        self.table, self.answers = table, answers
        self.slack = ROUNDING  # How far an amount may be rounded, in the unit of its sheet.

    def read(self) -> None:
        """Rewrite the table's rows, once their sites are known."""
        sheets = groupby(self.table.rows, lambda row: row.sheet)
        self.table.rows = [row for _name, rows in sheets for row in self._sheet(list(rows))]

    def _sheet(self, rows: list[Row]) -> list[Row]:
        sheet, match = rows[0].sheet, self.table.match(rows[0], "amount")
        self.slack = ROUNDING * (factor(match.unit or MONEY, MONEY) or 1)
        if speaks_of_add_ons(match.text) and not prices.WITHOUT.search(match.text):
            for row in rows:  # It is more than quantity × rate, so it checks nothing.
                row.cells["amount"] = ""
            return [self._line(row, is_covered=False) for row in rows]
        asides = [
            Entry(aside.number, Decimal(text) if text else None, aside.kind, aside.text)
            for aside in self.table.asides
            if aside.sheet == sheet
            for text in [aside.numbers.get("amount")]
        ]
        rows = self._less_subtotals(rows, asides)
        covered = self._covered(rows, asides)
        lines = [self._line(row, is_covered=row.cells.get("s_no") in covered) for row in rows]
        entries = [Entry(row.number, self._amount(row)) for row in lines]
        if all(entry.value is not None for entry in entries):
            check_totals(
                [*entries, *asides], match.text, self.answers, max(self.slack, Decimal("0.5"))
            )
        return lines

    def _amount(self, row: Row) -> Decimal | None:
        quantity, rate, amount = (_number(row, name) for name in prices.FIGURES)
        return quantity * rate if amount is None and quantity and rate is not None else amount

    def _is_bare_amount(self, row: Row) -> bool:
        others = any(row.cells.get(name) for name in ("unit", "quantity", "unit_price"))
        return not others and not row.unread and bool(row.cells.get("amount"))

    def _less_subtotals(self, rows: list[Row], asides: list[Entry]) -> list[Row]:
        """A bare amount is a total if it has no name, or heads the lines that add up to it."""
        breaks, kept, below = {aside.number for aside in asides}, [], Decimal(0)
        found: list[Entry] = []
        for row in reversed(rows):
            below = Decimal(0) if row.number + 1 in breaks else below
            amount = self._amount(row)
            is_bare = self._is_bare_amount(row) and not _is_lump_sum(row)
            if is_bare and not row.cells["work"]:
                found.append(Entry(row.number, amount, TOTAL))
            elif (amount == 0 and not _number(row, "quantity")) or (is_bare and amount == below):
                found.append(Entry(row.number, None, TOTAL))
            else:
                kept.append(row)
            below = Decimal(0) if is_bare else below + (amount or 0)
        message = _("These rows hold totals or notes, and were not read: %(rows)s.")
        note_rows(self.answers, rows[0].sheet, message, [entry.number for entry in found[::-1]])
        asides += found
        return kept[::-1]

    def _covered(self, rows: list[Row], asides: list[Entry]) -> set[str | None]:
        """The sites with bare amounts whose lines all add up to some total: none counts twice."""
        sums: dict[str | None, Decimal] = defaultdict(Decimal)
        for row in rows:
            sums[row.cells.get("s_no")] += self._amount(row) or 0
        totals = {round(each.value) for each in asides if each.kind == TOTAL and each.value}
        added = sum(each.value or 0 for each in asides if each.kind == ADD_ON)
        return {
            site for site, total in sums.items() if {round(total), round(total + added)} & totals
        }

    def _line(self, row: Row, *, is_covered: bool) -> Row:
        cells = row.cells
        if len(cells["work"]) > LONGEST_WORK:
            cells["work"] = cells["work"][: LONGEST_WORK - 1] + "…"
            message = _("Descriptions were cut to %(most)d letters.")
            self.answers.note(message % {"most": LONGEST_WORK})
        if row.unread or row.fault:
            return row
        stated = self.table.match(row, "quantity").unit
        stated = "" if not stated or factor(stated, MONEY) else stated
        unit = cells["unit"] = cells.get("unit") or stated
        if stated and not is_same_unit(unit, stated):
            message = _("The unit is “%(unit)s” here, but “%(other)s” in the heading.")
            return row.refused("unit", message % {"unit": unit, "other": stated})
        quantity, rate, amount = (_number(row, name) for name in prices.FIGURES)
        if _DEDUCTION.match(cells["work"]) and not (quantity and rate and unit not in ("", "%")):
            return row.refused("work", _("A plan has no deductions. Take it off the rates."))
        if quantity is not None and rate is not None:
            return self._measured(row, quantity, rate, amount)
        is_lump = _is_lump_sum(row) or unit_named(unit) == "%"
        price = rate if amount is None else amount
        if is_lump and price is not None and (amount is not None or unit_named(unit) != "%"):
            is_whole = rate in (None, price) or unit_named(unit) == "%"
            is_once = quantity in (None, 1) or amount is not None
            return _as_lump_sum(row, price) if is_whole and is_once else row
        if amount is not None and self._is_bare_amount(row):
            message = _(
                "This amount has no quantity or rate. If it is a lump sum, give the unit LS."
            )
            return _as_lump_sum(row, amount) if is_covered else row.refused("amount", message)
        return row

    def _measured(self, row: Row, quantity: Decimal, rate: Decimal, amount: Decimal | None) -> Row:
        cells = row.cells
        is_ours = self.table.match(row, "unit_price").text == "unit_price"  # As we export it.
        has_sign = "%" in cells["quantity"] + cells["unit_price"]
        is_percent = has_sign or unit_named(cells["unit"]) == "%"
        per = prices.priced_per(self.table, row)
        size = Decimal("0.01") if is_percent else _units_priced(cells["unit"], per)
        if size is None:
            message = _("The quantity is in “%(unit)s”, but the rate is per “%(other)s”.")
            return row.refused("unit", message % {"unit": cells["unit"], "other": per})
        nos = _number(row, "nos") or 1
        scaled = quantity * nos * size
        if amount is not None:
            ways = [quantity, scaled, quantity * size, quantity * nos]
            found = next((each for each in ways if self._gives(each, rate, amount)), None)
            if found is None:
                message = _("%(quantity)s × %(rate)s is %(product)s, not %(amount)s.")
                figures = {"quantity": quantity, "rate": rate, "product": quantity * rate}
                shown = {k: plain_number(n) for k, n in (figures | {"amount": amount}).items()}
                return row.refused("amount", message % shown)
            rate = round_money(rate) if not is_percent else rate
        elif nos == 1 and (per or has_sign or (is_percent and not is_ours)):
            found = scaled
        elif scaled == quantity or (is_ours and nos == 1):
            return row
        else:
            found = scaled if self._ask(row, quantity * rate, scaled * rate) == SCALED else quantity
        if is_percent:
            return _as_lump_sum(row, found * rate)
        cells.update(quantity=f"{round(found, 4).normalize():f}", unit_price=f"{rate:f}")
        cells["unit"] = per or cells["unit"]
        return row

    def _gives(self, quantity: Decimal, rate: Decimal, amount: Decimal) -> bool:
        """A sheet works with all its decimals, but a saved CSV may have only two of them."""
        reach = rounding_of(amount) + self.slack + abs(quantity) * ROUNDING
        reach += abs(rate) * ROUNDING if quantity != int(quantity) else 0
        return abs(quantity * rate - amount) <= reach

    def _ask(self, row: Row, plain: Decimal, scaled: Decimal) -> str:
        question = _("No amount shows it, so what does a line such as “%(work)s” come to?")
        choices = {
            PLAIN: _("%(amount)s: its quantity × its rate") % {"amount": plain_number(plain)},
            SCALED: _("%(amount)s: allowing for its Nos, or for a unit such as 100 m²")
            % {"amount": plain_number(scaled)},
        }
        return self.answers.ask("amounts", question % {"work": row.cells["work"][:60]}, choices)


def _units_priced(unit: str, per: str) -> Decimal | None:
    """How many of what the rate is for make one of the quantity: 0.01, for m² at a rate per 100."""
    count, priced = split_bulk(per or unit)
    measured = split_bulk(unit)[1]
    if not measured or is_same_unit(measured, priced):
        return 1 / Decimal(count)
    with suppress(KeyError):
        if size := factor(unit_named(measured), unit_named(priced)):
            return size / count
    return None


def _as_lump_sum(row: Row, amount: Decimal) -> Row:
    unit = row.cells["unit"] if unit_named(row.cells["unit"]) == LUMP_SUM else LUMP_SUM
    row.cells.update(unit=unit, quantity="1", unit_price=f"{round_money(amount):f}")
    return row
