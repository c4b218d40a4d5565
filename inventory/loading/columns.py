"""The columns that several kinds of file have, with the names that offices give them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.columns import Cells, Column, Date, Rewrite, Typed, Words
from common.tables.sheets import Exact
from common.tables.spelling import plain
from common.tables.units import factor
from common.tables.values import POINT, parse_number, readings
from inventory.choices import Consequence, CountermeasureKind, Ground, Hazard, Side
from inventory.loading import synonyms
from inventory.stations import parse_station, station_text


def required(column: Column) -> Column:
    return replace(column, is_required=True)


def optional(column: Column) -> Column:
    return replace(column, is_required=False)


class Station(Typed):
    """Becomes `27+050`. A bare number is km or m as its heading says, or else is asked."""

    unit = "m"

    def rewriter(self, cells: Cells) -> Rewrite:
        unit = cells.unit if cells.unit in ("km", "m") else ""
        if not unit and cells.unit and factor(cells.unit, "m"):
            message = _("The unit of “%(heading)s” can’t be converted. Give plain %(unit)s.")
            raise ValidationError(message % {"heading": cells.heading, "unit": "km"})
        bare = [text for text in cells.texts if "+" not in text and any(readings(text).values())]
        if bare and not unit:
            question = _("Is “%(text)s” under “%(heading)s” in km or in m?")
            unit = cells.answers.ask(
                "station_unit",
                question % {"text": bare[0], "heading": cells.heading},
                {"km": _("Kilometres"), "m": _("Metres")},
                is_needed=len(bare) * 2 > len(cells.texts),
            )

        def rewrite(text: str) -> str:
            if not unit or "+" in text or not readings(text):
                return station_text(parse_station(text))
            # 27,050 and 27.050 are the same place in either unit, and by either decimal mark.
            found = readings(text)
            if isinstance(text, Exact) or len(found) == 1:
                number = parse_number(text, POINT)
            else:
                number = (min if unit == "km" else max)(found.values())
                if unit == "m" and "." in text and cells.delimiter != ";":
                    number = found[POINT]
            return station_text(parse_station(f"{round(number, 6):f} {unit}"))

        return rewrite

    def split(self, text: str) -> tuple[str, str] | None:
        ends = re.split(r"\s*(?:[-~]|\bto\b|देखि)\s*(?=\D*\d)", plain(text).removesuffix("सम्म"))
        is_stretch = len(ends) == 2 and all(re.search(r"\d.*(\+|km)", end, re.I) for end in ends)
        return (ends[0], ends[1]) if is_stretch else None

    def join(self, parts: Mapping[str, str]) -> str | None:
        if set(parts) != {"km", "m"}:
            return None
        km, m = (re.sub(r"[.,]0$", "", parts[unit].strip("+ ")) for unit in ("km", "m"))
        return f"{km}+{m}" if m else km and f"{km} km"

    def explain(self) -> str:
        return _("A station such as 27+050")


class Place(Station):
    """Free text, in which a station may stand. A bare number is one only under km or m."""

    def rewriter(self, cells: Cells) -> Rewrite:
        has_unit = cells.unit in ("km", "m")
        station = super().rewriter(cells if has_unit else replace(cells, unit="", texts=[]))

        def rewrite(text: str) -> str:
            with suppress(ValidationError):
                return station(text)
            return text

        return rewrite


def stations_in(text: str) -> list[int]:
    found = []
    for each in re.findall(r"(?i)\d+ ?(?:km)? ?\+ ?\d+", plain(text[:300])) if "+" in text else ():
        with suppress(ValidationError):
            found.append(parse_station(each))
    return found


@dataclass(frozen=True)
class Parts(Words):
    """A site's parts, where a second of a kind is `gabion-wall#2`, or `Gabion wall no. 2`."""

    def find(self, text: str, known: Mapping[str, str]) -> str | None:
        if numbered := re.fullmatch(r"(\D+?) ?(?:#|no\.?|-)? ?(\d{1,3})", plain(text), re.I):
            kind = super().find(numbered[1], known)
            return kind and f"{kind}#{numbered[2]}"
        return super().find(text, known)


