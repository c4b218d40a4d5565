"""The assumptions in words, as each report that uses them prints them."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from common.money import grouped, money_text, plain_number, round_money
from common.regional import Regional
from reports.rendering.content import Fact
from reports.risk.formulas import Assumptions


def percent_text(share: Decimal) -> str:
    return f"{plain_number(share * 100)}%"


def short_money(amount: Decimal, regional: Regional) -> str:
    """Write money for sentences: with no paisa where there are none."""
    return money_text(round_money(amount), regional).removesuffix(".00")


def evidence_facts(assumed: Assumptions) -> list[Fact]:
    closures = _(
        "Hours closed at the site, priced as above, and clearing costs, over the seasons on record"
    )
    life = _(
        "Vehicles of %(length)s m at %(speed)d km/h, with %(occupants)s people, of whom %(share)s "
        "die if hit. It is never added to money"
    ) % {
        "length": plain_number(assumed.vehicle_length_m),
        "speed": assumed.speed_kmh,
        "occupants": plain_number(assumed.occupants),
        "share": percent_text(assumed.vulnerability),
    }
    plans = _("Its benefit ends with its service life, and its upkeep comes off it")
    return [
        Fact(_("Frequent closures"), closures),
        Fact(_("Risk to life"), life),
        Fact(_("Life of a plan"), plans),
    ]


def assumption_facts(
    assumed: Assumptions, regional: Regional, more: Iterable[Fact] = ()
) -> list[Fact]:
    def listed(texts: Iterable[str]) -> str:
        return "; ".join(texts)

    levels = ("low", "medium", "high")
    traffic = _("%(cost)s for each vehicle and day; %(aadt)s vehicles a day where not known") % {
        "cost": short_money(assumed.vehicle_day, regional),
        "aadt": grouped(assumed.unknown_aadt, regional),
    }
    benefit = _(
        "The risk avoided over %(years)d years, discounted at %(rate)s%% a year, "
        "and once more for each year of delay"
    ) % {"years": assumed.horizon_years, "rate": plain_number(assumed.discount_percent)}
    return [
        Fact(
            _("Yearly chance of failure, conditions 1 to 5"),
            listed(percent_text(assumed.chance[each]) for each in sorted(assumed.chance)),
        ),
        Fact(
            _("Restoration: low, medium, high consequence"),
            listed(short_money(assumed.restoration[each], regional) for each in levels),
        ),
        Fact(
            _("Days closed: low, medium, high consequence"),
            listed(plain_number(assumed.days_closed[each]) for each in levels),
        ),
        Fact(_("Cost of a closure"), traffic),
        Fact(
            _("Median years in conditions 1 to 4"),
            listed(plain_number(assumed.median_stay[e]) for e in sorted(assumed.median_stay)),
        ),
        Fact(_("Benefit of a plan"), benefit),
        *more,
        Fact(_("Source"), _("These are the office’s assumptions, not measurements.")),
    ]
