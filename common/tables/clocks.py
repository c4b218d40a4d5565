"""Times of day, and the zone that a cell, a heading or a title gives them."""

import re
from collections.abc import Iterable
from datetime import time

from common.tables.spelling import plain

LOCAL = "local"  # The office's own zone.
END_OF_DAY = time(23, 59, 59)  # Stands for 24:00, which belongs to the day that it ends.
_NAMED = {"z": "Z", "utc": "Z", "gmt": "Z", "npt": "+05:45", "nst": "+05:45", "ist": "+05:30"}
_OFFSET = r"([+-]) ?(\d\d?)(?::?(\d\d))?"
ZONE = rf"(?:(?:utc|gmt) ?)?{_OFFSET}|{'|'.join(_NAMED)}"
CLOCK = (
    r"(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m))"
    rf" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>{ZONE})?"
)
_STATED = re.compile(
    rf"(?<![a-z])(?:(?:utc|gmt) ?{_OFFSET}|utc|gmt|npt|nst|ist)(?![a-z])|(?<=\(){_OFFSET}(?=\))"
)
_IN_WORDS = {
    "+05:45": re.compile(r"nepali? (standard |local )?time|kathmandu time|नेपाली समय"),
    LOCAL: re.compile(
        r"local (date|time)|(times?|dates?) (are |is |in )*local|\(local\)|स्थानीय समय"
    ),
}


def _offset(zone: str) -> str:
    if match := re.search(_OFFSET, zone):
        is_real = int(match[2]) < 15 and int(match[3] or 0) < 60
        return f"{match[1]}{int(match[2]):02d}:{match[3] or '00'}" if is_real else ""
    return _NAMED[zone]


def iso_clock(match: re.Match[str]) -> str | None:
    """A match of `CLOCK` as `15:05:00`, with any zone. None if no clock shows that time."""
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    zone = _offset(match["zone"]) if match["zone"] else ""
    if match["half"] and hour <= 12:
        hour = hour % 12 + 12 * (match["half"] == "p")
    elif match["half"] == "a" or (match["zone"] and not zone):
        return None
    if (hour, minute, second) == (24, 0, 0):
        return f"{END_OF_DAY}{zone}"
    return f"{time(hour, minute, second)}{zone}" if hour < 24 and max(minute, second) < 60 else None


def has_zone(clock: str) -> bool:
    return len(clock.removeprefix("T")) > len("00:00:00")


def stated_zone(texts: Iterable[str]) -> str:
    """The one zone that these name: `Z`, `+05:45` or `local`. Otherwise ""."""
    zones = set()
    for text in texts:
        spelt = plain(text[:300]).lower().replace("_", " ")
        # "Printed at 10:00 UTC" says nothing of the rows.
        spelt = re.sub(rf"(?<![+\d:-])\d[\d:]* ?(?:[ap]m |hrs? )?(?:{ZONE})(?![a-z])", " ", spelt)
        found = {_offset(match[0]) for match in _STATED.finditer(spelt)}
        zones |= found or {zone for zone, words in _IN_WORDS.items() if words.search(spelt)}
    zones = zones - {LOCAL} if "+05:45" in zones else zones
    return zones.pop() if len(zones) == 1 else ""
