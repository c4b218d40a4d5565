"""A section as plain data, for drawings, the API and designs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from inventory.ground import geometry
from inventory.ground.geometry import Line
from inventory.ground.models import SOIL_VALUES, Borehole, Section, Soil

Data = dict[str, Any]

BOREHOLE_REACH_M = 50  # Along the road. A hole that is farther off says nothing of a section.
# What a slope analysis takes.
MOST_GROUND_POINTS = 60
MOST_LINE_POINTS = 30
MOST_LAYERS = 8


class Found(NamedTuple):
    """The layers and the water that a section's boreholes show."""

    layers: list[Data]
    water: list[Data]

    def beside(self, drawn_water: list[Data]) -> list[Data]:
        """List the water that is drawn, with that of the boreholes on any other day."""
        by_date = {each["date"] or "": each for each in self.water + drawn_water}
        return [by_date[day] for day in sorted(by_date)]


def found_in_boreholes(section: Section) -> Found:
    ground = geometry.thinned(section.ground_m, MOST_GROUND_POINTS)
    holes = boreholes_on(section, ground)
    return Found(_layers_of(holes, ground), _water_of(holes, ground))


def soil_data(soil: Soil) -> Data:
    """Give a soil's values, which are None where unknown, and under `sources` whence each came."""
    values = {name: getattr(soil, name) for name in SOIL_VALUES}
    known = [name for name, value in values.items() if value is not None]
    sources = {name: getattr(soil, SOIL_VALUES[name]) for name in known}
    return {"soil": str(soil.uuid), "name": soil.name, **values, "sources": sources}


def soils_named(office_id: int, layers: Iterable[Mapping[str, Any]]) -> dict[str, Data]:
    """Give the soils that some layers name, by UUID."""
    named = {layer["soil"] for layer in layers if layer["soil"]}
    soils = Soil.objects.filter(office=office_id, uuid__in=named)
    return {str(soil.uuid): soil_data(soil) for soil in soils}


def section_data(section: Section) -> Data:
    """Give all that is known of a section, as JSON that fits a slope analysis.

    `ground_m`: the ground line. Lines are as in `geometry`.
    `surveyed_m`, `road_edges_m`: [left, right] offsets, or None.
    `layers`: from the top down, each a `soil_data` with `top_m`, which the first has as None.
    `water`: {date, line_m, from}, the oldest first, never above the ground. A date may be None.
    `layers_from`, `water_from`: "drawn", "boreholes" where none is drawn, or None.
    `slip_m`: a line, or None.
    `boreholes`: those on the section, the nearest first.
    """
    ground, survey = geometry.thinned(section.ground_m, MOST_GROUND_POINTS), section.survey_m
    holes = boreholes_on(section, ground)
    logged = [layer for hole in holes for layer in hole.layers]
    soils = soils_named(section.site.road.office_id, section.layers + logged)
    found = Found(_layers_of(holes, ground), _water_of(holes, ground))
    layers, water = section.layers or found.layers, found.beside(section.water)
    edges = [section.road_left_m, section.road_right_m]
    return {
        "uuid": str(section.uuid),
        "site": section.site.code,
        "station_m": section.station_m,
        "name": section.name,
        "ground_m": ground,
        "surveyed_m": [survey[0][0], survey[-1][0]] if survey else None,
        "road_edges_m": None if None in edges else edges,
        "layers": [soils[layer["soil"]] | {"top_m": layer["top_m"]} for layer in layers],
        "layers_from": _origin(section.layers, layers),
        "water": [
            {
                "date": each["date"],
                "line_m": geometry.kept_under(each["line_m"], ground, MOST_LINE_POINTS),
                "from": "drawn" if each in section.water else "boreholes",
            }
            for each in water
        ],
        "water_from": _origin(section.water, water),
        "slip_m": section.slip_m or None,
        "boreholes": [_borehole_data(hole, ground, soils) for hole in holes],
    }


def _origin(drawn: list[Data], used: list[Data]) -> str | None:
    return "drawn" if drawn else "boreholes" if used else None


def boreholes_on(section: Section, ground: Line) -> list[Borehole]:
    """List the site's holes that lie on a section, the nearest along the road first."""
    holes = section.site.boreholes.filter(
        station_m__range=(
            section.station_m - BOREHOLE_REACH_M,
            section.station_m + BOREHOLE_REACH_M,
        ),
        offset_m__range=(ground[0][0], ground[-1][0]),
    )
    return sorted(holes, key=lambda hole: (abs(hole.station_m - section.station_m), hole.pk))


def _borehole_data(hole: Borehole, ground: Line, soils: Mapping[str, Data]) -> Data:
    assert hole.offset_m is not None
    return {
        "uuid": str(hole.uuid),
        "name": hole.name,
        "kind": hole.kind,
        "station_m": hole.station_m,
        "offset_m": hole.offset_m,
        "level_m": geometry.mm(geometry.level_at(ground, hole.offset_m)),
        "depth_m": hole.depth_m,
        "layers": [
            layer | {"name": soils[layer["soil"]]["name"] if layer["soil"] else ""}
            for layer in hole.layers
        ],
        "spt": hole.spt,
        "water": hole.water,
    }


def _strata(hole: Borehole) -> list[tuple[str, float]]:
    """List a hole's soils with the depths of their tops, down to the first that has no name."""
    strata: list[tuple[str, float]] = []
    top = 0.0
    for layer in hole.layers:
        if not layer["soil"]:
            break
        if not strata or strata[-1][0] != layer["soil"]:
            strata.append((layer["soil"], top))
        top = layer["to_m"]
    return strata


def _through(ground: Line, depths: Sequence[tuple[Any, float]]) -> Line:
    """Draw a line at the depths found at some offsets. The first at an offset counts."""
    by_offset = sorted([x, depth] for x, depth in dict(reversed(depths)).items())
    return geometry.thinned(geometry.at_depths(ground, by_offset), MOST_LINE_POINTS)


def _layers_of(holes: Sequence[Borehole], ground: Line) -> list[Data]:
    """Take the layers of the fullest log, at the depths of every hole that agrees with it."""
    logs = [(hole.offset_m, _strata(hole)) for hole in holes]
    fullest = max((strata for _x, strata in logs), key=len, default=[])
    order = [soil for soil, _top in fullest][:MOST_LAYERS]
    layers = []
    for i, soil in enumerate(order):
        tops = [
            (x, strata[i][1])
            for x, strata in logs
            if [name for name, _top in strata[: i + 1]] == order[: i + 1]
        ]
        layers.append({"soil": soil, "top_m": _through(ground, tops) if i else None})
    return layers


def _water_of(holes: Sequence[Borehole], ground: Line) -> list[Data]:
    """Draw a water table for each day on which water was found in a hole."""
    found: dict[str, list[tuple[Any, float]]] = {}
    for hole in holes:
        for each in hole.water:
            if each["depth_m"] is not None:
                found.setdefault(each["date"], []).append((hole.offset_m, each["depth_m"]))
    return [{"date": day, "line_m": _through(ground, found[day])} for day in sorted(found)]
