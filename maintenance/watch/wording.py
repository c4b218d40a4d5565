"""The words of a message, cut to one SMS: 160 plain letters, or 70 of any other script."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime

from django.utils import translation
from django.utils.translation import gettext as _

from inventory.models import Road
from inventory.stations import station_text
from maintenance.incidents.choices import Blockage
from maintenance.watch.places import Place, Turn, worst

# The part of the GSM 03.38 alphabet that ASCII shares, less the signs that count twice.
_PLAIN = re.compile(r"[A-Za-z0-9 !\"#$%&'()*+,./:;<=>?@_-]*")
MOST_PLAIN, MOST_OTHER = 160, 70


def fits(text: str) -> bool:
    if _PLAIN.fullmatch(text):
        return len(text) <= MOST_PLAIN
    return len(text.encode("utf-16-le")) // 2 <= MOST_OTHER


def fitted(parts: Sequence[str]) -> str:
    """Keep the first sentence, and of the others each that there is still room for."""
    text = parts[0]
    for part in filter(None, parts[1:]):
        if fits(longer := f"{text} {' '.join(part.split())}"):
            text = longer
    return text


def in_both_languages(say: Callable[[], str]) -> dict[str, str]:
    texts = {}
    for name, code in [("english", "en"), ("nepali", "ne")]:
        with translation.override(code):
            texts[name] = say()
    return texts


def _where(place: Place) -> str:
    return "-".join(dict.fromkeys(map(station_text, place[:2])))


def _headline(road: str, place: Place | None, is_news: bool) -> str:
    if place is None:
        return _("%(road)s is OPEN.") % {"road": road}
    if place.state == Blockage.CLOSED:
        news, still = _("%(road)s CLOSED at %(place)s."), _("%(road)s STILL CLOSED at %(place)s.")
    else:
        news = still = _("%(road)s ONE LANE at %(place)s.")
    return (news if is_news else still) % {"road": road, "place": _where(place)}


def _aside(place: Place) -> str:
    words: dict[str, str] = {
        Blockage.OPEN: _("No longer at %(place)s."),
        Blockage.ONE_LANE: _("One lane: %(place)s."),
        Blockage.CLOSED: _("Also closed: %(place)s."),
    }
    return words[place.state] % {"place": _where(place)}


def road_words(
    road: Road,
    now: datetime,
    places: Sequence[Place],
    changes: Sequence[Turn],
    about: Callable[[Place], tuple[str, datetime | None]],
    duty_phone: str,
) -> str:
    """Say first how the whole road stands, so that one place's reopening is never read as its.

    `about` gives a blocked place's cause and expected opening.
    """
    state, changed = worst(places), [each.place for each in changes]
    blocking = [each for each in [*changed, *places] if each.state == state != Blockage.OPEN]
    head = blocking[0] if blocking else None
    was_so = any(each.was == state for each in changes if each.place.state != state)
    cause, opening = about(head) if head else ("", None)
    local = road.office.regional.local
    is_news = head in changed and not was_so
    needed = [_("As of %(time)s.") % {"time": f"{local(now):%H:%M}"}]
    if head:
        needed += [_aside(each) for each in changed if each != head]
    if cause and head in changed:
        needed.append(_("%(cause)s.") % {"cause": cause})
    worst_first = sorted(places, key=lambda each: each.state != Blockage.CLOSED)
    others = [_aside(each) for each in worst_first if each != head and each not in changed]
    if opening and opening > now:
        is_soon = (opening - now).total_seconds() < 20 * 3600
        time = format(local(opening), "%H:%M" if is_soon else "%Y-%m-%d %H:%M")
        others.append(_("May open %(time)s.") % {"time": time})
    if duty_phone:
        others.append(_("Tel %(number)s") % {"number": duty_phone})
    by_name = _headline(" ".join(road.name.replace("–", "-").split()), head, is_news)
    has_room = fits(" ".join([by_name, *needed]))
    return fitted([by_name if has_room else _headline(road.code, head, is_news), *needed, *others])


def task_words(sites: Sequence[str], due: date) -> str:
    head = _("New sites to inspect: %(count)d. First due %(date)s.")
    head %= {"count": len(sites), "date": due.isoformat()}
    lists = [", ".join(sites[:count]) + "..." * (count < len(sites)) for count in range(20, 0, -1)]
    return next((text for each in lists if fits(text := f"{head} {each}")), head)


def trial_words(road: Road) -> str:
    return _("A test of the messages about %(road)s.") % {"road": road.code}
