"""What a file can't tell by itself, and what its owner answered."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

Choices = Mapping[str, StrOrPromise]
LEAVE_OUT = "-"  # The answer for a heading or a word that is not to be read.
MOST_UNKNOWN_WORDS = 60
MOST_CHOICES_NAMED = 12


def flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    choices: dict[str, str]  # Empty where the answer is typed.
    answer: str = ""
    is_needed: bool = True  # Else the file can be read without an answer.
    is_remembered: bool = False

    @property
    def is_open(self) -> bool:
        return self.is_needed and not self.answer

    def __str__(self) -> str:
        named = [f"{flag(self.key)} {value}" for value in self.choices or ["…"]]
        options = " / ".join(named if len(named) <= MOST_CHOICES_NAMED else [*named[:3], "…"])
        return _("%(question)s Answer with %(options)s") % {
            "question": self.text,
            "options": options,
        }


@dataclass(frozen=True)
class Heading:
    """A column of the file, and the column that it was taken for, if any."""

    text: str
    column: str
    samples: list[str]


@dataclass(frozen=True)
class UnknownWord:
    column: str
    text: str
    choices: dict[str, str]
    answer: str = ""


class UnansweredError(ValidationError):
    """The page shows the questions. The command line names their flags."""

    def __init__(self, questions: list[Question]) -> None:
        super().__init__([ValidationError(str(each), code="question") for each in questions])
        self.questions = questions


@dataclass
class Answers:
    """Goes into a reading with what the person said, and comes out with what was understood."""

    given: dict[str, str] = field(default_factory=dict)  # By the key of the question.
    columns: dict[str, str] = field(default_factory=dict)  # Heading: column.
    words: dict[str, str] = field(default_factory=dict)  # Word: choice.
    # Earlier answers, by the layout of their file. They count only where a file leaves a doubt.
    remembered: dict[str, dict[str, str]] = field(default_factory=dict)
    uses_bikram_sambat: bool = True
    currency: str = ""  # The sign that may stand beside an amount.
    time_zone: str = ""  # The office's; empty where there are several.

    layout: str = ""
    questions: dict[str, Question] = field(default_factory=dict)
    headings: list[Heading] = field(default_factory=list)
    unknown_words: dict[str, UnknownWord] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def ask(
        self,
        key: str,
        text: str,
        choices: Choices,
        *,
        is_needed: bool = True,
        is_of_layout: bool = True,
    ) -> str:
        """The answer, or "" while there is none. Reading goes on, so that `settle` asks all.

        An answer that `is_of_layout` holds for the next file with the same headings as well.
        """
        given = self.given.get(key, "")
        earlier = "" if given else self.remembered.get(self.layout, {}).get(key, "")
        earlier = earlier if earlier in choices and is_of_layout else ""
        known = self.questions.get(key)
        if known is None or (is_needed and not known.is_needed):
            labels = {value: str(label) for value, label in choices.items()}
            answer = given or earlier
            self.questions[key] = Question(key, text, labels, answer, is_needed, bool(earlier))
        return given or earlier

    def settle(self) -> None:
        if waiting := [each for each in self.questions.values() if each.is_open]:
            raise UnansweredError(waiting)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def meet(self, word: UnknownWord) -> None:
        if len(self.unknown_words) < MOST_UNKNOWN_WORDS:
            self.unknown_words.setdefault(word.text, word)
