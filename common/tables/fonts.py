"""Nepali that is no Unicode text: typed in the Preeti font, or garbled by a wrong encoding."""

import re
from collections.abc import Iterable, Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.questions import Answers

KEEP, SKIP = "keep", "skip"
# Preeti draws Devanagari in place of Latin letters: `]` is े, `}` is ै and `{` is र्.
_PREETI = re.compile(
    r"^[^\[\n]*[A-Za-z/;:'+]\]|^[^{\n]*[A-Za-z/;]\}|[A-Za-z/;]\{(?![^\n]*\})|f[\]}][a-zA-Z/;]"
    r"|(?<!\S)(?:ldlt|;8s|ljj/0f|kl/df0f|hDdf|qm=;\+=?|l;=g+\+?=?|[ab]f[Fo]+f[F+]?|gfnL|gbL"
    r"|s6fg|9'[Ë\+ª]\S*|uPsf\S*|cj:yf|:yfg|lr/f|ePsf\S*|afFw)(?!\S)",
    re.MULTILINE,
)
_DEVANAGARI = re.compile("[\u0900-\u097f]")
_GARBLED = re.compile("à[¤¥]")  # How each Devanagari letter starts, if UTF-8 is read as Latin.


def is_preeti(text: str) -> bool:
    return bool(_PREETI.search(text[:300])) and not _DEVANAGARI.search(text)


def preeti_hint(texts: Iterable[str]) -> list[str]:
    """A sentence to go with a refusal that the font explains, or none."""
    message = _("“%(text)s” looks like Nepali in the Preeti font. Convert the file to Unicode.")
    return [message % {"text": text[:60]} for text in texts if is_preeti(text)][:1]


def check_text(texts: Sequence[str], heading: str, answers: Answers) -> bool:
    """Whether a column of free text is to be read. It is never stored as gibberish unasked."""
    for text in texts:
        if "à" in text and _GARBLED.search(text):
            message = _(
                "“%(text)s” under “%(heading)s” is garbled Nepali: the file mixes encodings. "
                "Save it again from its source, as XLSX or in UTF-8."
            )
            raise ValidationError(message % {"text": text[:60], "heading": heading})
    if not (hint := preeti_hint(texts)):
        return True
    question = _("Until then, what is to be done with “%(heading)s”?") % {"heading": heading}
    choices = {SKIP: _("Leave out such columns"), KEEP: _("It is no Preeti: keep it as it is")}
    return answers.ask("preeti", f"{hint[0]} {question}", choices, is_of_layout=False) != SKIP
