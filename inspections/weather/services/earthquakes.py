"""Saving earthquakes, and knowing one again when it is reported twice."""

import copy
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from common.geodesy import checked_position, distance_m, probably_swapped
from common.history import save_many_as
from inspections.models import Earthquake, ScheduleRules
from inspections.schedule.coverage import Coverage
from inspections.schedule.services.sweep import sweep_triggers
from inventory.choices import Role
from inventory.loading.kinds import Outcome
from inventory.models import Office, Person
from inventory.writing import NO_CHANGES, Changes, editing

FACTS = ["occurred_at", "latitude", "longitude", "depth_km", "magnitude", "place"]
FIELDS = [*FACTS, "catalogue_id", "aliases", "revised_at", "is_deleted"]
# Where one of two reports has no id, they are one earthquake if they lie this close.
SAME_TIME, SAME_PLACE_M, SAME_MAGNITUDE = timedelta(seconds=60), 50_000, 1.0
# No revision moves an earthquake farther than this.
REVISED_TIME, REVISED_PLACE_M = timedelta(minutes=10), 300_000
REGION_KM = 500


def check_earthquake(earthquake: Earthquake) -> None:
    earthquake.clean_fields(exclude=["office"])
    if earthquake.occurred_at > timezone.now() + timedelta(hours=1):
        message = _("This time is in the future. Give the Western date.")
        raise ValidationError({"occurred_at": message})


def check_same_earthquake(known: Earthquake, report: Earthquake) -> None:
    """Refuse a report that has the id of another earthquake."""
    is_then = abs(known.occurred_at - report.occurred_at) <= REVISED_TIME
    if not is_then or distance_m(known.position, report.position) > REVISED_PLACE_M:
        message = _("This id belongs to an earthquake at another time or place: %(time)s UTC.")
        time = f"{known.occurred_at.astimezone(UTC):%Y-%m-%d %H:%M}"
        raise ValidationError({"catalogue_id": message % {"time": time}})


def save_earthquake(
    actor: Person | None, earthquake: Earthquake, changes: Changes = NO_CHANGES
) -> Earthquake:
    """Add or change an earthquake that is typed in. Its tasks open, or are cancelled, at once."""
    with editing(actor, earthquake, Role.ENGINEER, changes) as stored:
        check_earthquake(earthquake)
        if stored:
            earthquake.revised_at = timezone.now()
        is_moved = not stored or stored.position != earthquake.position
        if is_moved:
            _refuse_swapped(earthquake)
        if is_moved or (stored and stored.occurred_at != earthquake.occurred_at):
            _refuse_double(earthquake)
    sweep_triggers(earthquake.office)
    return earthquake


def _refuse_swapped(earthquake: Earthquake) -> None:
    """Refuse an epicentre that is far from every site, and would be near if it were swapped."""
    coverage, position = Coverage(ScheduleRules.of(earthquake.office)), earthquake.position
    if coverage.within(position, REGION_KM):
        return
    if position.swapped.is_on_earth and coverage.within(position.swapped, REGION_KM):
        raise probably_swapped(position)
    checked_position(*position)


def _refuse_double(earthquake: Earthquake) -> None:
    span = (earthquake.occurred_at - SAME_TIME, earthquake.occurred_at + SAME_TIME)
    for known in earthquake.office.earthquakes.standing().filter(occurred_at__range=span):
        if known.pk != earthquake.pk and are_alike(known, earthquake):
            message = _("This earthquake is recorded already: %(known)s. Edit that one.")
            raise ValidationError(message % {"known": known})


def are_alike(one: Earthquake, other: Earthquake) -> bool:
    """Tell whether two reports of about one time are of one earthquake."""
    step = abs((one.magnitude or 0) - (other.magnitude or 0))
    is_near = distance_m(one.position, other.position) <= SAME_PLACE_M
    return is_near and step <= SAME_MAGNITUDE and not (one.aliases and other.aliases)


def delete_earthquake(actor: Person | None, earthquake: Earthquake) -> None:
    """Mark an earthquake as deleted. Its row stays, so that no later file brings it back."""
    save_earthquake(actor, earthquake, {"is_deleted": True})


