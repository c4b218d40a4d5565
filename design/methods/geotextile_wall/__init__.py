"""A wrap-around wall of fill reinforced with geotextile sheets, by Rankine's theory."""

from collections.abc import Iterator
from math import floor

from design.methods.frame import (
    Bill,
    Dimension,
    Figure,
    Ladder,
    Line,
    Method,
    Output,
    Polygon,
    Section,
    Sizer,
    rectangle,
    say,
    steps,
)
from design.methods.geotextile_wall.inputs import LEAST_GRIP_M, GeotextileWall
from design.methods.geotextile_wall.stability import Found, calculate
from design.methods.parts.annotations import force, surcharge_arrows
from design.methods.parts.base_pressure import WALL_OUTPUTS
from design.methods.parts.earthworks import draw_earthworks, measure_earthworks
from design.methods.parts.maths import tan
from design.methods.parts.sources import LECTURE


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
        force((found.arm_m, height / 3), 180 + wall.thrust_inclination_deg, 0.25 * height, label),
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
        "the thrust's vertical part and any wider upper zones, so its example fails: 1.93, "
        "not 3.29.",
        "The thrust's vertical part acts where the thrust meets the block, and not at the end of "
        "the top sheet.",
        "The thrust is horizontal unless inclined by hand. The lecture inclines it by φ.",
        "The limits on rupture (1.4) and eccentricity (B/6) are additions.",
    ),
)
