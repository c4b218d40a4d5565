"""A gravity wall of concrete or mortared stone, by trial wedge (road guide 6.2.3, appendix 2)."""

from collections.abc import Iterator
from math import hypot
from typing import Literal, NamedTuple, Self

from pydantic import model_validator

from design.methods.frame import (
    Bill,
    Dimension,
    Drag,
    Figure,
    Handle,
    Inputs,
    Label,
    Ladder,
    Line,
    Method,
    Output,
    Polygon,
    Section,
    Shape,
    Sheet,
    Sizer,
    choice,
    number,
    refuse,
    say,
    steps,
)
from design.methods.parts import soil
from design.methods.parts.annotations import batter_label, force, surcharge_arrows
from design.methods.parts.base_pressure import (
    SEISMIC,
    STATIC,
    TOPPLES,
    WALL_OUTPUTS,
    check_wall_base,
)
from design.methods.parts.earth_pressure import Wedge, worst_wedge
from design.methods.parts.earthworks import (
    Earthworks,
    Pit,
    draw_earthworks,
    earthworks,
    measure_earthworks,
    measure_weep_holes,
)
from design.methods.parts.maths import atan, cos, sin, tan
from design.methods.parts.sources import GUIDE
from design.methods.parts.wall_types import GRAVITY_HEIGHT_M

SEISMIC_HEIGHT_M = 8.0  # Section 6.2.3 (4).


class GravityWall(Inputs):
    height_m: float = number("Height, base to crest", "H", "m", 0.5, 15, group="Wall")
    crest_width_m: float = number("Crest width", "b", "m", 0.15, 5, group="Wall")
    front_batter: float = number("Front batter", "nf", "m/m", 0, 1, group="Wall")
    back_batter: float = number("Back batter", "nb", "m/m", 0, 1, group="Wall")
    material: Literal["concrete", "masonry"] = choice(
        "Material",
        {"concrete": "Plain concrete", "masonry": "Stone masonry in mortar"},
        default="concrete",
        group="Wall",
        help="This sets the rate. Enter the unit weight to suit.",
    )
    wall_unit_weight_kn_m3: float = number(
        "Unit weight of the wall", "γc", "kN/m³", 15, 28, default=23.0, group="Wall"
    )
    unit_weight_kn_m3: float = soil.unit_weight()
    friction_angle_deg: float = soil.friction_angle()
    wall_friction_deg: float | None = number(
        "Wall friction angle",
        "δ",
        "°",
        0,
        50,
        default=None,
        group="Soil",
        help="If empty, 2φ/3, or φ/2 in an earthquake.",
    )
    backfill_slope_deg: float = number(
        "Slope of the ground behind", "β", "°", 0, 60, default=0.0, group="Soil"
    )
    embankment_height_m: float = number(
        "Height of that slope above the crest", "H0", "m", 0, 100, default=0.0, group="Soil"
    )
    base_friction_coefficient: float = soil.base_friction()
    base_adhesion_kpa: float = soil.base_adhesion()
    allowable_bearing_kpa: float = soil.allowable_bearing()
    surcharge_kpa: float = soil.surcharge("On the level ground only.")
    seismic_kh: float = number(
        "Horizontal seismic coefficient", "kh", "", 0, 0.5, default=0.0, group="Loads"
    )
    ka_override: float | None = number(
        "Earth pressure coefficient from a chart",
        "Ka",
        "",
        0.05,
        5,
        default=None,
        group="Loads",
        help="Replaces the trial wedge, so it must include the slope, surcharge and earthquake.",
    )
    earthworks: Earthworks = earthworks()

    @property
    def base_width_m(self) -> float:
        return self.crest_width_m + (self.front_batter + self.back_batter) * self.height_m

    @property
    def delta_deg(self) -> float:
        if self.wall_friction_deg is not None:
            return self.wall_friction_deg
        return self.friction_angle_deg * (1 / 2 if self.seismic_kh else 2 / 3)

    @property
    def rise_m(self) -> float:
        return self.embankment_height_m if self.backfill_slope_deg else 0.0

    @property
    def pit(self) -> Pit:
        base, height = self.base_width_m, self.height_m
        return Pit(self.earthworks, ((base, 0), (base - self.back_batter * height, height)))

    @model_validator(mode="after")
    def _has_a_wedge(self) -> Self:
        quake = atan(self.seismic_kh)
        if self.backfill_slope_deg and not self.embankment_height_m:
            raise refuse("embankment_height_m", "Give the height of the slope behind the wall.")
        if self.delta_deg > self.friction_angle_deg:
            raise refuse("wall_friction_deg", "Wall friction can't exceed the fill's friction.")
        if quake > self.friction_angle_deg - 1:
            raise refuse("seismic_kh", "Even level fill slides in an earthquake this strong.")
        if atan(self.back_batter) + self.delta_deg + quake > 89:
            raise refuse("back_batter", "The back is too flat for a wedge to slide on it.")
        return self


