"""Options that several kinds of file take."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext, gettext_lazy

from common.geodesy import NEPAL_1981, UNSHIFTED
from common.tables.body import READ, SKIP
from common.tables.dates import BIKRAM_SAMBAT, BOTH, DAY_FIRST, MONTH_FIRST, WESTERN, YEAR_FIRST
from common.tables.fonts import KEEP
from common.tables.questions import LEAVE_OUT, Answers
from common.tables.sheet_reader import AS_ABOVE
from common.tables.totals import IGNORE
from common.tables.values import COMMA, POINT, not_one_of


class RoadOption(forms.Form):
    road = forms.CharField(
        label=gettext_lazy("Road code"),
        required=False,
        help_text=gettext_lazy("To export one road, or to load a file that names none."),
    )


SITES, ROWS = "sites", "rows"  # What a column of 1, 2, 3 numbers.
# What the reader may ask about any file. On the command line each is a flag.
ANSWERS = {
    "sheet": "the sheet or layer to read, or all",
    "date_order": "day-first, month-first or year-first",
    "calendar": "western, bikram-sambat or both",
    "decimal_mark": "point or comma",
    "station_unit": "km or m, for a station that is a bare number",
    "empty_cells": "as-above, where a road, site or date is written once for several rows",
    "crs": "the coordinate system, such as MUTM84, UTM45N or EPSG:32645",
    "datum": "nepal-1981 or wgs84, where the file's coordinate system names no datum",
    "numbers": "sites or rows, for what a column of 1, 2, 3 numbers",
    "site": "the code of the one site that the file is about",
    "hidden_rows": "skip or read",
    "totals": "ignore, where a total is not the sum of its rows",
    "exchange_rate": "how much of the office's money one of the file's is",
    "preeti": "skip or keep, for a column that looks like the Preeti font",
    "column": "HEADING=COLUMN says what a heading means; HEADING=- leaves it out",
    "word": "WORD=CHOICE says what an unknown word means; WORD=- leaves it out",
}
PAIRS = ("column", "word")
_SPELLINGS: dict[str, dict[str, list[str]]] = {
    "date_order": {
        DAY_FIRST: ["dmy", "day"],
        MONTH_FIRST: ["mdy", "month"],
        YEAR_FIRST: ["ymd", "year"],
    },
    "calendar": {WESTERN: ["ad"], BIKRAM_SAMBAT: ["bs"], BOTH: []},
    "decimal_mark": {POINT: [], COMMA: []},
    "station_unit": {"km": [], "m": []},
    "empty_cells": {"missing": [], AS_ABOVE: []},
    "datum": {NEPAL_1981: [], UNSHIFTED: []},
    "numbers": {SITES: [], ROWS: []},
    "hidden_rows": {SKIP: [], READ: []},
    "totals": {IGNORE: []},
    "preeti": {SKIP: [], KEEP: []},
}


def pairs(told: Mapping[str, str]) -> list[str]:
    return [f"{text}={meaning}" for text, meaning in told.items()]


def read_answers(given: Mapping[str, Any], own: Mapping[str, Sequence[str]]) -> Answers:
    """Pick the answers among a load's options. An option answers the question of its name."""
    answers = Answers({key: value for key, value in given.items() if isinstance(value, str)})
    every = _SPELLINGS | {key: {value: [] for value in values} for key, values in own.items()}
    for key, spellings in every.items():
        if text := answers.given.get(key):
            known = {name: value for value, names in spellings.items() for name in [value, *names]}
            if text.lower() not in known:
                raise ValidationError({key: not_one_of(text, spellings).messages})
            answers.given[key] = known[text.lower()]
    for key, told in zip(PAIRS, (answers.columns, answers.words), strict=True):
        listed = given.getlist(key) if isinstance(given, QueryDict) else given.get(key) or []
        for pair in listed:
            text, _mark, meaning = pair.rpartition("=")
            if not text:
                raise ValidationError({key: gettext("Write it as TEXT=MEANING.")})
            told[text] = meaning.strip() or LEAVE_OUT
    return answers
