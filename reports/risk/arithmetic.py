"""A site's risk and a plan's benefit, worked in words."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.money import grouped, plain_number
from common.regional import Regional
from reports.rendering.estimates import two_figures
from reports.risk.assumptions import percent_text, short_money
from reports.risk.formulas import Assumptions, Effect, Exposure
from reports.risk.record import Seasons


class Working(NamedTuple):
    """Writes out each part of one site's risk."""

    site: Exposure
    assumed: Assumptions
    regional: Regional
    seasons: Seasons

    def _money(self, amount: Decimal | None) -> str:
        return short_money(amount or Decimal(0), self.regional)

    @property
    def _traffic(self) -> dict[str, str]:
        aadt = grouped(self.assumed.traffic(self.site), self.regional)
        return {"aadt": aadt, "vehicle_day": self._money(self.assumed.vehicle_day)}

    def failure(self) -> str:
        site, assumed = self.site, self.assumed
        if (chance := assumed.chance_of(site)) is None:
            return _("With no condition, the risk of a large failure can’t be worked out.")
        facts = self._traffic | {
            "restoration": self._money(assumed.restoration_of(site)),
            "days": plain_number(assumed.days_closed_of(site)),
            "loss": self._money(assumed.loss(site)),
            "chance": percent_text(chance),
            "risk": self._money(assumed.failure_risk(site)),
        }
        text = _(
            "Loss = %(restoration)s + %(days)s days × %(aadt)s vehicles × %(vehicle_day)s = "
            "%(loss)s. Risk = %(chance)s × loss = %(risk)s a year."
        )
        return text % facts

    def closures(self) -> str:
        record, own = self.site.record, self.site.own
        first = own.first_season if own else None
        seasons = self.seasons.text(first)
        if record is None:
            none = _("No incident is on record at this site.")
            return f"{none} {seasons}" if self.seasons.on_record(first) else seasons
        facts = self._traffic | {
            "hours": plain_number(record.hours),
            "clearing": self._money(record.clearing),
            "seasons": str(record.seasons),
            "risk": self._money(self.assumed.closure_risk(self.site)),
        }
        text = _(
            "Closures = (%(hours)s h ÷ 24 × %(aadt)s vehicles × %(vehicle_day)s + %(clearing)s "
            "for clearing) ÷ %(seasons)s = %(risk)s a year."
        )
        untimed = ngettext(
            "%(count)d incident has no known hours, so it may be more.",
            "%(count)d incidents have no known hours, so it may be more.",
            record.untimed,
        )
        more = [untimed % {"count": record.untimed}] * bool(record.untimed)
        return " ".join([text % facts, seasons, *more])

    def life(self) -> str:
        site, assumed = self.site, self.assumed
        if (falls := assumed.falls_a_year(site)) is None:
            return ""
        facts = self._traffic | {
            "falls": plain_number(round(falls, 5)),
            "chance": plain_number(assumed.chance_of(site) or 0),
            "incidents": str(site.record.incidents if site.record else 0),
            "seasons": str(site.record.seasons if site.record else 1),
            "length": plain_number(assumed.vehicle_length_m),
            "speed": str(assumed.speed_kmh),
            "there": plain_number(two_figures(assumed.presence(site))),
            "occupants": plain_number(assumed.occupants),
            "vulnerability": plain_number(assumed.vulnerability),
            "risk": plain_number(two_figures(assumed.life_risk(site) or Decimal(0))),
        }
        counted = _("Falls a year = %(incidents)s ÷ %(seasons)s + %(chance)s for a large failure.")
        text = _(
            "A vehicle is there with a chance of %(aadt)s × %(length)s m ÷ (24 h × %(speed)s km/h) "
            "= %(there)s. Deaths a year = %(falls)s falls × %(there)s × %(occupants)s people × "
            "%(vulnerability)s = %(risk)s."
        )
        return " ".join([counted % facts] * bool(site.record) + [text % facts])

    def overruled(self) -> str:
        if self.site.own is None:
            return ""
        said = _("An engineer has set this site’s own figures: %(reason)s.")
        return said % {"reason": self.site.own.reason.rstrip(".")}

    def benefit(self, effect: Effect | None) -> str:
        site, assumed = self.site, self.assumed
        if effect is None or assumed.benefit(site, *effect) is None:
            return ""
        said = []
        if site.condition:
            gain = _(
                "Benefit = loss × %(failures).4f discounted failures avoided at condition "
                "%(after)d."
            )
            failures = assumed.failures_avoided_at(site, effect.after, effect.life)
            said.append(gain % {"failures": failures, "after": effect.after})
        if effect.life or effect.upkeep or effect.stopped:
            more = _(
                "Add (%(share)d%% of the closures − %(upkeep)s of upkeep) × %(factor).2f, for "
                "%(years)d years discounted."
            )
            years = assumed.years_counted(effect.life)
            facts = {"share": effect.stopped or 0, "upkeep": self._money(effect.upkeep)}
            said.append(more % (facts | {"factor": assumed.annuity(years), "years": years}))
        return " ".join(said)

    def whole(self, effect: Effect | None) -> str:
        parts = [self.failure(), self.closures(), self.life(), self.overruled()]
        return "\n".join(filter(None, [*parts, self.benefit(effect)]))
