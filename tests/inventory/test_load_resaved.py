"""Each example file, saved again in the ways that offices save, gives what the clean one does."""

import csv
import re
from datetime import date

import nepali_datetime
import pytest
from django.db import transaction

from inventory.loading.kinds import loadable
from inventory.loading.running import export, load_file
from tests.spreadsheets import ods, text, xls, xlsx

DEVANAGARI = str.maketrans("0123456789", "०१२३४५६७८९")
ENGLISH = {
    "road": "Road Name",
    "s_no": "S.N.",
    "from": "Chainage From",
    "until": "Chainage To",
    "offset_m": "Distance from Road Center (m)",
    "hazard": "Type of Hazard",
    "countermeasures": "Implemented Countermeasures",
    "description": "Remarks",
    "date": "Date of Inspection",
    "item": "Structure",
    "work": "Description of Work",
    "quantity": "Qty.",
    "unit_price": "Unit Price (Rs.)",
    "code": "Index No.",
    "latitude": "Lat (°N)",
    "longitude": "Long (°E)",
}
NEPALI = {
    **{"road": "सडक", "s_no": "क्र.सं.", "from": "चेनेज देखि", "until": "सम्म", "date": "मिति"},
    **{"description": "कैफियत", "remarks": "कैफियत", "work": "कामको विवरण", "unit": "एकाइ"},
    **{"quantity": "परिमाण", "latitude": "अक्षांश", "longitude": "देशान्तर"},
}
NUMBERS = ["s_no", "offset_m", "condition", "quantity", "unit_price", "latitude", "longitude"]
STATIONS, PRICES, DATES = ["from", "until"], ["unit_price"], ["date"]
WORDS = ["hazard", "countermeasures", "item", "consequence"]


def respelt(rows, names, spell):
    head, *body = rows
    return [
        head,
        *(
            [spell(c) if c and h in names else c for h, c in zip(head, row, strict=True)]
            for row in body
        ),
    ]


def headed(rows, spell):
    return [[spell(name) for name in rows[0]], *rows[1:]]


def stored(rows):
    return respelt(respelt(rows, NUMBERS, float), DATES, date.fromisoformat)


def dated(rows, spell):
    return text(respelt(rows, DATES, lambda cell: spell(date.fromisoformat(cell))))


def in_bs(day):
    return nepali_datetime.date.from_datetime_date(day)


def stationed(rows, spell):
    return respelt(rows, STATIONS, lambda cell: spell(*map(int, cell.split("+"))))


def with_unit(rows, unit):
    return headed(rows, lambda name: f"{name} ({unit})" if name in STATIONS else name)


def km_and_m(rows):
    """As the guide heads them: Station over from and until, each over km and m."""
    if "from" not in rows[0]:
        return rows
    at = rows[0].index("from")
    blank = [""] * len(rows[0])

    def spread(row, middle):
        return [*row[:at], *middle, *row[at + 2 :]]

    return [
        spread(rows[0], ["Station", "", "", ""]),
        spread(blank, ["from", "", "until", ""]),
        spread(blank, ["km", "m", "km", "m"]),
        *(
            spread(row, [int(n) for c in row[at : at + 2] for n in c.split("+")])
            for row in rows[1:]
        ),
    ]


def one_stretch(rows):
    if "from" not in rows[0]:
        return rows
    at = rows[0].index("from")
    middles = ["Chainage", *(f"{row[at]} to {row[at + 1]}" for row in rows[1:])]
    return [[*row[:at], middle, *row[at + 2 :]] for row, middle in zip(rows, middles, strict=True)]


def merged_roads(rows):
    return xlsx(rows, merged=[f"A2:A{len(rows)}"] if rows[0][0] == "road" else [])


def degrees(cell):
    minutes, seconds = divmod(float(cell) * 3600, 60)
    return f"{minutes // 60:.0f}°{minutes % 60:.0f}'{seconds:.3f}\""