class Thrust(NamedTuple):
    force_kn_m: float
    dip_deg: float
    wedge: Wedge | None


def calculate(wall: GravityWall, sheet: Sheet) -> Thrust:
    height, crest, kh = wall.height_m, wall.crest_width_m, wall.seismic_kh
    sheet.heading("Weight of the wall")
    base = sheet.step(
        "Base width", "B = {b} + ({nf} + {nb}) × {H}", wall.base_width_m, "m", key="base_width_m"
    )
    weight = sheet.step(
        "Weight",
        "Wc = {γc} × {H} × ({b} + {B}) / 2",
        wall.wall_unit_weight_kn_m3 * height * (crest + base) / 2,
        "kN/m",
        key="wall_weight_kn_m",
    )
    shape = (2 * crest + base) / (crest + base)
    sheet.step("Shape ratio", "r = (2 × {b} + {B}) / ({b} + {B})", shape)
    arm = sheet.step(
        "Centroid from the toe",
        "xc = {B} / 2 + {H} / 6 × {r} × ({nf} − {nb})",
        base / 2 + height / 6 * shape * (wall.front_batter - wall.back_batter),
        "m",
        key="wall_centroid_m",
    )
    rise = sheet.step("Centroid above the base", "yc = {H} × {r} / 3", height * shape / 3, "m")

    thrust = _thrust(wall, sheet)
    down = thrust.force_kn_m * sin(thrust.dip_deg)
    push = thrust.force_kn_m * cos(thrust.dip_deg)
    sheet.step("Vertical part", "Pv = {P} × sin({α} + {δ})", down, "kN/m")
    sheet.step("Horizontal part", "Ph = {P} × cos({α} + {δ})", push, "kN/m")

    sheet.heading("Stability")
    normal = sheet.step("Load on the base", "N = {Wc} + {Pv}", weight + down, "kN/m")
    resisting = sheet.step(
        "Resisting moment about the toe",
        "Mr = {Wc} × {xc} + {Pv} × ({B} − {nb} × {H} / 3)",
        weight * arm + down * (base - wall.back_batter * height / 3),
        "kN·m/m",
    )
    overturning = sheet.step(
        "Overturning moment",
        "Mo = {Ph} × {H} / 3 + {kh} × {Wc} × {yc}",
        push * height / 3 + kh * weight * rise,
        "kN·m/m",
    )
    grip = wall.base_friction_coefficient * normal + wall.base_adhesion_kpa * base
    sliding = sheet.step(
        "Factor against sliding",
        "Fs = ({μ} × {N} + {ca} × {B}) / ({Ph} + {kh} × {Wc})",
        grip / (push + kh * weight),
        key="fs_sliding",
    )
    ratio = resisting / overturning
    sheet.step("Factor against overturning", "Fo = {Mr} / {Mo}", ratio, key="fs_overturning")
    check_wall_base(
        sheet,
        SEISMIC if kh else STATIC,
        fs_sliding=sliding,
        normal_kn_m=normal,
        net_moment_knm=resisting - overturning,
        width_m=base,
        allowable_kpa=wall.allowable_bearing_kpa,
    )
    if kh and wall.ka_override is None:
        _advise_on_static_case(wall, sheet)
    _warn(wall, sheet)
    return thrust


def _advise_on_static_case(wall: GravityWall, sheet: Sheet) -> None:
    """The limits without an earthquake are stricter, so they can govern when kh is small."""
    calm = wall.model_copy(update={"seismic_kh": 0.0})
    static = Sheet(calm, record=False)
    calculate(calm, static)
    sheet.check(
        "static_ok",
        "Without the earthquake: greatest share of a limit",
        static.utilisation,
        "<=",
        1,
        note=TOPPLES,
    )


