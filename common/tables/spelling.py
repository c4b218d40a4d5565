"""Evening out the ways in which people type the same thing."""

import re
import unicodedata
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("−–—‐‑", "-----", "\u200b\u200c\u200d\u200e\u200f\ufeff")
_SOUND_ALIKES = str.maketrans("vwzf", "bbjp")
# An h after a consonant, the first of a doubled letter, and the a that Devanagari leaves unwritten.
_UNHEARD = re.compile(r"(?<=[^aeiou])h|(.)(?=\1)|(?<=.)a")


def western_digits(text: str) -> str:
    if text.isascii():
        return text
    return re.sub(r"\d", lambda digit: str(unicodedata.digit(digit[0])), text)


def plain(text: str) -> str:
    """With Western digits, one kind of dash and space, and no apostrophe that forces text."""
    if not text.isascii():
        text = re.sub("[²³¹⁰⁴-⁹¼-¾]", r"^\g<0>", text)  # Else 10² would become 102.
        text = western_digits(unicodedata.normalize("NFKC", text)).translate(_LOOK_ALIKES)
    return " ".join(text.split()).removeprefix("'")


def words(text: str) -> list[str]:
    """In lower case, without punctuation. Devanagari's vowel signs stay in their words."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]*\b|[A-Z][a-z])", " ", plain(text)).casefold()
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in spaced).split()


@lru_cache(maxsize=4096)
def _squash(text: str) -> str:
    return "".join(words(text))


def squash(text: str) -> str:
    """What is compared when a heading or a word is looked up: `S. No.` is `sno`."""
    return _squash(text[:200])


@lru_cache(maxsize=1024)
def _in_latin(letter: str) -> str:
    """Spell a letter from its Unicode name. A Devanagari consonant is written without its “a”."""
    name = unicodedata.name(letter, "").lower()
    if not name.startswith("devanagari"):
        return unicodedata.normalize("NFKD", letter)[0]
    last = name.split()[-1]
    if " sign " in name and "vowel" not in name:
        return "n" if last == "anusvara" else ""
    return last.removesuffix("a") or "a"


@lru_cache(20_000)  # Each search that finds nothing hears all the names again.
def sound(word: str) -> str:
    """What is compared when a word is known only by ear: `Khola`, `kola` and `खोला` are `kol`."""
    latin = word if word.isascii() else "".join(map(_in_latin, word))
    latin = latin.replace("ee", "i").replace("oo", "u").replace("tw", "tu")
    return _UNHEARD.sub("", latin.translate(_SOUND_ALIKES))