WAYS = {
    "semicolons": lambda rows: text(rows, ";"),
    "tabs, as pasted": lambda rows: text(rows, "\t", line_end="\r\n"),
    "byte order mark": lambda rows: text(rows, encoding="utf-8-sig"),
    "UTF-16": lambda rows: text(rows, "\t", "utf-16", "\r\n"),
    "UTF-16 with no mark": lambda rows: text(rows, encoding="utf-16-le"),
    "old Mac line ends": lambda rows: text(rows, line_end="\r"),
    "XLSX": lambda rows: xlsx(stored(rows)),
    "XLSX of text": xlsx,
    "XLS": lambda rows: xls(stored(rows)),
    "ODS": lambda rows: ods(stored(rows)),
    "several sheets": lambda rows: xlsx([["Read me"], ["Made in 2083"]], rows, []),
    "merged cells": merged_roads,
    "titles": lambda rows: text(
        [["Road Division, Bharatpur"], ["F.Y. 2083/84", "Page 1"], [], *rows]
    ),
    "km and m columns": lambda rows: xlsx(km_and_m(rows)),
    "km and m columns in CSV": lambda rows: text(km_and_m(rows)),
    "one cell for a stretch": lambda rows: text(one_stretch(rows)),
    "empty rows": lambda rows: text([each for row in rows for each in (row, [""] * len(row))]),
    "empty columns": lambda rows: xlsx([["", row[0], "", *row[1:]] for row in rows]),
    "repeated header": lambda rows: text([*rows[:3], rows[0], *rows[3:]]),
    "total row": lambda rows: text([*rows, ["Total", *[""] * (len(rows[0]) - 2), "1,23,456"]]),
    "Nepali total row": lambda rows: text([*rows, ["", "जम्मा", "", "12"]]),
    "capitals": lambda rows: text(headed(rows, lambda name: name.upper().replace("_", " "))),
    "reversed columns": lambda rows: text([row[::-1] for row in rows]),
    "usual headings": lambda rows: text(headed(rows, lambda name: ENGLISH.get(name, name))),
    "Nepali headings": lambda rows: text(headed(rows, lambda name: NEPALI.get(name, name))),
    "unknown column": lambda rows: text(
        [[*row, "x" if i else "Ward"] for i, row in enumerate(rows)]
    ),
    "padded cells": lambda rows: text([[f" {cell}\xa0" for cell in row] for row in rows]),
    "Sta. 27km + 50": lambda rows: text(stationed(rows, "Sta. {}km + {}".format)),
    "stations in km": lambda rows: xlsx(
        with_unit(stationed(rows, lambda km, m: km + m / 1000), "km")
    ),
    "stations in m": lambda rows: text(with_unit(stationed(rows, "{},{:03d}".format), "m")),
    "LHS and RHS": lambda rows: text(respelt(rows, ["side"], lambda cell: f"{cell[0].upper()}HS")),
    "Right side": lambda rows: text(respelt(rows, ["side"], lambda cell: f"{cell.title()} side")),
    "words by name": lambda rows: text(
        respelt(rows, WORDS, lambda cell: cell.replace("-", " ").replace(";", ", ").title())
    ),
    "Devanagari digits": lambda rows: text(
        respelt(rows, NUMBERS + STATIONS + DATES, lambda cell: cell.translate(DEVANAGARI))
    ),
    "3.0 for 3": lambda rows: text(respelt(rows, NUMBERS, float)),
    "decimal commas": lambda rows: text(
        respelt(rows, NUMBERS, lambda cell: str(float(cell)).replace(".", ",")), ";"
    ),
    "Rs. and /-": lambda rows: text(
        respelt(rows, PRICES, lambda cell: re.sub(r"\.00", "", f"Rs. {float(cell):,.2f}/-"))
    ),
    "day first": lambda rows: dated(rows, "{:%d/%m/%Y}".format),
    "month first": lambda rows: dated(rows, "{:%m/%d/%y}".format),
    "month names": lambda rows: dated(rows, "{:%d-%b-%Y}".format),
    "serials": lambda rows: dated(rows, lambda day: (day - date(1899, 12, 30)).days),
    "Bikram Sambat": lambda rows: dated(rows, lambda day: in_bs(day).strftime("%Y/%m/%d")),
    "Bikram Sambat in Nepali": lambda rows: dated(
        rows, lambda day: in_bs(day).strftime("%K %N %D")
    ),
    "degrees, minutes, seconds": lambda rows: text(
        respelt(rows, ["latitude", "longitude"], degrees)
    ),
}


def outcome(kind, content):
    with transaction.atomic():
        report = load_file(None, loadable()[kind], content, "file", {})
        exported = export(None, loadable()[kind], {}).text()
        transaction.set_rollback(True)
    return [str(row) for row in report.bad_rows], exported


@pytest.mark.parametrize("kind", ["sites", "inspections", "estimates", "gauges"])
def test_an_example_saved_in_any_way_gives_the_same_records(kind, highway, examples, monkeypatch):
    monkeypatch.setattr("inventory.signals.file_loaded.receivers", [])  # The sweep is slow.
    monkeypatch.setattr("common.regional.Regional.today", lambda self: date(2026, 12, 1))
    if kind != "sites":
        load_file(None, loadable()["sites"], (examples / "sites.csv").read_bytes(), "sites", {})
    with (examples / f"{kind}.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))
    clean = outcome(kind, text(rows))
    assert clean[0] == []
    assert len(clean[1].splitlines()) == len(rows)
    for name, save in WAYS.items():
        assert outcome(kind, save(rows)) == clean, name
    latin = [[cell.encode("ascii", "ignore").decode() for cell in row] for row in rows]
    latin = respelt(latin, ["description", "remarks", "work", "name"], lambda cell: f"{cell} 45°")
    assert outcome(kind, text(latin, encoding="cp1252")) == outcome(kind, text(latin))
