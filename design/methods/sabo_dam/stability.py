"""The dam's body in a flood and in a debris flow. Moments are about the upstream heel."""

from functools import partial
from typing import NamedTuple

from design.methods.frame import Sheet, refuse
from design.methods.parts.base_pressure import TOPPLES, base_pressure
from design.methods.parts.maths import GRAVITY, round_up
from design.methods.sabo_dam.flows import Flows, find_flows
from design.methods.sabo_dam.inputs import SaboDam


class Load(NamedTuple):
    label: str
    formula: str
    force_kn_m: float
    arm_m: float


class Found(NamedTuple):
    flows: Flows
    depth_m: float  # Of the debris flow that loads the dam.
    impact_kn_m: float


def calculate(dam: SaboDam, sheet: Sheet) -> Found:
    flows = find_flows(dam, sheet)
    sheet.heading("Body")
    sheet.step(
        "Base width", "B = {b} + ({m} + {n}) × {H}", dam.base_width_m, "m", key="base_width_m"
    )
    least = sheet.step("Least crest width", "bmin", dam.least_crest_m, "m", key="least_crest_m")
    sheet.check("crest_ok", "Crest width", dam.crest_width_m, ">=", least, "m")
    if dam.uplift_share is None:
        sheet.lacks(
            "uplift",
            "Uplift under the base was not checked. Enter its share: 1 on gravel or soil, and "
            "about a third on rock.",
        )
    elif not dam.uplift_share:
        sheet.warn("Uplift is left out. That is safe only on sound rock or with a drained cut-off.")
    water = sheet.step(
        "Unit weight of muddy water",
        "γw = {ρw} × 9.81 / 1000",
        dam.water_density_kg_m3 * GRAVITY / 1000,
        "kN/m³",
    )
    _flood(dam, flows, water, sheet)
    return _debris_flow(dam, flows, water, sheet)


def _concrete(dam: SaboDam) -> list[Load]:
    height, crest = dam.height_m, dam.crest_width_m
    column = dam.wall_unit_weight_kn_m3 * height
    up, down = dam.upstream_batter * height, dam.downstream_batter * height
    return [
        Load("Concrete, upstream wedge", "γc m H² / 2", column * up / 2, 2 * up / 3),
        Load("Concrete under the crest", "γc b H", column * crest, up + crest / 2),
        Load("Concrete, downstream wedge", "γc n H² / 2", column * down / 2, up + crest + down / 3),
    ]


def _uplift(dam: SaboDam, formula: str, head_m: float) -> list[Load]:
    """Clear seepage water, whose pressure falls from the heel to nothing at the toe."""
    if not dam.uplift_share:
        return []
    base = dam.base_width_m
    return [Load("Uplift", formula, -dam.uplift_share * GRAVITY * head_m * base / 2, base / 3)]


def _flood(dam: SaboDam, flows: Flows, water: float, sheet: Sheet) -> None:
    sheet.heading("Stability in a flood")
    height, crest, run = dam.height_m, dam.crest_width_m, dam.upstream_batter * dam.height_m
    head = water * sheet.step(
        "Overflow depth, rounded up to 0.1 m", "h3", round_up(flows.overflow_m, 0.1), "m"
    )
    vertical = [
        Load("Water on the face", "γw m H² / 2", water * run * height / 2, run / 3),
        Load("Overflow above the face", "γw h3 m H", head * run, run / 2),
        Load("Overflow on the crest", "γw h3 b", head * crest, run + crest / 2),
        *_uplift(dam, "−ku 9.81 (H + h3) B / 2", height + head / water),
    ]
    horizontal = [
        Load("Water pressure", "γw H² / 2", water * height**2 / 2, height / 3),
        Load("Pressure of the overflow", "γw h3 H", head * height, height / 2),
    ]
    _check(dam, sheet, "flood", vertical, horizontal)


