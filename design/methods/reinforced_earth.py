"""A reinforced earth wall: one layer's pull-out, its fill, and the whole (road guide 6.3.7)."""

from functools import partial
from math import ceil
from typing import Literal, Self

from pydantic import model_validator

from design.methods.frame import (
    Dimension,
    Figure,
    Inputs,
    Method,
    Output,
    Section,
    Sheet,
    choice,
    nested,
    number,
    refuse,
)
from design.methods.parts import soil
from design.methods.parts.maths import tan
from design.methods.parts.sources import GUIDE
from design.methods.walls import checks, figure, reinforced
from design.methods.walls.cases import declare_missing
from design.methods.walls.checks import Judged, judge
from design.methods.walls.inputs import EXAMPLE_SITE, Surroundings
from design.methods.walls.model import Contact, Fill, Wall
from design.methods.walls.reinforced import Lift, Reinforcement, check_layers

MOST_FINES_PERCENT = {"geogrid": 50.0, "strip": 25.0}  # Table 6.3.7.
LARGEST_GRAIN_MM = 300.0


class Block(Inputs):
    height_m: float = number("Height, base to crest", "H", "m", 1, 20)
    length_m: float = number("Length of the layers", "L", "m", 1, 30)
    spacing_m: float = number("Vertical spacing", "Sv", "m", 0.2, 1.5)
    allowable_tension_kn_m: float = number(
        "Allowable tension, after reduction factors", "Ta", "kN/m", 1, 500
    )
    friction_angle_deg: float = number(
        "Friction angle of the reinforced fill", "", "°", 10, 50, picks=("spt-friction-angle",)
    )
    backfill_unit_weight_kn_m3: float | None = reinforced.unit_weight_behind("")
    backfill_friction_angle_deg: float | None = reinforced.friction_angle_behind("")
    base_friction_coefficient: float = soil.base_friction(group="")
    allowable_bearing_kpa: float = soil.allowable_bearing(group="")
    embedment_m: float = number("Depth of the toe below ground", "Df", "m", 0, 3, default=0.6)

    @property
    def lifts(self) -> list[Lift]:
        """The top lift makes up the height."""
        count = ceil(self.height_m / self.spacing_m - 1e-6)
        depths = [self.height_m - i * self.spacing_m for i in reversed(range(count))]
        return [Lift(depth, min(depth, self.spacing_m), self.length_m) for depth in depths]


class Layer(Inputs):
    reinforcement: Literal["geogrid", "strip"] = choice(
        "Reinforcement",
        {"geogrid": "Geogrid or geotextile", "strip": "Steel strips"},
        group="Layer",
    )
    depth_m: float = number("Depth below the top", "z", "m", 0.1, 30, group="Layer")
    embedded_length_m: float = number(
        "Length behind the slip surface", "Le", "m", 0.1, 30, group="Layer"
    )
    coverage_ratio: float = number(
        "Share of the plan that it covers",
        "Rc",
        "",
        0.01,
        1,
        group="Layer",
        help="1 for a full sheet. For strips, their width over their spacing.",
    )
    tension_kn_m: float = number("Tension to resist", "T", "kN/m", 0.1, 1000, group="Layer")
    interface_friction_deg: float = number(
        "Friction between it and the fill", "φ", "°", 5, 60, group="Layer"
    )
    interface_cohesion_kpa: float = number(
        "Cohesion between it and the fill", "c", "kPa", 0, 50, default=0.0, group="Layer"
    )
    fs_pullout: float = number(
        "Factor of safety on pull-out", "Fs", "", 1, 5, default=2.0, group="Layer"
    )
    unit_weight_kn_m3: float = soil.unit_weight(group="Fill")
    fines_percent: float = number("Fine fraction", "", "%", 0, 100, group="Fill")
    max_grain_size_mm: float = number("Largest grain", "", "mm", 0.1, 1000, group="Fill")
    wall: Block | None = nested(
        "The whole wall", default=None, help="Without it, only the one layer is checked."
    )


class ReinforcedEarth(Surroundings, Layer):
    @model_validator(mode="after")
    def _layer_is_in_the_wall(self) -> Self:
        if self.wall and self.depth_m > self.wall.height_m:
            raise refuse("depth_m", "The layer can't lie below the base of the wall.")
        return self


def calculate(given: ReinforcedEarth, sheet: Sheet) -> Judged | None:
    _check_layer(given, sheet)
    if not (block := given.wall):
        sheet.lacks(
            "whole_wall",
            "Rupture, sliding, overturning and bearing were not checked. Enter the whole wall.",
        )
        declare_missing(given, given.depth_m, sheet)
        return None
    layers = Reinforcement(
        block.lifts,
        block.allowable_tension_kn_m,
        block.friction_angle_deg,
        given.interface_friction_deg,
        given.fs_pullout,
        given.coverage_ratio,
        given.interface_cohesion_kpa,
        is_steel=given.reinforcement == "strip",
    )
    base = Contact(block.base_friction_coefficient, allowable_kpa=block.allowable_bearing_kpa)
    wall = Wall(
        site=given,
        slabs=layers.slabs(base),
        unit_weight_kn_m3=given.unit_weight_kn_m3,
        fill=Fill(
            block.backfill_unit_weight_kn_m3 or given.unit_weight_kn_m3,
            block.backfill_friction_angle_deg or block.friction_angle_deg,
            0.0,
        ),
        embedment_m=block.embedment_m,
        of_soil=True,
        lowest_sheet=layers.contact(layers.lifts[-1]),
    )
    return judge(wall, sheet, partial(check_layers, layers, wall, sheet))


