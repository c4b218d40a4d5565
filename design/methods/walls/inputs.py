"""The inputs that every wall shares: its ground, its water and its earthquake."""

from math import inf
from typing import Any, Self

from pydantic import model_validator

from design.methods.frame import Inputs, nested, number, refuse
from design.methods.parts import soil

# The made-up site of the worked examples: a level road in front, on firm colluvium.
EXAMPLE_SITE = {
    "water_height_m": 1.0,
    "seismic_kh": 0.12,
    "hillside": {
        "unit_weight_kn_m3": 19,
        "cohesion_kpa": 15,
        "friction_angle_deg": 34,
        "slope_deg": 0,
    },
}


def required_bearing_fs(group: str = "") -> Any:
    label = "Factor required on bearing capacity"
    help = "The guide asks for 3. Two thirds of this is required in an earthquake."
    return number(label, "", "", 2, 5, default=3.0, group=group, help=help)


class Hillside(Inputs):
    unit_weight_kn_m3: float = number(
        "Unit weight of the natural ground", "γn", "kN/m³", 10, 28, picks=("soil-unit-weight",)
    )
    cohesion_kpa: float = number("Its cohesion", "cn", "kPa", 0, 1000, picks=("spt-cohesion",))
    friction_angle_deg: float = number(
        "Its friction angle", "φn", "°", 0, 50, picks=("spt-friction-angle",)
    )
    slope_deg: float = number(
        "Slope of the ground in front", "", "°", 0, 80, help="Falling away. 0 for level ground."
    )
    slope_height_m: float = number("Height of that slope", "", "m", 0, 200, default=0.0)
    berm_m: float = number(
        "Level ground between the toe and that slope", "", "m", 0, 100, default=0.0
    )
    water_depth_m: float | None = number(
        "Depth of the water table in front, when wet",
        "",
        "m",
        0,
        200,
        default=None,
        help="If empty, water behind the wall also soaks the ground in front, up to the toe.",
    )
    cohesion_behind_kpa: float = number(
        "Cohesion of the ground behind the wall",
        "",
        "kPa",
        0,
        1000,
        default=0.0,
        help="0 for fill. It counts in overall stability, and never lessens the thrust.",
    )
    required_bearing_fs: float = required_bearing_fs()

    @model_validator(mode="after")
    def _slope_is_whole(self) -> Self:
        if self.slope_deg and self.slope_height_m < 0.1:
            raise refuse("slope_height_m", "Give the height of the slope in front of the wall.")
        if self.slope_height_m and self.slope_deg < 1:
            raise refuse("slope_deg", "Give the angle of the slope, or a height of 0.")
        return self


class Surroundings(Inputs):
    """Name this first among a wall's bases, and its fields follow the wall's own in the form."""

    backfill_slope_deg: float = number(
        "Slope of the ground behind", "β", "°", 0, 60, default=0.0, group="Ground behind"
    )
    embankment_height_m: float = number(
        "Height of that slope above the crest",
        "H0",
        "m",
        0,
        100,
        default=0.0,
        group="Ground behind",
    )
    surcharge_kpa: float = soil.surcharge("On all the ground behind, per square metre of plan.")
    water_height_m: float | None = number(
        "Water behind the wall in the wet season",
        "hw",
        "m",
        0,
        30,
        default=None,
        group="Loads",
        help="Above the base. A third of the height is a usual allowance for choked drains. "
        "Enter 0 only where water can't collect.",
    )
    seismic_kh: float | None = number(
        "Horizontal seismic coefficient",
        "kh",
        "",
        0,
        0.5,
        default=None,
        group="Loads",
        help="0 leaves out the earthquake, which the guide allows for an ordinary wall up to 8 m.",
    )
    hillside: Hillside | None = nested(
        "Ground under and in front of the wall",
        default=None,
        help="Overall stability and bearing capacity can't be checked without it.",
    )

    @property
    def rise_m(self) -> float:
        """Of the slope behind; infinite where it has an angle and no height."""
        return (self.embankment_height_m or inf) if self.backfill_slope_deg else 0.0


def wall_friction(default: float | None = None) -> Any:
    help = "If empty, 2φ/3, or φ/2 in an earthquake." if default is None else ""
    return number("Wall friction angle", "δ", "°", 0, 50, default=default, group="Soil", help=help)
