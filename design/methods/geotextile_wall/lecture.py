"""The lecture's own figures: dry, under level ground, and with a vertical load on the base.

They reproduce its worked example and decide nothing.
"""

from design.methods.frame import Sheet
from design.methods.geotextile_wall.inputs import GeotextileWall
from design.methods.parts.maths import cos, sin, tan
from design.methods.walls.earth_pressure import rankine_ka
from design.methods.walls.model import Wall
from design.methods.walls.reinforced import LEAST_GRIP_M, Reinforcement


def write_figures(wall: GeotextileWall, layers: Reinforcement, block: Wall, sheet: Sheet) -> None:
    height, load, whole = wall.height_m, wall.surcharge_kpa, block.parts[0]
    weight, base, top = wall.unit_weight_kn_m3 * whole.area_m2, whole.width_m, block.crest[1][0]
    sheet.heading("The lecture's figures, for comparison")
    grip = 2 * wall.unit_weight_kn_m3 * tan(layers.interface_deg)
    sheet.step(
        "Greatest length that would anchor a sheet's whole strength",
        "Ln = (H − z) tan(45° − φ/2) + max(Ta / (2 γ z tan δi), 1)",
        max(
            layers.in_wedge_m(depth) + max(layers.strength_kn_m / (grip * depth), LEAST_GRIP_M)
            for depth, _, _ in layers.lifts
        ),
        "m",
        key="required_length_m",
    )
    unit_weight = sheet.let("γb", block.fill.unit_weight_kn_m3)
    ka = sheet.step(
        "Rankine's coefficient",
        "Ka = (1 − sin({φb})) / (1 + sin({φb}))",
        rankine_ka(sheet.let("φb", block.fill.friction_deg, "°")),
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
    sheet.step(
        "Factor against sliding",
        "Fs = ({ca} × {B} + ({W} + {Pv}) × tan({δb})) / ({Ph} + {Pq})",
        (wall.base_adhesion_kpa * base + (weight + down) * tan(wall.base_friction_deg))
        / (push + extra),
        key="fs_sliding",
    )
    arm = wall.vertical_thrust_arm_m
    if arm is None:
        arm = next(lift.length_m for lift in layers.lifts if lift.depth_m >= 2 * height / 3 - 1e-9)
    sheet.let("xc", whole.centroid[0])
    resisting = sheet.step(
        "Resisting moment",
        "Mr = {W} × {xc} + {Pv} × {a}",
        weight * whole.centroid[0] + down * sheet.let("a", arm),
        "kN·m/m",
    )
    overturning = sheet.step(
        "Overturning moment",
        "Mo = {Ph} × {H} / 3 + {Pq} × {H} / 2",
        push * height / 3 + extra * height / 2,
        "kN·m/m",
    )
    ratio = resisting / overturning
    sheet.step("Factor against overturning", "Fo = {Mr} / {Mo}", ratio, key="fs_overturning")
    vertical = weight + down + load * sheet.let("Lt", top)
    sheet.step("Load on the base", "V = {W} + {Pv} + {q} × {Lt}", vertical, "kN/m")
    _write_bearing(wall, sheet, vertical, resisting + load * top**2 / 2 - overturning)


def _write_bearing(wall: GeotextileWall, sheet: Sheet, load_kn_m: float, moment_knm: float) -> None:
    base = wall.layers[-1].length_m
    eccentricity = sheet.step(
        "Eccentricity",
        "e = {B} / 2 − ({Mr} + {q} × {Lt}² / 2 − {Mo}) / {V}",
        base / 2 - moment_knm / load_kn_m,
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

    if width > 0:
        pressure = sheet.step(
            "Base pressure", "σ = {V} / {B′}", load_kn_m / width, "kPa", key="max_bearing_kpa"
        )
        sheet.step(
            "Factor against bearing failure",
            "Fb = ({cf} × {Nc} + {γf} × {B′} × {Nγ} / 2) / {σ}",
            capacity(width) / pressure,
            key="fs_bearing",
        )
    sheet.step(
        "The same under γH + q alone",
        "Fu = ({cf} × {Nc} + {γf} × {B} × {Nγ} / 2) / ({γ} × {H} + {q})",
        capacity(base) / (wall.unit_weight_kn_m3 * wall.height_m + wall.surcharge_kpa),
        key="fs_bearing_uniform",
    )
