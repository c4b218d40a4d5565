"""Inputs that the register already holds: an earlier result, a gauge's record, the office's kh."""

from calendar import monthrange
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.geodesy import distance_m
from design.calculations.freshness import Freshness
from design.calculations.models import Feeder
from design.methods import all_methods, get_method
from design.models import Calculation, DesignSettings
from inspections.models import Gauge, ScheduleRules
from inventory.models import Office, Site

MAX_OFFERED = 6
LEAST_YEARS = 3
GAUGE_REACH_M = 25_000  # A gauge that is farther off is offered, but fills nothing by itself.
LEAST_SHARE_READ = 0.9  # Of the days of a year's wet season.


@dataclass(frozen=True)
class Origin:
    """An earlier calculation or a gauge, with the inputs that it supplies to a method."""

    key: str  # Names it in a form.
    name: str
    inputs: dict[str, Any]
    calculation: Calculation | None = None
    length_m: float | None = None  # Of the works, where they must be as long as the origin's.
    away_m: float = inf  # Of a gauge, from the site.

    @property
    def feeder(self) -> Feeder | None:
        saved = self.calculation
        return Feeder.model_validate(saved, from_attributes=True) if saved else None

    @property
    def from_m(self) -> int | None:
        """The station where the calculation was last placed, or for which it was saved."""
        if self.calculation is None:
            return None
        last = self.calculation.uses.last()
        return last.from_m if last else self.calculation.from_m

    def describe(self, slug: str, given: dict[str, Any]) -> str:
        """Say which of `given` are still as this supplied them. Empty if none is."""
        labels = [
            _(field.label)
            for field in get_method(slug).fields
            if field.name in self.inputs and holds(given.get(field.name), self.inputs[field.name])
        ]
        facts = {"inputs": "; ".join(labels), "origin": self.name}
        return _("From %(origin)s: %(inputs)s.") % facts if labels else ""


def holds(given: Any, supplied: Any) -> bool:
    """Tell whether an input is as supplied, though its rows may have gained their defaults."""
    if isinstance(supplied, dict):
        return isinstance(given, dict) and all(holds(given.get(k), v) for k, v in supplied.items())
    if isinstance(supplied, list):
        is_as_long = isinstance(given, list) and len(given) == len(supplied)
        return is_as_long and all(map(holds, given, supplied))
    return bool(given == supplied)


def _rounded(value: Any) -> Any:
    """Round to six figures, so that a form can show all of it."""
    if isinstance(value, dict):
        return {key: _rounded(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def of_calculation(calculation: Calculation, slug: str) -> Origin:
    method = get_method(calculation.method)
    inputs = _rounded(method.carry(calculation.result, slug))
    name = _("“%(name)s” of %(date)s") % {
        "name": calculation.name,
        "date": western_text(calculation.designed_on),
    }
    length_m = method.carry_length(calculation.result, slug)
    return Origin(str(calculation.uuid), name, inputs, calculation, length_m)


def of_office(office: Office | None, slug: str, given: Mapping[str, Any]) -> Origin:
    """Supply the office's usual kh to a method that takes one, unless `given` has its own."""
    names = [f.name for f in get_method(slug).fields if f.symbol == "kh"]
    empty = [name for name in names if given.get(name) is None]
    kh = DesignSettings.of(office).seismic_kh if office and empty else None
    inputs = {} if kh is None else dict.fromkeys(empty, kh)
    return Origin("office", _("the office’s design assumptions"), inputs)


def renewed(calculation: Calculation, freshness: Freshness) -> list[Origin]:
    """List what stands now for each calculation that fed this one."""
    slug = calculation.method
    feeders = calculation.feeders
    if calculation.before_verdicts and calculation.origins:  # Only sentences name what fed it.
        earlier = calculation.site.calculations.filter(
            method__in=_feeders(slug), pk__lt=calculation.pk
        )
        origins = (of_calculation(each, slug) for each in earlier)
        feeding = [o.feeder for o in origins if o.describe(slug, calculation.result.inputs)]
        feeders = [each for each in feeding if each][:1]
    return [of_calculation(each, slug) for each in map(freshness.successor, feeders) if each]


def _feeders(slug: str) -> list[str]:
    return [m.slug for m in all_methods().values() if any(f.method == slug for f in m.feeds)]


def offered(site: Site, slug: str, also: list[str]) -> list[Origin]:
    """List the newest of what can feed the method at this site, and whichever `also` names."""
    saved = site.calculations.filter(method__in=_feeders(slug))
    keys = list(saved.values_list("uuid", flat=True))
    wanted = [*keys[:MAX_OFFERED], *(key for key in keys if str(key) in also)]
    origins = [of_calculation(each, slug) for each in saved.filter(uuid__in=wanted)]
    if slug == "design-rainfall":
        origins += _of_gauges(site, also)
    return [origin for origin in origins if origin.inputs]


def saved_rain(site: Site, slug: str) -> list[Origin]:
    """Give the site's latest design rainfall, if it has one that feeds the method."""
    latest = site.calculations.filter(method="design-rainfall")[:1]
    return [origin for each in latest if (origin := of_calculation(each, slug)).inputs]


def nearest_gauge(site: Site) -> Origin | None:
    return next((each for each in _of_gauges(site, [], 1) if each.away_m <= GAUGE_REACH_M), None)


def _of_gauges(site: Site, also: list[str], most: int = MAX_OFFERED) -> list[Origin]:
    """List the nearest gauges whose record is long enough to fit."""

    def distance(gauge: Gauge) -> float:
        return (
            distance_m(site.position, gauge.position) if site.position and gauge.position else inf
        )

    months = _wet_months(ScheduleRules.of(site.office))
    found: list[Origin] = []
    for gauge in sorted(Gauge.objects.real().filter(office=site.office), key=distance):
        key = f"gauge-{gauge.pk}"
        if len(found) >= most and key not in also:
            continue
        maxima, left_out = _annual_maxima(gauge, months)
        if len(maxima) < LEAST_YEARS:
            continue
        name = _("gauge %(gauge)s, %(count)d years from %(first)d to %(last)d") % {
            "gauge": gauge,
            "count": len(maxima),
            "first": min(maxima),
            "last": max(maxima),
        }
        if (away_m := distance(gauge)) < inf:
            name += ", " + _("%(km).1f km away") % {"km": away_m / 1000}
        if left_out:
            years = ", ".join(map(str, left_out))
            name += " " + _("(left out for gaps in the wet season: %(years)s)") % {"years": years}
        found.append(Origin(key, name, {"annual_maxima_mm": list(maxima.values())}, away_m=away_m))
    return found


def _wet_months(rules: ScheduleRules) -> list[int]:
    """List the months between the office's two rounds of inspection."""
    before, after = int(rules.before_monsoon_due[:2]), int(rules.after_monsoon_opens[:2])
    between = [(before + i) % 12 + 1 for i in range((after - before - 1) % 12)]
    return between or list(range(1, 13))


def _annual_maxima(gauge: Gauge, wet_months: list[int]) -> tuple[dict[int, float], list[int]]:
    """Find each year's wettest day, and the years in which it may well have gone unread."""
    wet_days = gauge.readings.filter(date__month__in=wet_months, is_partial=False)
    days_read = dict(wet_days.values_list("date__year").order_by().annotate(Count("pk")))
    maxima, left_out = {}, []
    for year, rain_mm, _days in gauge.annual_maxima():
        days = sum(monthrange(year, month)[1] for month in wet_months)
        if days_read.get(year, 0) >= LEAST_SHARE_READ * days:
            maxima[year] = float(rain_mm)
        else:
            left_out.append(year)
    return maxima, left_out
