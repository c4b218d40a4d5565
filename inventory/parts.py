"""A site's parts are named by key: `cut-slope`, `gabion-wall`, and `gabion-wall#2` for a second."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.values import choice_parser, western_digits
from inventory.choices import CountermeasureKind, Ground


class Part(NamedTuple):
    kind: str
    number: int = 1

    @classmethod
    def from_key(cls, key: str) -> "Part":
        kind, _mark, number = key.partition("#")
        return cls(kind, int(number or 1))

    @property
    def key(self) -> str:
        return self.kind if self.number == 1 else f"{self.kind}#{self.number}"

    @property
    def is_ground(self) -> bool:
        return self.kind in Ground.values

    @property
    def label(self) -> str:
        name = (Ground if self.is_ground else CountermeasureKind)(self.kind).label
        return str(name) if self.number == 1 else f"{name} #{self.number}"


_parse_kind = choice_parser([*CountermeasureKind.choices, *Ground.choices])


def parse_part(text: str) -> Part:
    name, mark, number = western_digits(text).partition("#")
    kind, number = _parse_kind(name), number.strip() if mark else "1"
    if not (number.isdecimal() and len(number) <= 3 and int(number)):
        raise ValidationError(_("“%(text)s” needs a number from 1 after the #.") % {"text": text})
    part = Part(kind, int(number))
    if part.is_ground and part.number > 1:
        raise ValidationError(_("“%(text)s”: only countermeasures are numbered.") % {"text": text})
    return part