def _debris_flow(dam: SaboDam, flows: Flows, water: float, sheet: Sheet) -> Found:
    sheet.heading("Stability in a debris flow")
    depth = sheet.step(
        "Depth of the flow", "h", dam.debris_depth_override_m or flows.debris_depth_m, "m"
    )
    if depth >= dam.height_m:
        raise refuse(
            "height_m",
            "The dam must be higher than the debris flow, which is {depth} m deep.",
            depth=depth,
        )
    carrying = flows.debris_m3_s / (dam.opening_width_m * depth)
    speed = sheet.step("Its velocity", "v", dam.debris_velocity_override_m_s or carrying, "m/s")
    if speed < 0.99 * carrying:
        sheet.lacks(
            "peak_debris_flow",
            "The dam was not checked under the peak discharge, which the depth and velocity set by "
            "hand do not carry. Clear them, or enter greater ones.",
        )
    fill = sheet.step("Depth of the deposit", "D = {H} − {h}", dam.height_m - depth, "m")
    buoyant = (dam.grain_density_kg_m3 - dam.water_density_kg_m3) * GRAVITY / 1000
    deposit = sheet.step(
        "Submerged weight of the deposit",
        "γe = {C} × ({ρg} − {ρw}) × 9.81 / 1000",
        dam.deposit_concentration * buoyant,
        "kN/m³",
    )
    debris = sheet.step(
        "Unit weight of the flow",
        "γd = ({ρg} × {Cd} + {ρw} × (1 − {Cd})) × 9.81 / 1000",
        water + flows.concentration * buoyant,
        "kN/m³",
    )
    impact = sheet.step(
        "Force of the flow",
        "F = {γd} × {h} × {v}² / 9.81",
        debris * depth * speed**2 / GRAVITY,
        "kN/m",
        key="debris_force_kn_m",
    )
    batter, ce = dam.upstream_batter, dam.earth_pressure_coefficient
    run = batter * fill
    vertical = [
        Load(
            "Deposit and water on the face",
            "(γw + γe) m D² / 2",
            (water + deposit) * run * fill / 2,
            run / 3,
        ),
        Load("Flow above the deposit", "γd h m D", debris * depth * run, run / 2),
        Load(
            "Flow on the face",
            "γd m h² / 2",
            debris * batter * depth**2 / 2,
            run + batter * depth / 3,
        ),
        *_uplift(dam, "−ku 9.81 H B / 2", dam.height_m),
    ]
    horizontal = [
        Load(
            "Pressure of deposit and water",
            "(γw + Ce γe) D² / 2",
            (water + ce * deposit) * fill**2 / 2,
            fill / 3,
        ),
        Load(
            "Pressure from the flow's weight",
            "(γw + Ce (γd − γw)) h D",
            (water + ce * (debris - water)) * depth * fill,
            fill / 2,
        ),
        Load("Force of the flow", "F", impact, fill + depth / 2),
    ]
    _check(dam, sheet, "debris", vertical, horizontal)
    return Found(flows, depth, impact)


_TITLES = {
    "flood": ("Loads in a flood", "Flood"),
    "debris": ("Loads in a debris flow", "Debris flow"),
}
FLOATS = "Uplift exceeds the weight, so the dam floats."


def _check(
    dam: SaboDam, sheet: Sheet, case: str, vertical: list[Load], horizontal: list[Load]
) -> None:
    title, name = _TITLES[case]
    vertical, base = _concrete(dam) + vertical, dam.base_width_m
    sheet.table(
        title,
        ("Load", "Formula", "Vertical (kN/m)", "Horizontal (kN/m)", "Arm (m)", "Moment (kN·m/m)"),
        [
            *((label, rule, f, None, arm, f * arm) for label, rule, f, arm in vertical),
            *((label, rule, None, f, arm, f * arm) for label, rule, f, arm in horizontal),
        ],
    )
    normal = sheet.step(
        "Sum of vertical loads", "N", sum(load.force_kn_m for load in vertical), "kN/m"
    )
    push = sheet.step(
        "Sum of horizontal loads", "T", sum(load.force_kn_m for load in horizontal), "kN/m"
    )
    moment = sheet.step(
        "Sum of moments about the heel",
        "M",
        sum(load.force_kn_m * load.arm_m for load in vertical + horizontal),
        "kN·m/m",
    )
    sliding = sheet.step(
        "Factor against sliding",
        "Fs = {μ} × max({N}, 0) / {T}",
        dam.base_friction_coefficient * max(normal, 0) / push,
        key=f"{case}_fs_sliding",
    )
    offset = peak = None
    if normal > 0:
        eccentricity, equation = moment / normal - base / 2, "e = {M} / {N} − {B} / 2"
        sheet.step("Eccentricity", equation, eccentricity, "m", key=f"{case}_eccentricity_m")
        pressure, offset = base_pressure(sheet, normal, base, eccentricity), abs(eccentricity)
        peak = sheet.output(f"{case}_max_bearing_kpa", pressure.greatest_kpa if pressure else None)
    check, note = partial(sheet.check, case=name), TOPPLES if normal > 0 else FLOATS
    verdicts = [
        check(f"{case}_sliding_ok", "Sliding", sliding, ">=", 1.2),
        check(f"{case}_eccentricity_ok", "Eccentricity", offset, "<=", base / 6, "m", note=note),
        check(
            f"{case}_bearing_ok", "Bearing", peak, "<=", dam.allowable_bearing_kpa, "kPa", note=note
        ),
    ]
    sheet.output(f"{case}_ok", all(verdicts))
