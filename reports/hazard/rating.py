"""A site's preliminary hazard rating, from its records and from what was answered.

The program's formulas are in feet. How a record becomes a score is our assumption.
"""

from collections import Counter
from collections.abc import Iterator
from math import sqrt
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.history import name_of
from common.locks import lock_offices
from inspections.models import Rating as PartRating
from inventory import writing
from inventory.choices import Consequence, Ground, Hazard, Role
from inventory.models import Person, Site
from inventory.rock.models import measured
from reports.hazard.models import SCORES, HazardAnswers

FOOT_M = 0.3048
LETTERS = {"width": "A", "offset": "B", "length": "C", "ditch": "D"}
LETTERS |= {"falls": "E", "block": "F", "use": "G", "traffic": "H"}
CATEGORIES = {
    "slide": ("width", "offset", "length", "use", "traffic"),
    "rock": ("ditch", "falls", "block", "use", "traffic"),
}
DITCH = dict(zip(("none", "minor", "moderate", "severe"), SCORES, strict=True))
WIDTH = dict(zip(Consequence.values, (3, 27, 81), strict=True))
USE = dict(zip(Consequence.values, SCORES, strict=False))
FALLS_A_YEAR = (1, 3, 10)  # The most for each of the first three scores.
WEEK_H = 7 * 24


class Score(NamedTuple):
    key: str
    letter: str
    label: str
    score: int | None
    source: str  # Empty if it is unknown.


class Rating(NamedTuple):
    kind: str
    scores: list[Score]

    @property
    def total(self) -> int:
        """The sum, with the least score for each category that is unknown."""
        return sum(each.score or SCORES[0] for each in self.scores)

    @property
    def is_complete(self) -> bool:
        return all(each.score for each in self.scores)


def computed(exponent: float) -> int:
    return max(1, min(100, round(3 ** min(exponent, 5))))


def _face_ratings(site: Site) -> QuerySet[PartRating]:
    visits = site.inspections.in_force()
    rated = PartRating.objects.filter(inspection__in=visits, part=Ground.ROCK_FACE)
    return rated.order_by("-inspection__date", "-inspection")


def _of_rock(site: Site, incidents: list[Any]) -> Iterator[tuple[str, int, str]]:
    answers = _face_ratings(site).values_list("answers", flat=True)
    if ditch := next((DITCH[e["ditch"]] for e in answers if e.get("ditch") in DITCH), None):
        yield "ditch", ditch, _("The rock face’s checklist")
    falls = (each for each in incidents if each.hazard in (Hazard.ROCKFALL, ""))
    for year, count in Counter(each.date.year for each in falls).most_common(1):
        source = _("Falls on record in %(year)d: %(count)d") % {"year": year, "count": count}
        yield "falls", SCORES[sum(count > most for most in FALLS_A_YEAR)], source
    if (survey := measured(site).get("block_size_m")) and (size := survey.block_size_m):
        yield "block", computed(size / FOOT_M), _("Blocks up to %(size)s m.") % {"size": size}


def known(site: Site, kinds: list[str]) -> dict[str, tuple[int, str]]:
    """Give the score and its source for each category that the site's records answer."""
    incidents = list(site.incidents.slope_events())
    consequence = f"{_('Consequence')}: {site.get_consequence_display()}"
    found = {
        "width": (WIDTH[site.consequence], consequence),
        "use": (USE[site.consequence], consequence),
    }
    if longest := max((each.hours_closed or 0 for each in incidents), default=0):
        source = _("Its longest closure: %(hours)g h") % {"hours": round(float(longest), 1)}
        found["use"] = SCORES[3 if longest > WEEK_H else 2], source
    if length := site.until_m - site.from_m:
        found["length"] = computed(sqrt(length / FOOT_M / 25)), f"{length} m"
    if aadt := site.road.aadt:
        found["traffic"] = computed(sqrt(aadt / 50)), _("The road’s traffic: %(n)d") % {"n": aadt}
    if "rock" in kinds:
        found |= {key: (score, source) for key, score, source in _of_rock(site, incidents)}
    return found


def kinds_of(site: Site) -> list[str]:
    """Choose the ratings. A rock face that was rated calls for rockfall's, named or not."""
    is_rock = Hazard.ROCKFALL in site.hazards or _face_ratings(site).exists()
    is_slide = not is_rock or any(each != Hazard.ROCKFALL for each in site.hazards)
    return ["rock"] * is_rock + ["slide"] * is_slide


def answers_of(site: Site) -> HazardAnswers:
    return HazardAnswers.objects.filter(site=site).first() or HazardAnswers(site=site)


def ratings_of(site: Site) -> list[Rating]:
    """Rate a site for rockfall, for slides, or for both."""
    kinds, answers = kinds_of(site), answers_of(site)
    found = known(site, kinds)

    def score(key: str) -> Score:
        label = capfirst(name_of(HazardAnswers._meta.get_field(key)))
        if given := getattr(answers, key):
            said = _("Answered: %(answer)s") % {"answer": getattr(answers, f"get_{key}_display")()}
            return Score(key, LETTERS[key], label, given, said)
        return Score(key, LETTERS[key], label, *found.get(key, (None, "")))

    return [Rating(kind, [score(key) for key in CATEGORIES[kind]]) for kind in kinds]


@transaction.atomic
def answer(actor: Person | None, site: Site, changes: writing.Changes) -> HazardAnswers:
    """Give or take back scores. The first answer stores the site's row."""
    lock_offices([site.office])
    return writing.save(actor, answers_of(site), Role.INSPECTOR, changes)
