"""The levels of the rain watch, and the lengths of time that it sums over."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext, pgettext_lazy

WATCH_HOURS = (1, 3, 6, 12, 24)


class Level(models.TextChoices):
    """From the best to the worst. What is not known is worse than normal."""

    NORMAL = "normal", _("Normal")
    UNKNOWN = "unknown", _("Unknown")
    WET = "wet", _("Wet ground")
    WATCH = "watch", pgettext_lazy("level of rain", "Watch")
    DANGER = "danger", _("Danger")

    @property
    def rank(self) -> int:
        return _RANKS[self]

    @property
    def is_alarm(self) -> bool:
        return self in (Level.WATCH, Level.DANGER)


_RANKS = {level: rank for rank, level in enumerate(Level)}


def length_text(minutes: int) -> str:
    if minutes % 60:
        return ngettext("%(count)d minute", "%(count)d minutes", minutes) % {"count": minutes}
    return ngettext("%(count)d hour", "%(count)d hours", minutes // 60) % {"count": minutes // 60}
