"""What an engineer must know about how a visit arrived. Some of it holds the visit."""

from django.utils.translation import gettext_lazy as _

from inventory.parts import Part
from inventory.sites.snapshots import Stored

HOLDS = {
    "checklist": _("%(part)s was filled in against a checklist that has since changed."),
    "removed": _("%(part)s had been removed from the register when this sheet arrived."),
    "retired": _("The site had been retired or deleted when this sheet arrived."),
    "left": _("Its author was no longer an inspector of this office when this sheet arrived."),
    "future": _("Its date had not yet come when this sheet arrived."),
}
WARNINGS = {
    "clock": _("The phone’s clock was wrong, so the date and time may be wrong too."),
    "file": _("%(person)s loaded this sheet from its inspector’s outbox file."),
    "unrated": _("%(part)s has answers but no condition, so it keeps its last one."),
}


class Flag(Stored):
    code: str
    part: str = ""
    person: str = ""
    # Of a sheet loaded from a file: the version that it started from, and the one that it made.
    base_version: int | None = None
    version: int = 1

    @property
    def is_hold(self) -> bool:
        return self.code in HOLDS

    def __str__(self) -> str:
        facts = {"part": self.part and Part.from_key(self.part).label, "person": self.person}
        return str((HOLDS | WARNINGS)[self.code]) % facts
