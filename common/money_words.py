"""An amount in words, as estimates and bills state their totals."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from django.utils.translation import get_language

from common.money import round_money
from common.regional import Grouping, Regional

_SMALL = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
fifteen sixteen seventeen eighteen nineteen"""
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NEPALI = """शून्य एक दुई तीन चार पाँच छ सात आठ नौ
दश एघार बाह्र तेह्र चौध पन्ध्र सोह्र सत्र अठार उन्नाइस
बीस एक्काइस बाइस तेइस चौबीस पच्चीस छब्बीस सत्ताइस अट्ठाइस उनन्तीस
तीस एकतीस बत्तीस तेत्तीस चौँतीस पैँतीस छत्तीस सैँतीस अठतीस उनन्चालीस
चालीस एकचालीस बयालीस त्रिचालीस चवालीस पैँतालीस छयालीस सतचालीस अठचालीस उनन्चास
पचास एकाउन्न बाउन्न त्रिपन्न चउन्न पचपन्न छपन्न सन्ताउन्न अन्ठाउन्न उनन्साठी
साठी एकसट्ठी बयसट्ठी त्रिसट्ठी चौसट्ठी पैँसट्ठी छयसट्ठी सतसट्ठी अठसट्ठी उनन्सत्तरी
सत्तरी एकहत्तर बहत्तर त्रिहत्तर चौहत्तर पचहत्तर छयहत्तर सतहत्तर अठहत्तर उनासी
असी एकासी बयासी त्रियासी चौरासी पचासी छयासी सतासी अठासी उनान्नब्बे
नब्बे एकानब्बे बयानब्बे त्रियानब्बे चौरानब्बे पन्चानब्बे छयानब्बे सन्तानब्बे अन्ठानब्बे उनान्सय"""

Steps = Sequence[tuple[int, str]]  # Powers of ten with their names, the largest first.
_LAKH = [(11, "kharab"), (9, "arab"), (7, "crore"), (5, "lakh"), (3, "thousand"), (2, "hundred")]
_MILLION = [(12, "trillion"), (9, "billion"), (6, "million"), (3, "thousand"), (2, "hundred")]
_NEPALI_STEPS = [(11, "खर्ब"), (9, "अर्ब"), (7, "करोड"), (5, "लाख"), (3, "हजार"), (2, "सय")]


def _english(number: int) -> str:
    small, (tens, ones) = _SMALL.split(), divmod(number, 10)
    if number < len(small):
        return small[number]
    return _TENS.split()[tens - 2] + (f"-{small[ones]}" if ones else "")


def _nepali(number: int) -> str:
    return _NEPALI.split()[number]


def _spelt(number: int, steps: Steps, below_100: Callable[[int], str]) -> str:
    for power, name in steps:
        many, rest = divmod(number, 10**power)
        if many:
            words = f"{_spelt(many, steps, below_100)} {name}"
            return f"{words} {_spelt(rest, steps, below_100)}" if rest else words
    return below_100(number)


def money_in_words(amount: Decimal, regional: Regional) -> str:
    """Write an amount in the reader's language, in rupees and paisa if the office is in Nepal."""
    whole, paisa = divmod(int(abs(round_money(amount)) * 100), 100)
    if get_language() == "ne" and regional.is_in_nepal:
        words = f"{_spelt(whole, _NEPALI_STEPS, _nepali)} रुपैयाँ"
        words += f" {_nepali(paisa)} पैसा मात्र" if paisa else " मात्र"
        return f"ऋण {words}" if amount < 0 else words
    words = _spelt(whole, _LAKH if regional.grouping == Grouping.LAKH else _MILLION, _english)
    words = f"minus {words}" if amount < 0 else words
    if regional.is_in_nepal:
        return f"Rupees {words}{f' and {_english(paisa)} paisa' if paisa else ''} only"
    return f"{regional.currency} {words} and {paisa:02d}/100"
