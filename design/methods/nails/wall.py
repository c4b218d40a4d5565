"""What an engineer enters for a nailed cut, and what each nail can hold."""

from math import ceil, pi
from typing import Self

import numpy as np
from pydantic import model_validator

from design.methods.frame import Inputs, Point, flag, number, refuse
from design.methods.parts import soil
from design.methods.parts.maths import GRAVITY, sin, tan
from design.methods.slope.section import Floats
from design.methods.walls.inputs import Surroundings


class Cut(Inputs):
    height_m: float = number("Height", "H", "m", 1, 30, group="Cut")
    face_batter_deg: float = number("Lean from vertical", "ψ", "°", 0, 45, default=0.0, group="Cut")
    facing_thickness_m: float = number(
        "Thickness of the sprayed facing", "tf", "m", 0.05, 0.5, default=0.15, group="Cut"
    )
    unit_weight_kn_m3: float = soil.unit_weight("Unit weight")
    friction_angle_deg: float = soil.friction_angle("Friction angle")
    cohesion_kpa: float = number(
        "Cohesion", "c", "kPa", 0, 200, default=0.0, group="Soil", picks=("spt-cohesion",)
    )
    nail_length_m: float = number("Length", "L", "m", 0.5, 40, group="Nails")
    nail_inclination_deg: float = number(
        "Inclination below horizontal", "θ", "°", 0, 45, default=0.0, group="Nails"
    )
    vertical_spacing_m: float = number("Vertical spacing", "Sv", "m", 0.3, 4, group="Nails")
    horizontal_spacing_m: float = number("Horizontal spacing", "Sh", "m", 0.3, 4, group="Nails")
    bar_diameter_mm: float = number("Diameter of the bar", "d", "mm", 10, 65, group="Nails")
    bar_yield_mpa: float = number("Its yield strength", "fy", "MPa", 200, 1100, group="Nails")
    hole_diameter_mm: float | None = number(
        "Diameter of the hole",
        "",
        "mm",
        10,
        400,
        default=None,
        group="Nails",
        help="Leave it empty for a driven bar.",
    )
    bond_strength_kpa: float | None = number(
        "Ultimate bond from pull-out tests",
        "",
        "kPa",
        1,
        3000,
        default=None,
        group="Nails",
        help="If empty, c + σv tan(2φ/3).",
    )


class NailWall(Surroundings, Cut):
    required_fs: float = number(
        "Factor required",
        "",
        "",
        1,
        4,
        default=1.5,
        group="Analysis",
        help="Overall stability never needs less than the guide's 1.5, or 1.2 in an earthquake.",
    )
    require_toe_circles: bool = flag(
        "The worst circle through the toe must pass too",
        default=True,
        group="Analysis",
        help="It always must, whatever is entered here.",
    )
    circle_arc_angle_deg: float | None = number(
        "A given circle: angle at its centre", "α", "°", 1, 90, default=None, group="Analysis"
    )
    circle_exit_angle_deg: float | None = number(
        "Dip of the radius to its upper end", "β", "°", 0, 89, default=None, group="Analysis"
    )

    @property
    def crest_x_m(self) -> float:
        return self.height_m * tan(self.face_batter_deg)

    @property
    def rows(self) -> int:
        return ceil(self.height_m / self.vertical_spacing_m - 0.5 - 1e-9)

    @property
    def head_levels_m(self) -> Floats:
        """A column, from the top row down."""
        spacings = np.arange(0.5, self.rows, dtype=np.float64)[:, None]
        return self.height_m - spacings * self.vertical_spacing_m

    @property
    def heads(self) -> tuple[Point, ...]:
        lean = tan(self.face_batter_deg)
        return tuple((level * lean, level) for level in self.head_levels_m[:, 0].tolist())

    @property
    def bar_area_mm2(self) -> float:
        return pi * self.bar_diameter_mm**2 / 4

    @property
    def bar_capacity_kn(self) -> float:
        return self.bar_yield_mpa * self.bar_area_mm2 / 1000

    def bond_kpa(self, cut_at_m: Floats, water_m: float = 0.0) -> Floats:
        """At the middle of the length beyond the slip, which cuts each row (down) at `cut_at_m`."""
        if self.bond_strength_kpa:
            return np.full_like(cut_at_m, self.bond_strength_kpa)
        drop = (cut_at_m + self.nail_length_m) / 2 * sin(self.nail_inclination_deg)
        depth = self.height_m - self.head_levels_m + drop
        stress: Floats = self.surcharge_kpa + self.unit_weight_kn_m3 * depth
        if water_m:
            stress = stress - GRAVITY * np.maximum(depth - self.height_m + water_m, 0)
        return self.cohesion_kpa + stress * tan(2 * self.friction_angle_deg / 3)

    def nail_forces_kn_m(self, cut_at_m: Floats, water_m: float = 0.0) -> Floats:
        """The lesser of bar strength and pull-out, for a metre of wall."""
        perimeter = pi * (self.hole_diameter_mm or self.bar_diameter_mm) / 1000
        pull_out = perimeter * self.bond_kpa(cut_at_m, water_m) * (self.nail_length_m - cut_at_m)
        held: Floats = np.clip(pull_out, 0, self.bar_capacity_kn)
        return held / self.horizontal_spacing_m

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.rows < 1:
            raise refuse("vertical_spacing_m", "No row of nails fits in the wall at this spacing.")
        if self.hole_diameter_mm and self.hole_diameter_mm < self.bar_diameter_mm:
            raise refuse("hole_diameter_mm", "The hole can't be narrower than the bar.")
        arc, dip = self.circle_arc_angle_deg, self.circle_exit_angle_deg
        if (arc is None) != (dip is None):
            field = "circle_arc_angle_deg" if arc is None else "circle_exit_angle_deg"
            raise refuse(field, "A given circle needs both of its angles.")
        if arc is not None and dip is not None:
            if arc + dip > 90:
                raise refuse("circle_exit_angle_deg", "The two angles can't add up to over 90°.")
            if dip + arc / 2 < self.face_batter_deg + 0.1:
                raise refuse("circle_exit_angle_deg", "The circle must come out behind the crest.")
        return self