class Catalogue:
    """An office's earthquakes, into which a file's or a feed's reports are merged."""

    def __init__(self, office: Office) -> None:
        self.office = office
        self.saved = list(office.earthquakes.order_by("occurred_at"))
        self.times = [each.occurred_at for each in self.saved]
        self.by_alias = {alias: each for each in self.saved for alias in each.aliases}
        self.changed: dict[int, Earthquake] = {}
        self.counts: Counter[Outcome] = Counter()

    def merge(self, reports: Sequence[Earthquake]) -> None:
        """Add or revise an earthquake for each report.

        A deleted report needs only its aliases and the time of its revision.
        """
        lookalikes = self._pair_lookalikes(reports)
        unnamed: set[tuple[object, ...]] = set()
        for index, report in enumerate(reports):
            named = {id(e): e for alias in report.aliases if (e := self.by_alias.get(alias))}
            matches = sorted(named.values(), key=lambda each: each.is_deleted)
            known = matches[0] if matches else lookalikes.get(index)
            facts = tuple(getattr(report, name, None) for name in FACTS)
            if not report.aliases and facts in unnamed:
                self.counts[Outcome.UNCHANGED] += 1
            elif known:
                self.counts[self._revise(known, report, matches[1:])] += 1
            elif not report.is_deleted:
                report.office = self.office
                self._keep(report)
                self.counts[Outcome.NEW] += 1
            unnamed.add(facts)

    def _pair_lookalikes(self, reports: Sequence[Earthquake]) -> dict[int, Earthquake]:
        """Pair reports with saved earthquakes that look the same, where one has no id.

        The closest in time go first, and each once, so that an aftershock stays itself.
        """
        pairs = []
        for index, report in enumerate(reports):
            if report.is_deleted or any(alias in self.by_alias for alias in report.aliases):
                continue
            first = bisect_left(self.times, report.occurred_at - SAME_TIME)
            last = bisect_right(self.times, report.occurred_at + SAME_TIME)
            for known in self.saved[first:last]:
                if are_alike(known, report):
                    apart_m = distance_m(known.position, report.position)
                    pairs.append(
                        (abs(known.occurred_at - report.occurred_at), apart_m, index, known)
                    )
        paired: dict[int, Earthquake] = {}
        taken = set()
        for _gap, _apart, index, known in sorted(pairs, key=lambda pair: pair[:3]):
            if index not in paired and known.pk not in taken:
                paired[index] = known
                taken.add(known.pk)
        return paired

    def _revise(self, known: Earthquake, report: Earthquake, doubles: list[Earthquake]) -> Outcome:
        before = copy.copy(known)
        if known.revised_at and (known.aliases or not report.aliases):
            is_newer = report.revised_at is not None and report.revised_at > known.revised_at
        else:
            is_newer = bool(report.aliases or not known.aliases)
        # USGS deletes a duplicate under an id that the surviving record may still list.
        is_about_a_double = report.is_deleted and report.catalogue_id != known.catalogue_id
        if is_newer and not is_about_a_double:
            for name in [] if report.is_deleted else [*FACTS, "catalogue_id"]:
                if (value := getattr(report, name)) not in (None, ""):
                    setattr(known, name, value)
            known.is_deleted, known.revised_at = report.is_deleted, report.revised_at
        aliases = {*known.aliases, *report.aliases}
        for double in doubles:  # The catalogue has found that two were one.
            aliases |= {*double.aliases}
            double.is_deleted, double.aliases = True, []
            self._keep(double)
        known.aliases = sorted(aliases)
        if all(getattr(known, name) == getattr(before, name) for name in FIELDS):
            return Outcome.UNCHANGED
        self._keep(known)
        return Outcome.CHANGED

    def _keep(self, earthquake: Earthquake) -> None:
        self.changed[id(earthquake)] = earthquake
        self.by_alias |= dict.fromkeys(earthquake.aliases, earthquake)

    def save(self, actor: Person | None, reason: str) -> None:
        save_many_as(list(self.changed.values()), actor, reason, fields=FIELDS)