def _check_layer(layer: Layer, sheet: Sheet) -> None:
    sheet.heading("Pull-out")
    stress = sheet.step(
        "Pressure on the layer", "σ = {γ} × {z}", layer.unit_weight_kn_m3 * layer.depth_m, "kPa"
    )
    grip = sheet.step(
        "Resistance for each metre embedded",
        "r = 2 × ({c} + {σ} × tan({φ})) × {Rc}",
        2
        * (layer.interface_cohesion_kpa + stress * tan(layer.interface_friction_deg))
        * layer.coverage_ratio,
        "kPa",
    )
    allowed = sheet.step(
        "Allowable resistance",
        "Ra = {r} × {Le} / {Fs}",
        grip * layer.embedded_length_m / layer.fs_pullout,
        "kN/m",
        key="allowable_resistance_kn_m",
    )
    sheet.step(
        "Length needed",
        "Ln = {Fs} × {T} / {r}",
        layer.fs_pullout * layer.tension_kn_m / grip,
        "m",
        key="required_length_m",
    )
    sheet.check("pullout_ok", "Pull-out", allowed, ">=", layer.tension_kn_m, "kN/m")
    sheet.check(
        "fines_ok",
        "Fines in the fill",
        layer.fines_percent,
        "<",
        MOST_FINES_PERCENT[layer.reinforcement],
        "%",
    )
    if layer.reinforcement == "strip":
        sheet.check(
            "grain_ok", "Largest grain", layer.max_grain_size_mm, "<=", LARGEST_GRAIN_MM, "mm"
        )
    else:
        sheet.warn("The guide sets no grain size for geogrids, but angular gravel damages them.")


def draw(given: ReinforcedEarth, judged: Judged | None) -> list[Figure]:
    if not judged:
        return []
    wall = judged.wall
    body = figure.layered(wall, "steel" if given.reinforcement == "strip" else "geotextile")
    shapes = (
        *figure.draw_hill(
            wall, -0.4 * wall.height_m, figure.right_edge(wall), -0.2 * wall.height_m
        ),
        *body,
        *figure.draw_loads(judged),
        Dimension(start=(0, 0), end=wall.heel, along="x", lane=-2),
        Dimension(start=(0, 0), end=wall.crest[0], along="y", lane=-3),
    )
    return [
        Section(title="Section of the reinforced earth wall", shapes=shapes),
        *figure.in_its_slope(judged, body),
    ]


METHOD = Method(
    slug="reinforced-earth",
    title="Reinforced earth wall",
    summary="A wall of geogrids or strips, its fill and its slope: dry, wet and in an earthquake.",
    version=2,
    slow=True,
    source=f"{GUIDE}, 6.3.7",
    inputs=ReinforcedEarth,
    example={
        "reinforcement": "geogrid",
        "depth_m": 2.0,
        "embedded_length_m": 1.5,
        "coverage_ratio": 1.0,
        "tension_kn_m": 12,
        "interface_friction_deg": 30,
        "unit_weight_kn_m3": 19,
        "fines_percent": 20,
        "max_grain_size_mm": 75,
        "wall": {
            "height_m": 5,
            "length_m": 5,
            "spacing_m": 0.5,
            "allowable_tension_kn_m": 30,
            "friction_angle_deg": 34,
            "base_friction_coefficient": 0.6,
            "allowable_bearing_kpa": 200,
        },
        "surcharge_kpa": 10,
        **EXAMPLE_SITE,
    },
    outputs={
        "allowable_resistance_kn_m": Output("Allowable resistance", "kN/m"),
        "required_length_m": Output("Embedded length needed", "m"),
        "pullout_ok": Output("Pull-out passes"),
        "fines_ok": Output("The fines are within the limit"),
        **checks.OUTPUTS,
    },
    calculate=calculate,
    draw=draw,
    not_checked=(
        *checks.NOT_CHECKED,
        reinforced.NOT_CHECKED,
        "The facing and its joint with the layers. Corrosion must be in the allowable tension.",
        "Anchor plates, which hold by bearing and not by friction.",
    ),
    departures=(
        *checks.DEPARTURES,
        *reinforced.DEPARTURES,
        "With strips the pressure falls from at rest at the top to active at 6 m, and the slip "
        "surface stands 0.3 of the height behind the face.",
        "The guide's formula is for a full sheet. It is multiplied by the share of the "
        "plan covered, "
        "as its table does for strips; the table gives a half-covering geogrid the full value.",
        "The pressure on the layer is that of the fill alone, with no help from a surcharge.",
    ),
)
