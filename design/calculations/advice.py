"""Countermeasures to consider at a site, from its hazards and what is known of its sizes."""

from typing import Any

from django.utils.translation import gettext

from design.models import Calculation
from inventory.models import Site

# By method: which of its outputs gives which size.
_SIZES = {
    "rockfall": {"energy_kj": "rock_energy_kj"},
    "slope-stability": {
        "slip_depth_m": "slip_depth_m",
        "remaining_force_kn_m": "required_force_kn_m",
    },
}


def known_sizes(site: Site) -> dict[str, Any]:
    """Gather sizes from the site's newest calculations and its tallest standing wall."""
    from design.methods.frame.fields import describe
    from design.methods.suggestions import SiteSizes

    sizes: dict[str, Any] = {}
    walls = [each for each in site.standing_countermeasures if each.kind.endswith("wall")]
    if heights := [float(wall.height_m) for wall in walls if wall.height_m]:
        sizes["wall_height_m"] = max(heights)
    for method, names in _SIZES.items():
        if newest := Calculation.objects.filter(site=site, method=method).first():
            values = newest.result.values
            sizes |= {
                size: round(value, 2)
                for output, size in names.items()
                if isinstance(value := values.get(output), int | float)
            }
    return {
        field.name: min(max(sizes[field.name], field.low), field.high)
        for field in describe(SiteSizes)
        if field.name in sizes
    }


def suggestions(site: Site, sizes: dict[str, Any]) -> list[dict[str, Any]]:
    """Suggest countermeasures in the reader's language. Bad sizes raise `InputError`."""
    from design.methods.suggestions import suggest

    return [
        each.model_dump()
        | {
            "name": gettext(each.name),
            "reason": each.reason.render(gettext),
            "source": gettext(each.source),
        }
        for each in suggest(site.hazards, sizes)
    ]
