"""A gravity wall of gabion courses, upright or tilted into the fill, by Coulomb's theory."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple, Self

from pydantic import model_validator

from design.methods.frame import (
    Bill,
    Dimension,
    Figure,
    Inputs,
    Label,
    Ladder,
    Method,
    Output,
    Point,
    Polygon,
    Section,
    Sheet,
    Sizer,
    number,
    rectangle,
    refuse,
    rows,
    say,
    steps,
)
from design.methods.parts import soil
from design.methods.parts.annotations import force, surcharge_arrows
from design.methods.parts.base_pressure import STATIC, WALL_OUTPUTS, check_wall_base
from design.methods.parts.earth_pressure import coulomb_ka
from design.methods.parts.earthworks import (
    Earthworks,
    Pit,
    draw_earthworks,
    earthworks,
    measure_earthworks,
)
from design.methods.parts.maths import atan, cos, round_up, sin, tan
from design.methods.parts.sources import GUIDE, LECTURE
from design.methods.parts.wall_types import GABION_HEIGHT_M

BOX_STEP_M = 0.5  # Boxes 1, 1.5 and 2 m long, laid across the wall, make any such width from 1 m.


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
        if not -35 <= self.back_deg <= 85 - self.wall_friction_deg:
            raise refuse("courses", "The back leans too far for Coulomb's formula.")
        return self


class Thrust(NamedTuple):
    force_kn_m: float
    dip_deg: float
    at: Point


def calculate(wall: GabionWall, sheet: Sheet) -> Thrust:
    weight, moment = _weigh(wall, sheet)
    thrust = _thrust(wall, sheet)
    tilt, base = wall.wall_tilt_deg, wall.courses[0].width_m
    push, down = thrust.force_kn_m * cos(thrust.dip_deg), thrust.force_kn_m * sin(thrust.dip_deg)
    sheet.step("Horizontal part", "Ph = {P} × cos({α} + {δ})", push, "kN/m")
    sheet.step("Vertical part", "Pv = {P} × sin({α} + {δ})", down, "kN/m")

    sheet.heading("Stability")
    load = sheet.step("Vertical load", "V = {W} + {Pv}", weight + down, "kN/m")
    resisting = sheet.step(
        "Resisting moment about the toe",
        "Mr = {Mw} + {Pv} × {xp}",
        moment + down * thrust.at[0],
        "kN·m/m",
    )
    overturning = sheet.step(
        "Overturning moment", "Mo = {Ph} × {yp}", push * thrust.at[1], "kN·m/m"
    )
    if overturning > 0:
        sheet.step(
            "Factor against overturning",
            "Fo = {Mr} / {Mo}",
            resisting / overturning,
            key="fs_overturning",
        )
    normal = sheet.step(
        "Force square to the base",
        "N = {V} × cos({t}) + {Ph} × sin({t})",
        load * cos(tilt) + push * sin(tilt),
        "kN/m",
    )
    shear = sheet.step(
        "Force along the base",
        "T = {Ph} × cos({t}) − {V} × sin({t})",
        push * cos(tilt) - load * sin(tilt),
        "kN/m",
    )
    sliding = None
    if shear > 0:
        sliding = sheet.step(
            "Factor against sliding",
            "Fs = {μ} × {N} / {T}",
            wall.base_friction_coefficient * normal / shear,
            key="fs_sliding",
        )
    check_wall_base(
        sheet,
        STATIC,
        fs_sliding=sliding,
        normal_kn_m=normal,
        net_moment_knm=resisting - overturning,
        width_m=base,
        allowable_kpa=wall.allowable_bearing_kpa,
    )
    if wall.height_m > GABION_HEIGHT_M:
        sheet.warn("Above {limit} m another type of wall may cost less.", limit=GABION_HEIGHT_M)
    if any(upper.rear_m > lower.rear_m + 1e-6 for lower, upper in pairwise(wall.courses)):
        sheet.warn("A course overhangs at the back, so the fill must be placed as the wall rises.")
    return thrust


def _weigh(wall: GabionWall, sheet: Sheet) -> tuple[float, float]:
    sheet.heading("Weight of the wall")
    lines = []
    for i, (course, level) in enumerate(wall.stack, start=1):
        weight = wall.gabion_unit_weight_kn_m3 * course.width_m * course.height_m
        arm, _ = wall.place(course.middle_m, level + course.height_m / 2)
        lines.append((i, course.width_m, course.height_m, weight, arm, weight * arm))
    sheet.table(
        "Courses",
        ("Course", "Width (m)", "Height (m)", "Weight (kN/m)", "Arm (m)", "Moment (kN·m/m)"),
        lines,
    )
    sheet.step("Base width", "B", wall.courses[0].width_m, "m", key="base_width_m")
    area = sheet.step("Area of the section", "A", wall.area_m2, "m²")
    weight = sheet.step(
        "Weight",
        "W = {γg} × {A}",
        wall.gabion_unit_weight_kn_m3 * area,
        "kN/m",
        key="wall_weight_kn_m",
    )
    return weight, sheet.step(
        "Its moment about the toe", "Mw", sum(line[-1] for line in lines), "kN·m/m"
    )


def _thrust(wall: GabionWall, sheet: Sheet) -> Thrust:
    sheet.heading("Earth pressure")
    pit, slope, unit_weight = wall.pit, wall.backfill_slope_deg, wall.unit_weight_kn_m3
    heel_x = sheet.step("Heel from the toe", "xh = {B} × cos({t})", pit.heel[0], "m")
    heel_y = sheet.step("Heel above the toe", "yh = −{B} × sin({t})", pit.heel[1], "m")
    height = sheet.step("Top rear corner above the heel", "Hv", pit.height_m, "m")
    back = sheet.step("Lean of the line between them", "α", wall.back_deg, "°")
    ka = sheet.step(
        "Coulomb's coefficient",
        "Ka = cos({φ} − {α})² / (cos({α})² × cos({α} + {δ}) × (1 + √(sin({φ} + {δ}) × "
        "sin({φ} − {i}) / (cos({α} + {δ}) × cos({α} − {i}))))²)",
        coulomb_ka(
            friction_deg=wall.friction_angle_deg,
            wall_friction_deg=wall.wall_friction_deg,
            back_deg=back,
            slope_deg=slope,
        ),
        key="ka",
    )
    load = sheet.step(
        "Surcharge on the wedge",
        "q′ = {q} × cos({α}) × cos({i}) / cos({α} − {i})",
        wall.surcharge_kpa * cos(back) * cos(slope) / cos(back - slope),
        "kPa",
    )
    thrust = sheet.step(
        "Active thrust",
        "P = {Ka} × ({γ} × {Hv}² / 2 + {q′} × {Hv})",
        ka * (unit_weight * height**2 / 2 + load * height),
        "kN/m",
        key="active_thrust_kn_m",
    )
    rise = sheet.step(
        "Thrust above the heel",
        "h = {Hv} / 3 × ({Hv} + 3 × {q′} / {γ}) / ({Hv} + 2 × {q′} / {γ})",
        height / 3 * (height + 3 * load / unit_weight) / (height + 2 * load / unit_weight),
        "m",
    )
    x = sheet.step(
        "Thrust from the toe", "xp = {xh} − {h} × tan({α})", heel_x - rise * tan(back), "m"
    )
    y = sheet.step(
        "Thrust above the toe", "yp = {yh} + {h}", heel_y + rise, "m", key="thrust_height_m"
    )
    return Thrust(thrust, back + wall.wall_friction_deg, (x, y))


def draw(wall: GabionWall, thrust: Thrust) -> list[Figure]:
    pit, height = wall.pit, wall.height_m
    top, reach = pit.back[-1], max(wall.courses[0].width_m - wall.courses[-1].rear_m, 0) + height
    end = top[0] + reach, top[1] + reach * tan(wall.backfill_slope_deg)
    start = (2 * top[0] + end[0]) / 3, (2 * top[1] + end[1]) / 3
    shapes = draw_earthworks(pit, [top, end], pit.embedment_m * tan(wall.wall_tilt_deg))
    for course, level in wall.stack:
        box = rectangle(course.front_offset_m, level, course.width_m, course.height_m)
        size = say("{width} × {height}", width=course.width_m, height=course.height_m)
        shapes += [
            Polygon(points=tuple(wall.place(*corner) for corner in box), material="gabion"),
            Label(at=wall.place(course.middle_m, level + course.height_m / 2), text=size),
        ]
    crest = wall.place(wall.courses[-1].front_offset_m, height)
    label = say("P = {force} kN/m", force=round(thrust.force_kn_m, 1))
    shapes += [
        *surcharge_arrows(start, end, 0.1 * height, wall.surcharge_kpa),
        force(thrust.at, 180 + thrust.dip_deg, 0.4 * height, label),
        Dimension(start=(0, 0), end=pit.heel, lane=-4),
        Dimension(start=crest, end=top, lane=1.5),
        Dimension(start=(0, 0), end=crest, along="y", lane=-5),
    ]
    if wall.wall_tilt_deg:
        tilt = say("Tilt {angle}°", angle=wall.wall_tilt_deg)
        shapes.append(Label(at=crest, text=tilt, anchor="end", leader=(-1.5, 1.5)))
    return [Section(title="Section of the gabion wall", shapes=tuple(shapes))]


def measure(wall: GabionWall, _thrust: Thrust, bill: Bill) -> None:
    measure_earthworks(wall.pit, bill, bedding="stone-soling")
    bill.add("gabion", "{A} × {length}", wall.area_m2 * bill.length_m)


def _tapered(
    wall: GabionWall, base_m: float, top_m: float, *, flush_back: bool
) -> list[dict[str, float]]:
    """Courses that narrow evenly, so that no upper part is more slender than the whole."""
    courses, top_level = [], wall.stack[-1][1]
    for course, level in wall.stack:
        share = level / top_level if level else 0.0
        width = round_up(base_m + (top_m - base_m) * share, BOX_STEP_M)
        offset = base_m - width if flush_back else 0.0
        courses.append({"width_m": width, "height_m": course.height_m, "front_offset_m": offset})
    return courses


def ladders(wall: GabionWall) -> Iterator[Ladder]:
    for top in steps(1, 3, BOX_STEP_M):
        for flush_back in (True, False):
            yield (
                {"courses": _tapered(wall, base, top, flush_back=flush_back)}
                for base in steps(top, 12, BOX_STEP_M)
            )


METHOD = Method(
    slug="gabion-wall",
    title="Gabion wall",
    summary="Sliding, overturning and bearing of a stepped gabion wall, upright or tilted.",
    version=1,
    source=f"{LECTURE}; limits from the {GUIDE}, 6.2.3",
    countermeasure="gabion-wall",
    inputs=GabionWall,
    example={
        "courses": [
            {"width_m": 2.0, "height_m": 1.0},
            {"width_m": 1.5, "height_m": 1.0, "front_offset_m": 0.5},
            {"width_m": 1.0, "height_m": 1.0, "front_offset_m": 1.0},
        ],
        "gabion_unit_weight_kn_m3": 17,
        "unit_weight_kn_m3": 18,
        "friction_angle_deg": 32,
        "base_friction_coefficient": 0.6,
        "allowable_bearing_kpa": 200,
    },
    outputs={
        "base_width_m": Output("Base width", "m"),
        "wall_weight_kn_m": Output("Weight of the wall", "kN/m"),
        "ka": Output("Earth pressure coefficient"),
        "active_thrust_kn_m": Output("Active thrust", "kN/m"),
        "thrust_height_m": Output("Thrust above the toe", "m"),
        **WALL_OUTPUTS,
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    sizer=Sizer(
        "Widths in half metres, narrowing evenly from a base of up to 12 m to a top of 1 to 3 m, "
        "stepped at the front or at the back. The heights of the courses and the tilt are kept.",
        ladders,
    ),
    not_checked=(
        "Stability of the whole slope, with the wall in it.",
        "Sliding and overturning at the joints between courses, and the strength of the mesh.",
        "Earthquake, water pressure, settlement and scour at the toe.",
    ),
    departures=(
        "The lecture stops at the thrust. Stability is by plain statics, with the guide's limits.",
        "The lecture's Coulomb formula has lost a root and a square. The guide's is used, with "
        "the vertical height in place of the height along the face.",
        "The lecture's height of the thrust has 2q/γ in its numerator, where 3q/γ is right.",
        "The surcharge is corrected for the lean of the back and the slope of the ground.",
        "The thrust acts on the line from the heel to the top rear corner. The weight of soil "
        "between that line and the steps is ignored.",
    ),
)
