"""One site's risk in full, and its closures before and after its works."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.db.models import Max, Min

from common.money import round_money
from design.models import Plan
from design.plans.models import EFFECT_FIELDS
from inventory.models import Site
from maintenance.models import Incident, WorkOrder
from reports.models import RiskSettings
from reports.risk.arithmetic import Working
from reports.risk.formulas import Effect, Record
from reports.risk.ordering import read_entries
from reports.risk.record import read_falls, read_seasons, record_of


class BeforeAndAfter(NamedTuple):
    title: str
    done_on: date
    expected_percent: int | None  # Of closures stopped, as the plan said.
    before: Record
    after: Record


class Profile:
    def __init__(self, site: Site) -> None:
        self.site, self.settings = site, RiskSettings.of(site.office)
        self.assumed = assumed = self.settings.assumptions
        self.exposure = read_entries(Site.objects.filter(pk=site.pk), self.settings)[0].exposure
        self.seasons = read_seasons(self.settings, [site.road_id])[site.road_id]
        self.working = Working(self.exposure, assumed, site.office.regional, self.seasons)
        self.annual_risk = assumed.annual_risk(self.exposure)
        self.failure_risk, self.closure_risk, self.life_risk = assumed.parts(self.exposure)
        self.first_season = self.exposure.own.first_season if self.exposure.own else None
        self.seasons_on_record = self.seasons.on_record(self.first_season)
        self.missing_seasons = self.seasons.missing(self.first_season)
        self.seasons_text = self.seasons.text(self.first_season)
        self._falls = read_falls(site.incidents)

    @property
    def by_season(self) -> list[tuple[int, Record]]:
        season_of = self.settings.season_of
        return [
            (season, record_of([e for e in self._falls if season_of(e.date) == season], 1))
            for season in self.seasons_on_record
        ]

    @cached_property
    def works(self) -> BeforeAndAfter | None:
        """Divide the record at the day on which the site's last plan was built.

        The season of the works is on record for a side only if the road has an incident there.
        """
        built = WorkOrder.objects.finished().filter(site=self.site, built_plan__isnull=False)
        order = built.select_related("built_plan").order_by("done_on", "pk").last()
        if order is None or order.done_on is None or order.built_plan is None:
            return None
        day, season_of = order.done_on, self.settings.season_of
        slides = Incident.objects.distinct_slides().filter(road=self.site.road_id)
        start = date(season_of(day), self.settings.season_month, 1)
        slides = slides.filter(date__gte=start, date__lt=start.replace(year=start.year + 1))
        span, known = (
            slides.aggregate(first=Min("date"), last=Max("date")),
            self.seasons.on_record(),
        )
        earlier = sum(each < season_of(day) for each in known) + (
            (span["first"] or date.max) <= day
        )
        later = sum(each > season_of(day) for each in known) + ((span["last"] or date.min) > day)
        return BeforeAndAfter(
            order.built_plan.title,
            day,
            order.built_plan.closures_stopped_percent,
            record_of([each for each in self._falls if each.date <= day], earlier),
            record_of([each for each in self._falls if each.date > day], later),
        )


class Appraisal(NamedTuple):
    """What one plan costs over its life, and what it removes."""

    plan: Plan
    years: int
    whole_life_cost: Decimal
    yearly_cost: Decimal
    risk_removed: Decimal | None
    benefit: Decimal | None

    @property
    def ratio(self) -> Decimal | None:
        is_known = self.benefit is not None and self.plan.total
        return round((self.benefit or Decimal(0)) / self.plan.total, 1) if is_known else None


def appraise(profile: Profile, plan: Plan) -> Appraisal:
    assumed, site = profile.assumed, profile.exposure
    effect = Effect(*(getattr(plan, name) for name in EFFECT_FIELDS))
    years = effect.life or assumed.horizon_years
    whole = round_money(plan.total + (effect.upkeep or 0) * assumed.annuity(years))
    yearly, benefit = round_money(whole / assumed.annuity(years)), assumed.benefit(site, *effect)
    removed = None if benefit is None else assumed.risk_removed(site, effect)
    return Appraisal(plan, years, whole, yearly, removed, benefit)
