"""Finding sites by what a person types, in either language and however it is spelt."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from itertools import product
from typing import Literal, NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils import translation

from common.tables.spelling import plain, sound, squash, words
from inventory.choices import CountermeasureKind, Hazard
from inventory.loading import synonyms
from inventory.models import Countermeasure, Road, Site
from inventory.stations import parse_station

REACH_M = 100
MOST_WORDS = 8
FEW = 500
LONGEST_NAME = 3  # Of a hazard or a countermeasure, in words.
LIKENESS = 0.75  # One letter in four may differ.
_NEPALI_DIGITS = str.maketrans("0123456789", "०१२३४५६७८९")

Roads = dict[str, list[int]]  # Ids by squashed code.


class Found(NamedTuple):
    sites: QuerySet[Site]
    is_guess: bool = False  # Nothing matched as it was typed, and these come nearest.


def search_sites(sites: QuerySet[Site], text: str) -> Found:
    """Find sites by code, by station, or by name, description, hazard and countermeasure."""
    text, roads = plain(text)[:200], defaultdict(list)
    for pk, code in Road.objects.values_list("pk", "code"):
        roads[squash(code)].append(pk)
    for place in _places(text, roads):
        if sites.filter(place).exists():
            return Found(sites.filter(place))
    typed = words(text)[:MOST_WORDS]
    if not typed:
        return Found(sites.none())
    as_typed = _matching(sites, _described([[word] for word in typed], roads))
    if as_typed is not None:
        return Found(as_typed)
    nearest = _matching(sites, _described(_respelt(typed, sites), roads))
    return Found(sites.none() if nearest is None else nearest, is_guess=True)


def _matching(sites: QuerySet[Site], condition: Q) -> QuerySet[Site] | None:
    """Find sites. If they are few, name them, so that the list does not read all sites again."""
    found = sites.filter(condition)
    if not (ids := list(found.order_by().values_list("pk", flat=True)[: FEW + 1])):
        return None
    return found if len(ids) > FEW else sites.filter(pk__in=ids)


def _places(text: str, roads: Roads) -> Iterator[Q]:
    """Yield the readings of a text as a code or a station, the likeliest first."""
    if re.fullmatch(r"[0-9]{1,7}", text):
        yield Q(s_no=int(text)) | _at_station(text) | _holds(text, "name")
        return
    if not re.search("[0-9]", text):
        return
    yield _at_station(text)
    # A road's code may itself end in a digit, so try each place where the number could begin.
    splits = [(text[: m.start()], text[m.start() :]) for m in re.finditer("[0-9]", text)]
    splits = [(road, rest) for road, rest in splits if squash(road) in roads]
    if splits:
        yield Q(
            road__in=[pk for road, _ in splits for pk in roads[squash(road)]], code__iexact=text
        )
    apart = [(road, rest) for road, rest in splits if not road[-1].isalnum()]
    numbered = [
        Q(road__in=roads[squash(road)], s_no=int(rest))
        for road, rest in apart or splits
        if re.fullmatch(r"[0-9]{1,9}", rest)
    ]
    yield _any(numbered)
    for road, rest in apart or splits:
        if not re.fullmatch(r"[0-9]{1,3}", rest):  # NM-27 never means km 27.
            yield Q(road__in=roads[squash(road)]) & _at_station(rest)


def _at_station(text: str) -> Q:
    """Select the sites near a station. A bare number is in km if it is small or has a point."""
    is_in_metres = re.fullmatch(r"[0-9]{3,}", text)
    unit: Literal["km", "m"] = "m" if is_in_metres else "km"
    with suppress(ValidationError):
        station = parse_station(text, unit)
        return Q(from_m__lte=station + REACH_M, until_m__gte=station - REACH_M)
    return _any([])


def _described(typed: Sequence[Sequence[str]], roads: Roads) -> Q:
    """Select the sites that have every word, each in any of its spellings.

    Words that together name a kind stay together: a gabion spur and a wall are no gabion wall.
    """
    if not typed:
        return Q()
    for count in range(min(LONGEST_NAME, len(typed)), 0, -1):
        phrases = map("".join, product(*typed[:count]))
        if kinds := {kind for phrase in phrases for kind in _kinds().get(phrase, ())}:
            break
    else:
        parts = [word for word in typed[0] if len(word) > 2]
        kinds = {k for name, of in _kinds().items() if any(p in name for p in parts) for k in of}
    written = Q(*(_written(spellings, roads) for spellings in typed[:count]))
    return (written | _of_kinds(kinds)) & _described(typed[count:], roads)


def _written(spellings: Sequence[str], roads: Roads) -> Q:
    held = [_holds(word, field) for word in spellings for field in ("name", "description")]
    on_road = [pk for code, ids in roads.items() if code.startswith(spellings[0]) for pk in ids]
    return _any([*held, Q(road__in=on_road)])


def _holds(word: str, field: str) -> Q:
    """Match a word with either kind of digit. SQLite ignores case only from A to Z."""
    forms = {word, word.translate(_NEPALI_DIGITS), word if word.isascii() else word.capitalize()}
    return _any([Q(**{f"{field}__icontains": form}) for form in sorted(forms)])


def _of_kinds(kinds: set[str]) -> Q:
    standing = Countermeasure.objects.filter(kind__in=kinds - {*Hazard.values}, removed_on=None)
    hazards = [Q(hazards__icontains=kind) for kind in Hazard.values if kind in kinds]
    return _any([*hazards, Q(pk__in=standing.values("site"))])


def _any(conditions: Sequence[Q]) -> Q:
    return Q(*conditions, _connector=Q.OR) if conditions else Q(pk__in=[])


def _respelt(typed: Sequence[str], sites: QuerySet[Site]) -> list[list[str]]:
    """Add to each word those of the kinds and of the sites' names that sound most like it."""
    names = sites.exclude(name="").order_by().values_list("name", flat=True)
    parts = {*" ".join([*names, *(name for name, _kind in _kind_names())]).split()}
    by_sound = defaultdict(set)
    for word in {*words(" ".join(part for part in parts if not part.isdigit()))}:
        by_sound[sound(word)].add(word)
    spellings = []
    for word in typed:
        said = sound(word)
        alike = [each for each in by_sound if each[:1] == said[:1] and len(said) > 2]
        nearest = [said] if said in by_sound else get_close_matches(said, alike, 2, LIKENESS)
        others = [] if re.search("[0-9]", word) else [w for s in nearest for w in by_sound[s]]
        spellings.append([word, *sorted(others)[:6]])
    return spellings


@cache
def _kind_names() -> list[tuple[str, str]]:
    """List each name of each hazard and countermeasure, in every language, with its key."""
    others = synonyms.HAZARDS | synonyms.COUNTERMEASURES
    names = [(name, kind) for kind, also in others.items() for name in also]
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names += [(str(label), k) for k, label in Hazard.choices + CountermeasureKind.choices]
    return names


@cache
def _kinds() -> dict[str, set[str]]:
    kinds = defaultdict(set)
    for name, kind in _kind_names():
        kinds[squash(name)].add(kind)
    return dict(kinds)
