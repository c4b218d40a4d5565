"""Random registers and bills, in random layouts, read back as the same records or are refused."""

import os
import random
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction

from common.tables.questions import UnansweredError
from design.models import PlanLine
from inventory.models import Site
from tests.spreadsheets import ods, text, xls, xlsx

SEEDS = range(int(os.environ.get("SLOPEKEEPER_TEST_LAYOUTS", "40")))
DEVANAGARI = str.maketrans("0123456789", "०१२३४५६७८९")
HAZARDS = ["landslide", "rockfall", "debris-flow"]
WORKS = ["Excavation", "Gabion wall", "Total station survey", "Side drain", "ग्याबियन पर्खाल"]


class Layout:
    """One way to write a table, and the true answer to each question that it may raise."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.format = self.pick([xlsx, xls, ods, ",", ";", "\t"])
        self.mark = "comma" if self.format in (";", "\t") and self.maybe() else "point"
        self.digits = self.pick([{}, {}, DEVANAGARI])
        self.titles = self.pick([[], ["Road Division, Bharatpur"], ["F.Y. 2083/84", ""]])
        self.units = {}
        self.answers = {"decimal_mark": self.mark, "hidden_rows": "skip"}

    def maybe(self):
        return self.random.random() < 0.5

    def number(self, value):
        if callable(self.format) and not self.digits:
            return float(value)
        typed = self.pick(["{:f}", "{:,f}"]).format(Decimal(value))
        swapped = typed.translate(str.maketrans(",.", ".,")) if self.mark == "comma" else typed
        return swapped.translate(self.digits)

    def measured(self, column, name, unit):
        """Return the heading, having put the unit in it, in a row of units or in a title."""
        place = self.pick(["heading", "row", "title"])
        if place == "row":
            self.units[column] = unit
        if place == "title":
            self.titles = [*self.titles, f"{name} in {unit}"]
        return f"{name} ({unit})" if place == "heading" else name

    def save(self, headings, rows):
        """Each row is a dictionary by column. One that has the key `hidden` is hidden."""
        order = self.random.sample(list(headings), len(headings)) if self.maybe() else headings
        case, dash = self.pick([str, str.upper, str.lower]), self.pick(["", "-"])
        top = [[title] for title in self.titles] + [[case(headings[name]) for name in order]]
        top += [[self.units.get(name, dash) for name in order]] * bool(self.units)
        rows = [row for row in rows if callable(self.format) or "hidden" not in row]
        grid = top + [[row.get(name, "") for name in order] for row in rows]
        if not callable(self.format):
            return text(grid, self.format, self.pick(["utf-8", "utf-8-sig", "utf-16"]))
        hidden = [number for number, row in enumerate(rows, len(top) + 1) if "hidden" in row]
        return self.format(grid, hidden=hidden)


def register(layout):
    pick, draw = layout.pick, layout.random
    unit, size = pick([("m", 1), ("cm", Decimal("0.01")), ("ft", Decimal("0.3048"))])
    headings = {
        "s_no": pick(["S.N.", "Site no", "क्र.सं."]),
        "from": pick(["Chainage", "Station from", "चेनेज"]),
        "side": "Side",
        "offset": layout.measured("offset", "Distance", unit),
        "hazard": pick(["Hazard", "Type of hazard"]),
    } | pick([{}, {"ward": "Ward"}])
    rows, expected = [], []
    for number in range(1, draw.randint(2, 7)):
        station, offset = draw.randrange(1, 35_000), Decimal(draw.randrange(100, 9000)) / 100
        side, hazards = pick(["left", "right"]), draw.sample(HAZARDS, draw.randint(1, 2))
        spelling = pick(["{}+{:03d}", "Ch. {}+{}", "{}.{:03d} km"])
        rows.append(
            {
                "s_no": number,
                "from": spelling.format(*divmod(station, 1000)).translate(layout.digits),
                "side": pick([side, side[0].upper(), f"{side[0]}hs"]),
                "offset": layout.number(offset),
                "hazard": pick([" ", ", ", " and "]).join(h.replace("-", " ") for h in hazards),
                "ward": draw.randint(1, 9),
            }
        )
        expected.append((number, station, side, round(offset * size, 2), set(hazards)))
        rows += pick([[], [], [{}], [rows[-1] | {"s_no": 90 + number, "hidden": True}]])
    return layout.save(headings, rows + pick([[], [{"s_no": "Prepared by: Sita"}]])), expected


def registered():
    fields = Site.objects.values_list("s_no", "from_m", "side", "offset_m", "hazards")
    return sorted((*row[:4], set(row[4])) for row in fields)


def bill(layout):
    pick, draw = layout.pick, layout.random
    site, named_in = pick([2, 3, 27]), pick(["column", "title", "nowhere"])
    unit, size = pick([("Rs", 1), ("thousands", 1000)])
    headings = {
        "work": pick(["Description of work", "Particulars", "कामको विवरण"]),
        **{"unit": "Unit", "quantity": pick(["Qty", "Quantity"]), "rate": "Rate"},
        "amount": layout.measured("amount", "Amount", unit),
    } | pick([{}, {"item": pick(["S.N.", "S.No", "Item no"])}])
    headings |= {"site": "Site no"} if named_in == "column" else {}
    layout.titles = [f"Abstract of cost: NM-{site}"] * (named_in == "title") + layout.titles
    layout.answers |= {"site": f"NM-{site}", "numbers": "rows"}
    has_nos, has_slip = layout.maybe(), draw.random() < 0.15
    headings |= {"nos": "Nos"} if has_nos else {}
    rows, amounts = [], []

    def total(label, amount):
        return {"work": label, "amount": layout.number(Decimal(amount) / size)}

    for section in "AB"[: draw.randint(1, 2)]:
        rows += pick([[], [{"work": f"{section}. Works"}]])
        for _line in range(draw.randint(1, 3)):
            quantity, rate = Decimal(draw.randrange(4, 4000)) / 4, draw.randrange(1, 90) * 100
            nos = draw.randint(1, 3) if has_nos else 1
            kind, share = pick([("m3", 1), ("m3", 1), ("100 m2", Decimal("0.01")), ("LS", 0)])
            amounts.append(quantity * rate * nos * share or rate)
            row = total(pick(WORKS), amounts[-1]) | {"item": len(amounts), "site": site}
            figures = {"quantity": layout.number(quantity), "rate": layout.number(rate), "nos": nos}
            rows.append(row | {"unit": kind} | (figures if share else {}))
            rows += pick([[], [], [], [rows[-1] | {"item": "", "hidden": True}]])
        rows += pick([[], [total("Carried forward", sum(amounts))]])
    if has_slip:  # A line was lost, so only the total knows of it.
        amounts.append(7000)
    rows.append(total(pick(["Total", "जम्मा"]), sum(amounts)))
    rows += pick([[], [total("VAT 13%", sum(amounts) * Decimal("0.13"))]])
    return layout.save(headings, rows), [(site, amount) for amount in amounts]


def planned():
    return [(line.plan.site.s_no, line.amount) for line in PlanLine.objects.order_by("pk")]


def attempt(loader, kind, content, answers):
    """Return whether the file loaded, having answered truly whatever it asked."""
    given = {"prices_include": "nothing"}
    while True:
        try:
            return loader.report(kind, content, **given).is_saved
        except UnansweredError as asked:
            if any(question.key not in answers for question in asked.questions):
                return False
            given |= {question.key: answers[question.key] for question in asked.questions}
        except ValidationError:
            return False


@pytest.mark.parametrize(
    ("kind", "fixture", "write", "stored", "least"),
    [
        ("sites", "empty_road", register, registered, 0.9),
        ("estimates", "read_in", bill, planned, 0.7),  # 15% have lost a line.
    ],
)
def test_any_layout_gives_the_same_records_or_none(request, kind, fixture, write, stored, least):
    loader, refused = request.getfixturevalue(fixture), []
    for seed in SEEDS:
        layout = Layout(seed)
        content, expected = write(layout)
        with transaction.atomic():
            is_loaded = attempt(loader, kind, content, layout.answers)
            assert stored() == (expected if is_loaded else []), seed
            refused += [] if is_loaded else [seed]
            transaction.set_rollback(True)
    assert len(refused) <= len(SEEDS) * (1 - least), refused
