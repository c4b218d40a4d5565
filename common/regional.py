"""The conventions that differ from one country to the next."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.db import models
from django.utils import timezone
from django.utils.functional import keep_lazy_text
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Grouping(models.TextChoices):
    LAKH = "lakh", _("Lakh and crore: 12,34,567")
    WESTERN = "western", _("Thousands: 1,234,567")


class Calendar(models.TextChoices):
    BIKRAM_SAMBAT = "bikram-sambat", _("Western and Bikram Sambat")
    WESTERN = "western", _("Western only")


@cache
def time_zone_choices() -> list[tuple[str, str]]:
    return [(name, name) for name in sorted(available_timezones()) if "/" in name or name == "UTC"]


@dataclass(frozen=True)
class Regional:
    """How one office writes money and dates. The defaults are Nepal's."""

    currency: str = "Rs"
    grouping: str = Grouping.LAKH.value
    calendar: str = Calendar.BIKRAM_SAMBAT.value
    time_zone: str = "Asia/Kathmandu"
    fiscal_year_start_month: int = 4  # In Bikram Sambat where that is used: 4 is Shrawan.

    @property
    def uses_bikram_sambat(self) -> bool:
        return self.calendar == Calendar.BIKRAM_SAMBAT

    @property
    def is_in_nepal(self) -> bool:
        return self.uses_bikram_sambat or self.time_zone in ("Asia/Kathmandu", "Asia/Katmandu")

    @property
    def languages(self) -> list[str]:
        """Those that the office's pages offer beside English."""
        return ["ne"] if self.is_in_nepal else []

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(ZoneInfo(self.time_zone))

    def today(self) -> date:
        return self.local(timezone.now()).date()


_reader: ContextVar[Callable[[], list[Regional]]] = ContextVar("reader", default=list)


@contextmanager
def reading_as(regionals: Callable[[], list[Regional]]) -> Iterator[None]:
    """Tell widgets and hints, which see no request, the conventions of their reader's offices."""
    token = _reader.set(regionals)
    try:
        yield
    finally:
        _reader.reset(token)


def reader_uses_bikram_sambat() -> bool:
    return any(regional.uses_bikram_sambat for regional in _reader.get()())


def reader_is_abroad() -> bool:
    """Tell whether they are known to have no use for Nepal's words, examples and hints."""
    regionals = _reader.get()()
    return bool(regionals) and not any(regional.is_in_nepal for regional in regionals)


@keep_lazy_text
def home_or_abroad(in_nepal: StrOrPromise, elsewhere: StrOrPromise) -> str:
    """Choose, of two lazy texts, the one for whoever reads it."""
    return str(elsewhere if reader_is_abroad() else in_nepal)
