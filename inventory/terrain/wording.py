"""A catchment and a slope in words. What the terrain shows only in part is "at least"."""

from django.utils.translation import gettext as _

from inventory.models import Crossing
from inventory.terrain.slopes import Slope


def _amount(text: str, is_partial: bool) -> str:
    text = text.replace(" ", "\N{NO-BREAK SPACE}")
    return _("at least %(amount)s") % {"amount": text} if is_partial else text


def metres(value: float, is_partial: bool) -> str:
    return _amount(f"{value:,.0f} m", is_partial)


def area(km2: float, is_partial: bool) -> str:
    return _amount(f"{km2:,.{2 if km2 < 10 else 0}f} km²", is_partial)


def melton(crossing: Crossing) -> str:
    """More catchment could move the ratio either way, so that of a part is only "about"."""
    ratio = f"{crossing.melton:.2f}"
    return _("about %(ratio)s") % {"ratio": ratio} if crossing.is_partial else ratio


def of_crossing(crossing: Crossing) -> str:
    return _("Catchment %(area)s, relief %(relief)s, Melton ratio %(melton)s.") % {
        "area": area(crossing.area_km2, crossing.is_partial),
        "relief": metres(crossing.relief_m, crossing.is_partial),
        "melton": melton(crossing),
    }


def of_slope(slope: Slope) -> str:
    facts = {"height": metres(slope.height_m, slope.is_partial), "angle": slope.angle_deg}
    return _("The ground rises %(height)s, at up to %(angle)d°.") % facts
