"""What a person should know before they rest a design on a section."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from inventory.ground import geometry
from inventory.ground.data import BOREHOLE_REACH_M, MOST_GROUND_POINTS, Data
from inventory.ground.models import Section

STRENGTH = ("unit_weight_kn_m3", "cohesion_kpa", "friction_angle_deg")
TOUCHING_M = 0.05


def cautions(section: Section, data: Data) -> Iterator[str]:
    ground = data["ground_m"]
    voids = [x for x, level in section.terrain_m if level is None]
    if any(not ground[0][0] <= x <= ground[-1][0] for x in voids):
        message = _(
            "The terrain ends or has a void, so the ground is known only from %(a)g to %(b)g m."
        )
        yield message % {"a": ground[0][0], "b": ground[-1][0]}
    if data["surveyed_m"] is None:
        yield _("This is cut from the terrain, which is too coarse to show the road and its cut.")
    if len(ground) == MOST_GROUND_POINTS < len(section.ground_m):
        message = _("Drawings and designs use the %(most)d points that shape the ground most.")
        yield message % {"most": MOST_GROUND_POINTS}
    for name in dict.fromkeys(
        layer["name"] for layer in data["layers"] if any(layer[key] is None for key in STRENGTH)
    ):
        message = _("%(soil)s lacks a unit weight, a cohesion or a friction angle.")
        yield message % {"soil": name}
    for hole in data["boreholes"]:
        if data["layers_from"] != "drawn" and not all(layer["soil"] for layer in hole["layers"]):
            message = _("%(hole)s has a layer with no soil named. Its log is used only above that.")
            yield message % {"hole": hole["name"]}
    shown = [hole["uuid"] for hole in data["boreholes"]]
    if names := [hole.name for hole in section.site.boreholes.exclude(uuid__in=shown)]:
        message = _(
            "Not on this section: %(names)s. A hole needs an offset within the ground line, and a "
            "station within %(metres)d m."
        )
        yield message % {"names": ", ".join(names), "metres": BOREHOLE_REACH_M}
    if any(y > geometry.level_at(ground, x) + TOUCHING_M for x, y in section.slip_m[1:-1]):
        yield _("The slip rises above the ground between its ends.")
