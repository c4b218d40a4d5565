"""What has happened at sites, and the seasons over which a road was watched."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inventory.models import Site
from maintenance.incidents.choices import Blockage
from maintenance.incidents.hours import Span, hours_in
from maintenance.models import Incident
from reports.models import QuietSeason, RiskSettings, SiteAssumptions
from reports.risk.formulas import Own, Record


class Fall(NamedTuple):
    """One slope event, as far as risk needs it."""

    site: int | None
    road: int
    date: date
    blockage: str
    closed_hours: Decimal | None
    closed_spans: list[Span]
    cost: Decimal | None


def read_falls(incidents: Any) -> list[Fall]:
    return [Fall(*row) for row in incidents.slope_events().order_by().values_list(*Fall._fields)]


def hours_of(falls: Sequence[Fall]) -> Decimal:
    """Add up the closures that have ended. An hour that two of them share counts once."""
    ended = [each for each in falls if each.closed_hours is not None]
    untimed = (each.closed_hours or Decimal(0) for each in ended if not each.closed_spans)
    return sum(untimed, hours_in(span for each in ended for span in each.closed_spans))


def record_of(falls: Sequence[Fall], seasons: int) -> Record:
    may_close = [each for each in falls if each.blockage in ("", Blockage.CLOSED)]
    return Record(
        incidents=len(falls),
        hours=hours_of(falls),
        clearing=sum((each.cost or Decimal(0) for each in falls), Decimal(0)),
        seasons=seasons,
        untimed=sum(each.closed_hours is None for each in may_close),
    )


class Seasons(NamedTuple):
    """A road's seasons, each named by the Western year in which it starts."""

    now: int
    eventful: set[int]
    quiet: set[int]  # By the office's word. One with an incident is eventful all the same.

    def on_record(self, first: int | None = None) -> list[int]:
        return sorted(each for each in self.eventful | self.quiet if each >= (first or 0))

    def missing(self, first: int | None = None) -> list[int]:
        """List the past seasons since the first on record of which nothing is known."""
        known = self.on_record(first)
        return [each for each in range(min(known, default=self.now), self.now) if each not in known]

    def state(self, season: int) -> str:
        if season in self.eventful:
            return "recorded"
        return "quiet" if season in self.quiet else "missing"

    def text(self, first: int | None = None) -> str:
        if not (known := self.on_record(first)):
            return _("No season is on record for this road, so its closures are unknown.")
        said = _("Seasons on record: %(count)d (%(seasons)s).")
        said %= {"count": len(known), "seasons": runs_text(known)}
        if missing := self.missing(first):
            said += " " + _("Missing, and not counted as quiet: %(seasons)s.") % {
                "seasons": runs_text(missing)
            }
        return said


def runs_text(years: Sequence[int]) -> str:
    """Write rising years, with three or more in a row as `2019–2022`."""
    runs: list[list[int]] = []
    for year in years:
        if not runs or runs[-1][-1] != year - 1:
            runs.append([])
        runs[-1].append(year)
    return ", ".join(
        f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs
    )


def read_seasons(settings: RiskSettings, roads: Iterable[int]) -> dict[int, Seasons]:
    now = settings.season_of(settings.office.regional.today())
    found = {road: Seasons(now, set(), set()) for road in roads}
    incidents = Incident.objects.distinct_slides().filter(road__in=found).order_by()
    for road, day in incidents.values_list("road", "date").distinct():
        found[road].eventful.add(settings.season_of(day))
    for road, season in QuietSeason.objects.filter(road__in=found).values_list("road", "season"):
        found[road].quiet.add(season)
    return found


def read_evidence(
    sites: QuerySet[Site], settings: RiskSettings
) -> dict[int, tuple[Record | None, Own | None]]:
    """Read the record and the own assumptions of those sites that have either."""
    among = sites.order_by().values("pk")
    set_apart = SiteAssumptions.objects.filter(site__in=among).overruling()
    owns = {site: Own(*values) for site, *values in set_apart.values_list("site", *Own._fields)}
    firsts = {site: own.first_season or 0 for site, own in owns.items()}
    falls: dict[Any, list[Fall]] = defaultdict(list)
    for fall in read_falls(Incident.objects.filter(site__in=among)):
        if settings.season_of(fall.date) >= firsts.get(fall.site, 0):
            falls[fall.site].append(fall)
    seasons = read_seasons(settings, {each[0].road for each in falls.values()})
    records = {
        site: record_of(own, len(seasons[own[0].road].on_record(firsts.get(site))))
        for site, own in falls.items()
    }
    return {site: (records.get(site), owns.get(site)) for site in records.keys() | owns.keys()}