def _thrust(wall: GravityWall, sheet: Sheet) -> Thrust:
    sheet.heading("Earth pressure")
    back = sheet.step("Lean of the back", "α = atan({nb})", atan(wall.back_batter), "°")
    dip = back + sheet.step("Wall friction angle", "δ", wall.delta_deg, "°")
    fluid = wall.unit_weight_kn_m3 * wall.height_m**2 / 2
    if wall.ka_override is not None:
        thrust = sheet.output("ka", wall.ka_override) * fluid
        equation = "P = {Ka} × {γ} × {H}² / 2"
        sheet.step("Active thrust", equation, thrust, "kN/m", key="active_thrust_kn_m")
        return Thrust(thrust, dip, None)
    wedge = worst_wedge(
        height_m=wall.height_m,
        back_batter=wall.back_batter,
        slope_deg=wall.backfill_slope_deg,
        rise_m=wall.rise_m,
        unit_weight_kn_m3=wall.unit_weight_kn_m3,
        surcharge_kpa=wall.surcharge_kpa,
        friction_deg=wall.friction_angle_deg,
        wall_friction_deg=wall.delta_deg,
        kh=wall.seismic_kh,
    )
    sheet.step("Seismic angle", "θ = atan({kh})", atan(wall.seismic_kh), "°")
    sheet.step("Slip plane that gives most thrust", "ω", wedge.angle_deg, "°")
    sheet.step("Weight of that wedge and its surcharge", "W", wedge.weight_kn_m, "kN/m")
    thrust = sheet.step(
        "Active thrust",
        "P = {W} × sin({ω} − {φ} + {θ}) / (cos({θ}) × cos({ω} − {φ} − {α} − {δ}))",
        wedge.thrust_kn_m,
        "kN/m",
        key="active_thrust_kn_m",
    )
    sheet.step("Equivalent coefficient", "Ka = 2 × {P} / ({γ} × {H}²)", thrust / fluid, key="ka")
    return Thrust(thrust, dip, wedge)


def _warn(wall: GravityWall, sheet: Sheet) -> None:
    if wall.surcharge_kpa or wall.seismic_kh:
        sheet.warn(
            "The thrust acts at a third of the height, as in the guide. With a surcharge or an "
            "earthquake it acts higher, so the overturning moment is understated."
        )
    if wall.seismic_kh:
        sheet.warn("This is the earthquake case. The wall must also pass with kh = 0.")
    elif wall.height_m > SEISMIC_HEIGHT_M:
        sheet.warn("A wall over {limit} m also needs an earthquake check.", limit=SEISMIC_HEIGHT_M)
    if wall.height_m > GRAVITY_HEIGHT_M:
        sheet.warn("The guide uses gravity walls up to {limit} m high.", limit=GRAVITY_HEIGHT_M)
    if wall.backfill_slope_deg > wall.friction_angle_deg - atan(wall.seismic_kh):
        sheet.warn("The slope behind the wall is too steep to stand by friction alone.")
    if wall.embankment_height_m and not wall.backfill_slope_deg:
        sheet.warn("The ground behind is level, so the height of its slope is not used.")
    if wall.ka_override is not None:
        sheet.warn("Ka was entered by hand. Nothing is added for slope, surcharge or earthquake.")


def draw(wall: GravityWall, thrust: Thrust) -> list[Figure]:
    height, base, pit = wall.height_m, wall.base_width_m, wall.pit
    front, back = (wall.front_batter * height, height), pit.back[-1]
    run = wall.rise_m / tan(wall.backfill_slope_deg) if wall.rise_m else 0.0
    outcrop = thrust.wedge.outcrop if thrust.wedge else (0.0, 0.0)
    reach = min(max(outcrop[0], run, base) + 0.6 * height, 4 * height + base)
    if run < reach:
        brow, end = (back[0] + run, height + wall.rise_m), (back[0] + reach, height + wall.rise_m)
        surface = [back, brow, end]
        loads = surcharge_arrows(brow, end, 0.1 * height, wall.surcharge_kpa)
    else:  # The slope runs off the drawing.
        surface = [back, (back[0] + reach, height + reach * tan(wall.backfill_slope_deg))]
        loads = []
    shapes: list[Shape] = [
        *draw_earthworks(pit, surface, wall.front_batter * pit.embedment_m),
        Polygon(points=((0, 0), pit.heel, back, front), material=wall.material),
        *loads,
    ]
    if thrust.wedge:
        x, y = back[0] + outcrop[0], height + outcrop[1]
        share = min(1.0, (back[0] + reach - base) / (x - base)) if x > base else 1.0
        x, y = base + share * (x - base), share * y
        angle = say("ω = {angle}°", angle=round(thrust.wedge.angle_deg, 1))
        shapes += [
            Line(points=(pit.heel, (x, y)), style="slip"),
            Label(at=(base + 0.75 * (x - base), 0.75 * y), text=angle, leader=(1.5, -1)),
        ]
    label = say("P = {force} kN/m", force=round(thrust.force_kn_m, 1))
    acts_at = base - wall.back_batter * height / 3, height / 3
    shapes += [
        force(acts_at, 180 + thrust.dip_deg, 0.4 * height, label),
        batter_label((0.6 * front[0], 0.6 * height), wall.front_batter, -1),
        Dimension(start=(0, 0), end=pit.heel, along="x", lane=-4),
        Dimension(start=front, end=back, along="x", lane=1.5),
        Dimension(start=(0, 0), end=front, along="y", lane=-5),
        Handle(at=back, x=Drag(field="crest_width_m"), y=Drag(field="height_m")),
        Handle(at=(0, 0), x=Drag(field="front_batter", per_metre=-1 / height)),
        Handle(at=pit.heel, x=Drag(field="back_batter", per_metre=1 / height)),
    ]
    return [Section(title="Section of the gravity wall", shapes=tuple(shapes))]


