"""The unit and currency of a column's numbers, from its heading or the titles around it."""

import re
from collections.abc import Iterable, Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.columns import Column
from common.tables.headings import Match
from common.tables.labels import units_in
from common.tables.questions import Answers
from common.tables.spelling import squash, words
from common.tables.units import MONEY, currencies_in, factor, is_foreign, spell_signs, units_like

# `in feet`, `Unit: cm`, `Rs. lakh`, `(mm)`, `हजारमा`; but not `36 km` or `Rs five lakh`.
_STATEMENT = re.compile(
    r"(?:\bin|\bunits? ?[:=]|\b(?:n?rs|npr)\b\.?)(?= *((?:(?:cubic|cu)\.? ?)?[^\s,;()]+))"
    r"|\((?P<bracketed>[^()\d]{1,20}[23]?|[^()\d]{0,20}000s?)\)|(?P<nepali>\S+)मा(?!\w)",
    re.IGNORECASE,
)
_GENERAL = re.compile(
    r"all|the|are|is|in|of|given|note|units?|figures?|values?|amounts?|dimensions?|cu|cubic|रकम|सबै"
)


def titled_units(remarks: Iterable[str], like: str) -> Iterable[tuple[str, str]]:
    """Each clause that states a unit of the same measure as `like`, and that unit."""
    for remark in remarks:
        for clause in re.split(r"[;,]\s|\sand\s", spell_signs(remark[:300])):
            for match in _STATEMENT.finditer(clause):
                stated = match[1] or match["bracketed"] or match["nepali"]
                if (stated.lower() == "in" and match[1]) or re.match(r"[1-9]", stated):
                    continue
                for unit in units_in(stated):
                    if unit != MONEY and factor(unit, like):
                        yield clause.strip(), unit


def _names(clause: str, match: Match, also: Sequence[str] = ()) -> bool:
    names = [*words(match.text), *(name for name in also if " " not in name)]
    own = {word.removesuffix("s") for word in names if len(word) > 2}
    return any(word.removesuffix("s") in own for word in words(clause) if not units_in(word))


def _is_about_all(clause: str) -> bool:
    """`All figures in lakh` is, but `Cleared in days` is about something else."""
    return all(units_in(word) or _GENERAL.fullmatch(word) for word in words(clause))


def unit_of(
    column: Column, match: Match, others: Sequence[Match], remarks: Sequence[str], answers: Answers
) -> str:
    """`others` are the sheet's columns of the same measure, which a title may mean instead."""
    if not column.unit:
        return match.unit
    if match.is_multiple or (match.per and not column.takes_per):
        message = _("The unit of “%(heading)s” can’t be converted. Give plain %(unit)s.")
        unit = answers.currency or "Rs" if column.unit == MONEY else column.unit
        raise ValidationError(message % {"heading": match.text, "unit": unit}, code="columns")
    if match.unit not in ("", MONEY):
        return match.unit
    if units_in(match.text.partition(" ")[0]) == [column.unit] != [MONEY]:  # `Hours closed`.
        return column.unit
    question = ""
    if match.doubt and squash(match.doubt) != squash(answers.currency):
        question = _("“%(text)s” is no known unit. In which unit is “%(heading)s”?")
        question %= {"text": match.doubt, "heading": match.text}
    stated = [
        (clause, unit)
        for clause, unit in titled_units(remarks, column.unit)
        if _names(clause, match, column.also) or not any(_names(clause, other) for other in others)
    ]
    units = {unit for _clause, unit in stated}
    if not question and units - {column.unit}:
        clause = stated[0][0]
        is_clear = _names(clause, match, column.also) or (not others and _is_about_all(clause))
        if len(units) == 1 and is_clear:
            return answers.given.get(column.unit_key) or units.pop()
        question = _("The file says “%(text)s”. In which unit is “%(heading)s”?")
        question %= {"text": clause, "heading": match.text}
    if not question:
        return answers.given.get(column.unit_key) or match.unit
    names = {MONEY: answers.currency or "Rs"}
    choices = {unit: names.get(unit, unit) for unit in units_like(column.unit)}
    return answers.ask(column.unit_key, question, choices, is_of_layout=False)


def currency_of(match: Match, remarks: Sequence[str], answers: Answers) -> str:
    """The foreign currency that the heading names, or the titles if it names none."""
    named = currencies_in(match.text) or [code for each in remarks for code in currencies_in(each)]
    return next((code for code in named if is_foreign(code, answers.currency)), "")


def unit_questions(columns: Iterable[Column]) -> dict[str, list[str]]:
    return {column.unit_key: units_like(column.unit) for column in columns if column.unit}
