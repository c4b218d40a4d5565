"""The sheets, the soils and the loads."""

from itertools import accumulate
from typing import Self

from pydantic import model_validator

from design.methods.frame import Inputs, number, refuse, rows
from design.methods.parts import soil
from design.methods.parts.earthworks import Earthworks, earthworks
from design.methods.walls.inputs import Surroundings, required_bearing_fs
from design.methods.walls.reinforced import (
    MAX_LAYERS,
    Lift,
    friction_angle_behind,
    unit_weight_behind,
)

MAX_HEIGHT_M = 20.0


class Layers(Inputs):
    count: int = number("Number of sheets", "", "", 1, MAX_LAYERS, default=1)
    spacing_m: float = number("Lift", "", "m", 0.05, 1.5)
    length_m: float = number("Length", "", "m", 0.5, 30)


class Body(Inputs):
    layers: tuple[Layers, ...] = rows("Sheets, from the top down", items=(1, 40), group="Wall")
    allowable_tension_kn_m: float = number(
        "Allowable tension, after reduction factors", "Ta", "kN/m", 1, 500, group="Wall"
    )
    interface_friction_deg: float | None = number(
        "Friction between sheet and fill",
        "δi",
        "°",
        5,
        50,
        default=None,
        group="Wall",
        help="If empty, 2φ/3.",
    )
    unit_weight_kn_m3: float = soil.unit_weight("Unit weight of the reinforced fill")
    friction_angle_deg: float = soil.friction_angle("Friction angle of the reinforced fill")
    backfill_unit_weight_kn_m3: float | None = unit_weight_behind("Soil")
    backfill_friction_angle_deg: float | None = friction_angle_behind("Soil")
    base_friction_deg: float = number(
        "Friction angle under the base", "δb", "°", 0, 50, group="Foundation"
    )
    base_adhesion_kpa: float = soil.base_adhesion()
    foundation_cohesion_kpa: float = number(
        "Cohesion of the foundation",
        "cf",
        "kPa",
        0,
        600,
        group="Foundation",
        picks=("spt-cohesion",),
    )
    foundation_unit_weight_kn_m3: float = number(
        "Unit weight of the foundation",
        "γf",
        "kN/m³",
        5,
        28,
        group="Foundation",
        picks=("soil-unit-weight",),
    )
    bearing_factor_nc: float = number(
        "Bearing factor for cohesion", "Nc", "", 0, 350, group="Foundation"
    )
    bearing_factor_ngamma: float = number(
        "Bearing factor for weight", "Nγ", "", 0, 1200, group="Foundation"
    )
    required_bearing_fs: float = required_bearing_fs("Foundation")


class GeotextileWall(Surroundings, Body):
    thrust_inclination_deg: float = number(
        "Inclination of the soil's thrust", "δ", "°", 0, 50, default=0.0, group="Loads"
    )
    vertical_thrust_arm_m: float | None = number(
        "Arm of the thrust's vertical part",
        "a",
        "m",
        0,
        30,
        default=None,
        group="Loads",
        help="For the lecture's figures only. If empty, the length at two thirds of the depth.",
    )
    earthworks: Earthworks = earthworks()

    @property
    def lifts(self) -> list[Lift]:
        each = [layers for layers in self.layers for _ in range(layers.count)]
        depths = accumulate(layers.spacing_m for layers in each)
        return [Lift(z, row.spacing_m, row.length_m) for z, row in zip(depths, each, strict=True)]

    @property
    def height_m(self) -> float:
        return sum(layers.count * layers.spacing_m for layers in self.layers)

    @property
    def longest_m(self) -> float:
        return max(layers.length_m for layers in self.layers)

    @model_validator(mode="after")
    def _is_buildable(self) -> Self:
        if sum(layers.count for layers in self.layers) > MAX_LAYERS:
            raise refuse("layers", "Give at most {most} sheets in all.", most=MAX_LAYERS)
        if self.height_m > MAX_HEIGHT_M + 1e-9:
            raise refuse("layers", "The lifts add up to more than {most} m.", most=MAX_HEIGHT_M)
        if (self.interface_friction_deg or 0) > self.friction_angle_deg:
            raise refuse("interface_friction_deg", "This can't exceed the fill's friction angle.")
        if self.thrust_inclination_deg > (
            self.backfill_friction_angle_deg or self.friction_angle_deg
        ):
            raise refuse("thrust_inclination_deg", "This can't exceed the soil's friction angle.")
        if (self.vertical_thrust_arm_m or 0) > self.longest_m:
            raise refuse("vertical_thrust_arm_m", "The arm can't be longer than the longest sheet.")
        return self