def measure(wall: GravityWall, _thrust: Thrust, bill: Bill) -> None:
    height, length, pit = wall.height_m, bill.length_m, wall.pit
    thickness = (wall.crest_width_m + wall.base_width_m) / 2
    measure_earthworks(pit, bill, bedding="lean-concrete")
    body = "plain-concrete" if wall.material == "concrete" else "stone-masonry"
    bill.add(body, "({b} + {B}) / 2 × {H} × {length}", thickness * height * length)
    if wall.material == "concrete":
        bill.add(
            "formwork",
            "(√(1 + {nf}²) + √(1 + {nb}²)) × {H} × {length}",
            (hypot(1, wall.front_batter) + hypot(1, wall.back_batter)) * height * length,
        )
    measure_weep_holes(bill, exposed_height_m=height - pit.embedment_m, thickness_m=thickness)


def ladders(wall: GravityWall) -> Iterator[Ladder]:
    for back in steps(0, 0.5, 0.05) if wall.ka_override is None else [wall.back_batter]:
        for front in steps(0, 0.6, 0.05):
            yield (
                {"crest_width_m": crest, "front_batter": front, "back_batter": back}
                for crest in steps(0.3, 1.5, 0.05)
            )


METHOD = Method(
    slug="gravity-wall",
    title="Gravity wall",
    summary="Sliding, overturning and bearing of a concrete or masonry wall, by trial wedge.",
    version=1,
    source=f"{GUIDE}, 6.2.3 and appendix 2",
    countermeasure="retaining-wall",
    inputs=GravityWall,
    example={
        "height_m": 3.0,
        "crest_width_m": 0.4,
        "front_batter": 0.2,
        "back_batter": 0.4,
        "unit_weight_kn_m3": 20,
        "friction_angle_deg": 35,
        "backfill_slope_deg": 33.69,
        "embankment_height_m": 2.0,
        "surcharge_kpa": 10,
        "base_friction_coefficient": 0.6,
        "allowable_bearing_kpa": 300,
    },
    outputs={
        "base_width_m": Output("Base width", "m"),
        "wall_weight_kn_m": Output("Weight of the wall", "kN/m"),
        "wall_centroid_m": Output("Centroid from the toe", "m"),
        "ka": Output("Earth pressure coefficient"),
        "active_thrust_kn_m": Output("Active thrust", "kN/m"),
        **WALL_OUTPUTS,
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    sizer=Sizer(
        "Crest widths from 0.3 to 1.5 m in steps of 5 cm, with front batters up to 0.6 and back "
        "batters up to 0.5 in steps of 0.05. A coefficient from a chart keeps the back batter as "
        "given. Otherwise a wall sized for an earthquake must also pass without it.",
        ladders,
    ),
    not_checked=(
        "Stability of the whole slope, with the wall in it.",
        "Water pressure: the fill is taken as drained.",
        "Settlement, scour at the toe, and stresses within the wall.",
    ),
    departures=(
        "The guide has limits for an earthquake but no formula. A pseudo-static wedge is used, "
        "with a wall friction of φ/2.",
        "The guide's example finds the centroid with H/2 and the batters swapped, and writes the "
        "mean base pressure as V/(2B). H/6 and V/B are used, which give its printed results.",
        "The surcharge is a load on the wedge. The guide's chart treats it as extra fill, which "
        "gives 1% less thrust in its example.",
    ),
)