ROAD = Column(
    "road",
    is_required=True,
    also=["road code", "road name", "name of road", "highway", "route", "सडक", "सडकको नाम"],
    repeats=True,
)
S_NO = Column(
    "s_no",
    is_required=True,
    also=[
        *["site no", "site number", "site code", "site id", "site", "slope no", "स्थान नं"],
        *["sn", "sl no", "sr no", "serial no", "serial number", "serial", "क्र सं", "सि नं"],
        *["क्र स", "सि न", "क्रम संख्या", "no", "number", "code"],
    ],
    repeats=True,
)
# Of a row about a registered site. `site_numbers.find_sites` reads it, and `LOCATION`.
SITE = replace(S_NO, is_implied=True)
LOCATION = Column(
    "location",
    also=["station", "chainage", "station from", "chainage from", "from", "ch", "चेनेज", "स्थान"],
    type=Place(),
    repeats=True,
    is_extra=True,
)
_CHAINAGE = ["station", "chainage", "sta", "ch", "location", "चेनेज"]
STATION = Column("station", also=[*_CHAINAGE[1:], "km post", "km"], type=Station())
FROM = Column(
    "from",
    also=[
        *[f"{word} {end}" for word in _CHAINAGE for end in ("from", "start", "देखि")],
        *[f"{end} {word}" for word in _CHAINAGE for end in ("from", "start")],
        *["start", "देखि", *_CHAINAGE],
    ],
    type=Station(),
    partner="until",
)
UNTIL = Column(
    "until",
    also=[
        *[f"{word} {end}" for word in _CHAINAGE for end in ("until", "to", "end", "सम्म")],
        *[f"{end} {word}" for word in _CHAINAGE for end in ("until", "to", "end")],
        *["to", "end", "सम्म"],
    ],
    type=Station(),
)
DATE = Column(
    "date",
    is_required=True,
    also=[
        *["inspection date", "date of inspection", "visit date", "date of visit", "survey date"],
        *["inspected on", "event date", "मिति", "निरीक्षण मिति", "miti"],
    ],
    type=Date(),
    repeats=True,
)
SIDE = Column(
    "side",
    also=["road side", "side of road", "left right", "l r", "lhs rhs", "साइड", "तर्फ", "दायाँ बायाँ"],
    type=Words(Side.choices, synonyms.SIDES),
)
HAZARD = Column(
    "hazard",
    also=[
        *["hazard type", "type of hazard", "disaster type", "type of disaster", "failure type"],
        *["type of failure", "जोखिम", "जोखिमको प्रकार", "प्रकोप", "प्रकोपको प्रकार"],
    ],
    type=Words(Hazard.choices, synonyms.HAZARDS),
)
HAZARDS = replace(HAZARD, type=Words(Hazard.choices, synonyms.HAZARDS, is_list=True))
CONSEQUENCE = Column(
    "consequence",
    also=["consequence if it fails", "consequence of failure", "impact", "असर", "परिणाम"],
    type=Words(Consequence.choices, synonyms.CONSEQUENCES),
)
COUNTERMEASURES = Column(
    "countermeasures",
    also=[
        *["implemented countermeasures", "existing countermeasures", "type of countermeasure"],
        *["countermeasure type", "existing structures", "structures", "protection works"],
        *[
            "implemented measures",
            "measures",
            "countermea",
            "संरचना",
            "रोकथामका उपाय",
        ],  # A shapefile keeps ten letters.
    ],
    type=Parts(CountermeasureKind.choices, synonyms.COUNTERMEASURES, is_list=True),
)
PART = Column(
    "item",
    is_required=True,
    also=["part", "countermeasure", "structure", "element", "component", "संरचना", "भाग"],
    type=Parts(
        [*CountermeasureKind.choices, *Ground.choices], synonyms.COUNTERMEASURES | synonyms.GROUND
    ),
)
_NOTES = ["remarks", "notes", "comments", "observations", "कैफियत", "टिप्पणी"]
DESCRIPTION = Column("description", also=["details", "desc", "descriptio", "विवरण", *_NOTES])
REMARKS = Column("remarks", also=[*_NOTES[1:], "description", "विवरण"])
