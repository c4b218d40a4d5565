"""A wrap-around wall of fill reinforced with geotextile sheets, by Rankine's theory."""

from collections.abc import Iterator
from itertools import accumulate
from math import floor
from typing import NamedTuple, Self

from pydantic import model_validator

from design.methods.frame import (
    Bill,
    Dimension,
    Figure,
    Inputs,
    Ladder,
    Line,
    Method,
    Output,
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
from design.methods.parts.base_pressure import TOPPLES, WALL_OUTPUTS
from design.methods.parts.earth_pressure import rankine_ka
from design.methods.parts.earthworks import (
    Earthworks,
    Pit,
    draw_earthworks,
    earthworks,
    measure_earthworks,
)
from design.methods.parts.maths import cos, sin, tan
from design.methods.parts.sources import LECTURE

MAX_SHEETS = 100
MAX_HEIGHT_M = 20.0
LEAST_GRIP_M = 1.0  # Of the anchorage, and of the flap that is folded back.


class Layers(Inputs):
    count: int = number("Number of sheets", "", "", 1, MAX_SHEETS, default=1)
    spacing_m: float = number("Lift", "", "m", 0.05, 1.5)
    length_m: float = number("Length", "", "m", 0.5, 30)


class Lift(NamedTuple):
    depth_m: float  # Of its sheet, which lies at the bottom of the lift.
    spacing_m: float
    length_m: float


class GeotextileWall(Inputs):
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
    backfill_unit_weight_kn_m3: float | None = number(
        "Unit weight of the soil behind",
        "γb",
        "kN/m³",
        10,
        28,
        default=None,
        group="Soil",
        help="If empty, that of the fill.",
        picks=("soil-unit-weight",),
    )
    backfill_friction_angle_deg: float | None = number(
        "Friction angle of the soil behind",
        "φb",
        "°",
        10,
        50,
        default=None,
        group="Soil",
        help="If empty, that of the fill.",
        picks=("spt-friction-angle",),
    )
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
    surcharge_kpa: float = soil.surcharge()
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
        help="If empty, the length of the sheet at two thirds of the depth.",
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
    def pit(self) -> Pit:
        """The dig is as wide as the longest sheet."""
        width = max(layers.length_m for layers in self.layers)
        return Pit(self.earthworks, ((width, 0), (width, self.height_m)))

    @model_validator(mode="after")
    def _is_buildable(self) -> Self:
        if sum(layers.count for layers in self.layers) > MAX_SHEETS:
            raise refuse("layers", "Give at most {most} sheets in all.", most=MAX_SHEETS)
        if self.height_m > MAX_HEIGHT_M + 1e-9:
            raise refuse("layers", "The lifts add up to more than {most} m.", most=MAX_HEIGHT_M)
        if (self.interface_friction_deg or 0) > self.friction_angle_deg:
            raise refuse("interface_friction_deg", "This can't exceed the fill's friction angle.")
        if self.thrust_inclination_deg > (
            self.backfill_friction_angle_deg or self.friction_angle_deg
        ):
            raise refuse("thrust_inclination_deg", "This can't exceed the soil's friction angle.")
        if (self.vertical_thrust_arm_m or 0) > self.pit.heel[0]:
            raise refuse("vertical_thrust_arm_m", "The arm can't be longer than the longest sheet.")
        return self


class Found(NamedTuple):
    fabric_m: float
    area_m2: float
    thrust_kn_m: float


class Need(NamedTuple):
    """What one sheet must do, in the order of the printed table."""

    depth_m: float
    tension_kn_m: float
    in_wedge_m: float
    anchorage_m: float
    needed_m: float
    length_m: float
    fabric_m: float


def calculate(wall: GeotextileWall, sheet: Sheet) -> Found:
    lifts, load = wall.lifts, wall.surcharge_kpa
    sheet.heading("The sheets")
    height = sheet.step("Height", "H", wall.height_m, "m", key="height_m")
    fabric = _check_sheets(wall, lifts, sheet)

    sheet.heading("Thrust on the block")
    unit_weight = sheet.let("γb", wall.backfill_unit_weight_kn_m3 or wall.unit_weight_kn_m3)
    friction = sheet.let("φb", wall.backfill_friction_angle_deg or wall.friction_angle_deg, "°")
    ka = sheet.step(
        "Rankine's coefficient",
        "Ka = (1 − sin({φb})) / (1 + sin({φb}))",
        rankine_ka(friction),
        key="ka",
    )
    thrust = sheet.step(
        "Thrust of the soil",
        "P = {Ka} × {γb} × {H}² / 2",
        ka * unit_weight * height**2 / 2,
        "kN/m",
        key="active_thrust_kn_m",
    )
    push = sheet.step(
        "Horizontal part", "Ph = {P} × cos({δ})", thrust * cos(wall.thrust_inclination_deg), "kN/m"
    )
    down = sheet.step(
        "Vertical part", "Pv = {P} × sin({δ})", thrust * sin(wall.thrust_inclination_deg), "kN/m"
    )
    extra = sheet.step(
        "Thrust of the surcharge", "Pq = {Ka} × {q} × {H}", ka * load * height, "kN/m"
    )

    sheet.heading("Stability")
    base = sheet.step("Base width", "B", lifts[-1].length_m, "m")
    area = sheet.step(
        "Area of the block",
        "A = Σ Sv L",
        sum(lift.spacing_m * lift.length_m for lift in lifts),
        "m²",
    )
    weight = sheet.step(
        "Weight", "W = {γ} × {A}", wall.unit_weight_kn_m3 * area, "kN/m", key="wall_weight_kn_m"
    )
    moment = sheet.step(
        "Its moment about the toe",
        "Mw = Σ γ Sv L² / 2",
        wall.unit_weight_kn_m3 * sum(lift.spacing_m * lift.length_m**2 / 2 for lift in lifts),
        "kN·m/m",
    )
    sliding = sheet.step(
        "Factor against sliding",
        "Fs = ({ca} × {B} + ({W} + {Pv}) × tan({δb})) / ({Ph} + {Pq})",
        (wall.base_adhesion_kpa * base + (weight + down) * tan(wall.base_friction_deg))
        / (push + extra),
        key="fs_sliding",
    )
    arm = wall.vertical_thrust_arm_m
    if arm is None:
        arm = next(lift.length_m for lift in lifts if lift.depth_m >= 2 * height / 3 - 1e-9)
    sheet.step("Arm of the vertical part", "a", arm, "m")
    resisting = sheet.step(
        "Resisting moment", "Mr = {Mw} + {Pv} × {a}", moment + down * arm, "kN·m/m"
    )
    overturning = sheet.step(
        "Overturning moment",
        "Mo = {Ph} × {H} / 3 + {Pq} × {H} / 2",
        push * height / 3 + extra * height / 2,
        "kN·m/m",
    )
    ratio = sheet.step(
        "Factor against overturning",
        "Fo = {Mr} / {Mo}",
        resisting / overturning,
        key="fs_overturning",
    )
    sheet.check("sliding_ok", "Sliding", sliding, ">=", 1.5)
    sheet.check("overturning_ok", "Overturning", ratio, ">=", 2.5)
    _check_bearing(wall, sheet, weight + down, resisting - overturning)
    if wall.thrust_inclination_deg:
        sheet.warn("Inclining a Rankine thrust is generous. Check the wall with δ = 0 as well.")
    return Found(fabric, area, thrust)


def _check_sheets(wall: GeotextileWall, lifts: list[Lift], sheet: Sheet) -> float:
    strength, unit_weight, height = (
        wall.allowable_tension_kn_m,
        wall.unit_weight_kn_m3,
        wall.height_m,
    )
    ka = sheet.step(
        "Coefficient of the fill",
        "K = (1 − sin({φ})) / (1 + sin({φ}))",
        rankine_ka(wall.friction_angle_deg),
    )
    grip = tan(
        sheet.step(
            "Friction on a sheet",
            "δi",
            wall.interface_friction_deg or 2 * wall.friction_angle_deg / 3,
            "°",
        )
    )
    spread = tan(45 - wall.friction_angle_deg / 2)
    needs = []
    for depth, spacing, length in lifts:
        tension = ka * (unit_weight * depth + wall.surcharge_kpa) * spacing
        in_wedge = max(0.0, height - depth) * spread
        anchorage = strength / (2 * unit_weight * depth * grip)
        fabric = length + spacing + max(anchorage / 2, LEAST_GRIP_M)
        needs.append(
            Need(
                depth,
                tension,
                in_wedge,
                anchorage,
                in_wedge + max(anchorage, LEAST_GRIP_M),
                length,
                fabric,
            )
        )
    sheet.table(
        "Sheets",
        (
            "Depth z (m)",
            "T = K (γ z + q) Sv (kN/m)",
            "Lr = (H − z) tan(45° − φ/2) (m)",
            "Le = Ta / (2 γ z tan δi) (m)",
            "Needed, Lr + max(Le, 1) (m)",
            "Length L (m)",
            "Fabric, L + Sv + max(Le/2, 1) (m)",
        ),
        needs,
    )
    tension = sheet.step("Greatest tension", "T", max(need.tension_kn_m for need in needs), "kN/m")
    rupture = sheet.step(
        "Factor against rupture", "Fr = {Ta} / {T}", strength / tension, key="fs_rupture"
    )
    sheet.step(
        "Greatest length needed",
        "Ln",
        max(need.needed_m for need in needs),
        "m",
        key="required_length_m",
    )
    tightest = min(needs, key=lambda need: need.length_m / need.needed_m)
    label = say("Length of the sheet at a depth of {depth} m", depth=tightest.depth_m)
    sheet.check("length_ok", label, tightest.length_m, ">=", tightest.needed_m, "m")
    sheet.check("rupture_ok", "Rupture of a sheet", rupture, ">=", 1.4)
    return sheet.step(
        "Fabric in the section",
        "Lf",
        sum(need.fabric_m for need in needs),
        "m",
        key="fabric_length_m",
    )


def _check_bearing(
    wall: GeotextileWall, sheet: Sheet, load_kn_m: float, net_moment_knm: float
) -> None:
    sheet.heading("Bearing")
    base, surcharge = wall.layers[-1].length_m, wall.surcharge_kpa
    top = sheet.step("Top width", "Lt", wall.layers[0].length_m, "m")
    load = sheet.step(
        "Load on the base", "V = {W} + {Pv} + {q} × {Lt}", load_kn_m + surcharge * top, "kN/m"
    )
    eccentricity = sheet.step(
        "Eccentricity",
        "e = {B} / 2 − ({Mr} + {q} × {Lt}² / 2 − {Mo}) / {V}",
        base / 2 - (net_moment_knm + surcharge * top**2 / 2) / load,
        "m",
        key="eccentricity_m",
    )
    width = sheet.step(
        "Effective width", "B′ = {B} − 2 × max({e}, 0)", base - 2 * max(eccentricity, 0), "m"
    )

    def capacity(width_m: float) -> float:
        return (
            wall.foundation_cohesion_kpa * wall.bearing_factor_nc
            + wall.foundation_unit_weight_kn_m3 * width_m * wall.bearing_factor_ngamma / 2
        )

    factor = None
    if width > 0:
        pressure = sheet.step(
            "Base pressure", "σ = {V} / {B′}", load / width, "kPa", key="max_bearing_kpa"
        )
        factor = sheet.step(
            "Factor against bearing failure",
            "Fb = ({cf} × {Nc} + {γf} × {B′} × {Nγ} / 2) / {σ}",
            capacity(width) / pressure,
            key="fs_bearing",
        )
    sheet.step(
        "The lecture's factor, for comparison only",
        "Fu = ({cf} × {Nc} + {γf} × {B} × {Nγ} / 2) / ({γ} × {H} + {q})",
        capacity(base) / (wall.unit_weight_kn_m3 * wall.height_m + surcharge),
        key="fs_bearing_uniform",
    )
    sheet.check(
        "eccentricity_ok", "Eccentricity towards the toe", eccentricity, "<=", base / 6, "m"
    )
    sheet.check("bearing_ok", "Bearing", factor, ">=", 2.0, note=TOPPLES)
    if eccentricity < -base / 6:
        sheet.warn("The resultant lies behind the middle third, so the block leans on the soil.")


def draw(wall: GeotextileWall, found: Found) -> list[Figure]:
    height, pit, lifts = wall.height_m, wall.pit, wall.lifts
    width = pit.heel[0]
    end = width + 0.7 * height, height
    shapes = draw_earthworks(pit, [pit.back[-1], end], 0)
    shapes.append(Polygon(points=rectangle(0, 0, width, height), material="backfill"))
    for depth, spacing, length in lifts:
        y, flap = height - depth, height - depth + 0.8 * spacing
        wrap = (length, y), (0, y), (0, flap), (min(LEAST_GRIP_M, length), flap)
        shapes.append(Line(points=wrap, style="geotextile"))
    level = height
    for layers in wall.layers:
        top, level = level, level - layers.count * layers.spacing_m
        text = say(
            "{count} × {lift}, L = {length}",
            count=layers.count,
            lift=layers.spacing_m,
            length=layers.length_m,
        )
        shapes.append(Dimension(start=(0, level), end=(0, top), along="y", lane=-1.5, text=text))
    label = say("P = {force} kN/m", force=round(found.thrust_kn_m, 1))
    shapes += [
        Line(
            points=((0, 0), (height * tan(45 - wall.friction_angle_deg / 2), height)), style="slip"
        ),
        *surcharge_arrows((0, height), end, 0.08 * height, wall.surcharge_kpa),
        force((width, height / 3), 180 + wall.thrust_inclination_deg, 0.25 * height, label),
        Dimension(start=(0, 0), end=(lifts[-1].length_m, 0), along="x", lane=-4),
        Dimension(start=(end[0], 0), end=end, along="y", lane=2),
    ]
    return [Section(title="Section of the geotextile wall", shapes=tuple(shapes))]


def measure(wall: GeotextileWall, found: Found, bill: Bill) -> None:
    pit, length = wall.pit, bill.length_m
    measure_earthworks(pit, bill, bedding="stone-soling")
    bill.add("geotextile-reinforcement", "{Lf} × {length}", found.fabric_m * length)
    bill.add("selected-fill", "{A} × {length}", found.area_m2 * length)
    spare = round(pit.heel[0] * wall.height_m - found.area_m2, 9)
    bill.add(
        "backfill", "({Bp} × {H} − {A}) × {length}", spare * length, "Behind the shorter sheets"
    )


def ladders(wall: GeotextileWall) -> Iterator[Ladder]:
    height = wall.height_m
    for spacing in steps(0.2, 0.8, 0.05):
        count = floor(height / spacing + 1e-9)
        odd = round(height - count * spacing, 6)
        zones = [zone for zone in ((1, odd), (count, spacing)) if all(zone)]
        yield (
            {
                "layers": [
                    {"count": n, "spacing_m": lift, "length_m": length} for n, lift in zones
                ],
                "vertical_thrust_arm_m": None,
            }
            for length in steps(1.5, min(30, 2 * height + 4), 0.25)
        )


METHOD = Method(
    slug="geotextile-wall",
    title="Geotextile wall",
    summary="Length and strength of the sheets in a wrap-around wall, and stability of the block.",
    version=1,
    source=LECTURE,
    countermeasure="geotextile-wall",
    inputs=GeotextileWall,
    example={
        "layers": [{"count": 10, "spacing_m": 0.4, "length_m": 4.0}],
        "allowable_tension_kn_m": 16,
        "interface_friction_deg": 28,
        "unit_weight_kn_m3": 19,
        "friction_angle_deg": 34,
        "backfill_unit_weight_kn_m3": 18,
        "backfill_friction_angle_deg": 30,
        "base_friction_deg": 28,
        "foundation_cohesion_kpa": 0,
        "foundation_unit_weight_kn_m3": 19,
        "bearing_factor_nc": 37.2,
        "bearing_factor_ngamma": 19.7,
        "surcharge_kpa": 10,
    },
    outputs={
        "height_m": Output("Height", "m"),
        "required_length_m": Output("Greatest length needed", "m"),
        "fabric_length_m": Output("Fabric in the section", "m"),
        "fs_rupture": Output("Factor of safety against rupture"),
        "ka": Output("Earth pressure coefficient"),
        "active_thrust_kn_m": Output("Thrust of the soil", "kN/m"),
        "wall_weight_kn_m": Output("Weight of the block", "kN/m"),
        **{key: output for key, output in WALL_OUTPUTS.items() if key != "min_bearing_kpa"},
        "fs_bearing": Output("Factor of safety against bearing failure"),
        "fs_bearing_uniform": Output("The lecture's bearing factor, for comparison"),
        "length_ok": Output("Every sheet is long enough"),
        "rupture_ok": Output("Rupture passes"),
        "overturning_ok": Output("Overturning passes"),
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    sizer=Sizer(
        "Sheets of one length, from 1.5 m to twice the height plus 4 m in steps of 25 cm, at lifts "
        "of 0.2 to 0.8 m in steps of 5 cm. The top lift makes up the height, which is kept.",
        ladders,
    ),
    not_checked=(
        "Stability of the whole slope, with the wall in it.",
        "Earthquake, water pressure, settlement, and the effect of an inclined load on bearing.",
        "Protection of the face from sunlight, fire and damage.",
    ),
    departures=(
        "The lecture checks bearing under γH + q alone. Here the base also carries the moment, "
        "the thrust's vertical part and any wider upper zones, so its example fails: 1.93, not 3.29.",
        "The thrust's vertical part acts where the thrust meets the block, and not at the end of "
        "the top sheet.",
        "The thrust is horizontal unless inclined by hand. The lecture inclines it by φ.",
        "The limits on rupture (1.4) and eccentricity (B/6) are additions.",
    ),
)
