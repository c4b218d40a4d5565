"""The courses, the soil and the loads."""

from itertools import accumulate, pairwise
from typing import Self

from pydantic import model_validator

from design.methods.frame import Inputs, number, refuse, rows
from design.methods.parts import soil
from design.methods.parts.earthworks import Earthworks, earthworks
from design.methods.parts.maths import atan
from design.methods.walls.inputs import Surroundings, wall_friction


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


class Body(Inputs):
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
    wall_friction_deg: float = wall_friction(0.0)
    base_friction_coefficient: float = soil.base_friction()
    allowable_bearing_kpa: float = soil.allowable_bearing()


class GabionWall(Surroundings, Body):
    earthworks: Earthworks = earthworks()

    @property
    def stack(self) -> list[tuple[Course, float]]:
        """Each course with the height of its underside above the base."""
        levels = accumulate((course.height_m for course in self.courses), initial=0.0)
        return list(zip(self.courses, levels, strict=False))

    @property
    def height_m(self) -> float:
        return sum(course.height_m for course in self.courses)

    @property
    def back_deg(self) -> float:
        """The lean of the line from the heel to the top rear corner; positive under the fill."""
        return (
            atan((self.courses[0].rear_m - self.courses[-1].rear_m) / self.height_m)
            - self.wall_tilt_deg
        )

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
        if self.wall_friction_deg > self.friction_angle_deg:
            raise refuse("wall_friction_deg", "Wall friction can't exceed the fill's friction.")
        if not -35 <= self.back_deg <= 85 - self.wall_friction_deg:
            raise refuse("courses", "The back leans too far for Coulomb's formula.")
        return self
