"""What a site's joints, blocks and section give the methods for rock."""

from collections.abc import Callable, Mapping
from itertools import combinations, pairwise
from math import atan2, degrees
from typing import Any

from django.utils.translation import gettext as _

from design.calculations.filling.place import Fact, Facts, Place
from design.methods.rock.planes import Plane, between
from inventory.choices import Material
from inventory.ground.geometry import level_at
from inventory.models import Site
from inventory.rock.models import measured

SHEDS_ROCK_DEG = 35
WIDEST_TURN_DEG = 20  # Between a face and a joint on which a block slides out of it.
SURFACES: dict[str, str] = {
    Material.ROCK: "bedrock",
    Material.WEATHERED_ROCK: "outcrop",
    Material.MIXED: "outcrop",
    Material.COLLUVIUM: "talus",
}
# The beginnings of the inputs that come from a survey and from nothing else.
SURVEYED = ("joint", "block_size_m", "plane_angle_deg", "face_direction_deg")
Values = dict[str, Any]


def _planes(known: Values) -> tuple[Plane | None, list[Plane]]:
    face = Plane(known.get("face_angle_deg", 90), known.get("face_direction_deg", -1))
    joints = [Plane(e["dip_deg"], e["dip_direction_deg"]) for e in known.get("joint_sets", [])]
    return None if face.direction < 0 else face, joints


def _named(prefix: str, plane: Plane) -> Values:
    return {f"{prefix}.dip_deg": plane.dip, f"{prefix}.dip_direction_deg": plane.direction}


def _all_sets(known: Values) -> Values:
    sets = (_named(f"joints.{i}", plane) for i, plane in enumerate(_planes(known)[1]))
    return {path: value for each in sets for path, value in each.items()}


def _plane(known: Values) -> Values:
    """Take the steepest set that dips out of the face."""
    face, joints = _planes(known)
    dips = [
        each.dip
        for each in joints
        if face and between(each.direction, face.direction) <= WIDEST_TURN_DEG
        if each.dip < face.dip_towards(each.direction)
    ]
    return {"plane_angle_deg": max(dips)} if dips else {}


def _wedge(known: Values) -> Values:
    """Take the two sets that meet on the steepest line out of the face, on either side of it."""
    face, joints = _planes(known)
    pairs = [
        (line.plunge, a, b)
        for a, b in combinations(joints, 2)
        if face and (line := a.meets(b)) and line.plunge < face.dip_towards(line.trend)
        if ((a.direction - line.trend) % 360 < 180) != ((b.direction - line.trend) % 360 < 180)
    ]
    return _named("joint_a", max(pairs)[1]) | _named("joint_b", max(pairs)[2]) if pairs else {}


OF_JOINTS: dict[str, Callable[[Values], Values]] = {
    "rock-kinematics": _all_sets,
    "rock-plane": _plane,
    "rock-wedge": _wedge,
    "rockfall-path": lambda known: {},
}


def of_survey(site: Site, slug: str) -> Facts:
    """Give the latest of each thing that was measured on the face."""
    if slug not in OF_JOINTS:
        return {}
    surveys = measured(site)
    known = {name: getattr(survey, name) for name, survey in surveys.items()}
    facts = {name: Fact(known[name], f"“{surveys[name]}”", False) for name in known}
    sets = facts.pop("joint_sets", Fact(None, "", False))
    return facts | {path: sets._replace(value=v) for path, v in OF_JOINTS[slug](known).items()}


def surveyed(values: Mapping[str, Any], names: Mapping[str, Any]) -> Values:
    """Keep the values that a survey gave to a method with these inputs."""
    return {p: v for p, v in values.items() if p.startswith(SURVEYED) and p.split(".")[0] in names}


def of_falls(site: Site, place: Place, notes: list[str]) -> Facts:
    """Let rocks start on the upper half of the ground that is steep enough to shed them."""
    ground, edges, side = place.section["ground_m"], place.section["road_edges_m"], place.side
    facts = {"surface_m": Fact(ground, place.name)}
    if edges:
        facts["road_m"] = Fact(edges, place.name)
    steep = [
        (low, high)
        for low, high in pairwise(side.profile)
        if high[1] > 0 and degrees(atan2(high[1] - low[1], high[0] - low[0])) >= SHEDS_ROCK_DEG
    ]
    if steep:
        top = max((high for _low, high in steep), key=lambda point: point[1])
        (x0, y0), (x1, y1) = next(each for each in steep if each[1][1] >= top[1] / 2)
        lowest = x0 + (x1 - x0) * max(0, top[1] / 2 - y0) / (y1 - y0)
        start, until = (round(side.edge + side.sign * along, 3) for along in (top[0], lowest))
        source = _("an assumption: the upper half of %(section)s") % {"section": place.name}
        facts["start_m"] = Fact([start, round(level_at(ground, start), 3)], source)
        facts["start_until_m"] = Fact(until, source)
    else:
        notes.append(_("No ground above the road is steep enough to shed rocks."))
    if site.material:
        hill = SURFACES.get(site.material, "soil")
        road = [(edges[0], "asphalt"), (edges[1], hill)] if edges else []
        for i, (offset, surface) in enumerate([(ground[0][0], hill), *road]):
            facts[f"surfaces.{i}.from_m"] = Fact(offset, place.name)
            facts[f"surfaces.{i}.surface"] = Fact(surface, _("the site’s record"), False)
    return facts
