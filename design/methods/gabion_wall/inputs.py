"""The courses, the soil and the loads."""

from itertools import accumulate, pairwise
from typing import Self

from pydantic import model_validator

from design.methods.frame import Inputs, Point, number, refuse, rows
from design.methods.parts import soil
from design.methods.parts.earthworks import Earthworks, Pit, earthworks
from design.methods.parts.maths import atan, cos, sin


class Course(Inputs):
    width_m: float = number("Width", "", "m", 0.3, 12)
    height_m: float = number("Height", "", "m", 0.15, 1.5)
    front_offset_m: float = number("Set-back of its face from the toe", "", "m", 0, 12, default=0.0)

    @property
    def rear_m(self) -> float:
        return self.front_offset_m + self.width_m

    @property
    def middle_m(self) -> float:
        return self.front_offset_m + self.width_m / 2


class GabionWall(Inputs):
    courses: tuple[Course, ...] = rows("Courses, from the bottom up", items=(1, 20), group="Wall")
    wall_tilt_deg: float = number("Tilt into the fill", "t", "°", 0, 15, default=0.0, group="Wall")
    gabion_unit_weight_kn_m3: float = number(
        "Unit weight of a filled box, with its voids", "γg", "kN/m³", 10, 24, group="Wall"
    )
    joint_friction_coefficient: float = number(
        "Friction coefficient between courses",
        "μj",
        "",
        0.1,
        1.2,
        default=0.7,
        group="Wall",
        help="The default is an assumption: the sources give no value.",
    )
    unit_weight_kn_m3: float = soil.unit_weight()
    friction_angle_deg: float = soil.friction_angle()
    wall_friction_deg: float = number(
        "Wall friction angle", "δ", "°", 0, 50, default=0.0, group="Soil"
    )
    backfill_slope_deg: float = number(
        "Slope of the ground behind", "i", "°", 0, 50, default=0.0, group="Soil"
    )
    base_friction_coefficient: float = soil.base_friction()
    allowable_bearing_kpa: float = soil.allowable_bearing()
    surcharge_kpa: float = soil.surcharge("Per square metre of plan.")
    earthworks: Earthworks = earthworks()

    def place(self, along_m: float, above_m: float) -> Point:
        """A point given along and square to the tilted base, in level axes from the toe."""
        c, s = cos(self.wall_tilt_deg), sin(self.wall_tilt_deg)
        return along_m * c + above_m * s, above_m * c - along_m * s

    @property
    def stack(self) -> list[tuple[Course, float]]:
        """Each course with the height of its underside above the base."""
        levels = accumulate((course.height_m for course in self.courses), initial=0.0)
        return list(zip(self.courses, levels, strict=False))

    @property
    def height_m(self) -> float:
        return sum(course.height_m for course in self.courses)

    @property
    def area_m2(self) -> float:
        return sum(course.width_m * course.height_m for course in self.courses)

    @property
    def pit(self) -> Pit:
        back = [
            self.place(course.rear_m, level + rise)
            for course, level in self.stack
            for rise in (0, course.height_m)
        ]
        return Pit(self.earthworks, back)

    @property
    def back_deg(self) -> float:
        """The lean of the line from the heel to the top rear corner; positive under the fill."""
        return (
            atan((self.courses[0].rear_m - self.courses[-1].rear_m) / self.height_m)
            - self.wall_tilt_deg
        )

    @property
    def suits_coulomb(self) -> bool:
        return -35 <= self.back_deg <= 85 - self.wall_friction_deg

    @model_validator(mode="after")
    def _stands(self) -> Self:
        if self.courses[0].front_offset_m:
            raise refuse(
                "courses.0.front_offset_m", "The bottom course starts at the toe: enter 0."
            )
        for i, (below, course) in enumerate(pairwise(self.courses), start=1):
            if course.front_offset_m < below.front_offset_m:
                raise refuse(f"courses.{i}.front_offset_m", "A course can't overhang the face.")
            if course.middle_m >= below.rear_m:
                raise refuse(
                    f"courses.{i}.width_m", "More than half of a course must rest on the one below."
                )
        if self.backfill_slope_deg > self.friction_angle_deg:
            raise refuse("backfill_slope_deg", "The slope can't exceed the fill's friction angle.")
        if self.wall_friction_deg > self.friction_angle_deg:
            raise refuse("wall_friction_deg", "Wall friction can't exceed the fill's friction.")
        if not self.suits_coulomb:
            raise refuse("courses", "The back leans too far for Coulomb's formula.")
        return self
