"""A rigid barrier against debris flow: its stability as it fills and overflows, and its storage."""

from collections.abc import Iterable
from math import inf

from design.methods.barrier.figure import draw_barrier
from design.methods.barrier.inputs import CONCRETE_KN_M3, GABION_KN_M3, Barrier
from design.methods.barrier.scenarios import scenarios_of
from design.methods.barrier.statics import Balance, balance
from design.methods.frame import Bill, Figure, Method, Output, Sheet
from design.methods.parts.base_pressure import TOPPLES
from design.methods.parts.maths import sin, tan
from design.methods.parts.sources import BARRIER_REPORT

USUAL_STRENGTH_FACTOR = 1.2
_RESULTS = {
    "horizontal_force_kn_m": Output("Net force downstream", "kN/m"),
    "fs_sliding": Output("Factor against sliding"),
    "fs_overturning": Output("Factor against overturning"),
    "eccentricity_m": Output("Eccentricity, positive towards the toe", "m"),
    "max_bearing_kpa": Output("Bearing pressure", "kPa"),
    "fs_bearing": Output("Factor on bearing"),
}


def calculate(barrier: Barrier, sheet: Sheet) -> Balance:
    """Each output and check is the worst over the scenarios. Returns the one that governs."""
    balances = [balance(barrier, scenario, sheet) for scenario in scenarios_of(barrier)]
    governing = max(balances, key=lambda found: found.utilisation)
    _summarise(balances, governing, sheet)

    sheet.output("horizontal_force_kn_m", max(b.horizontal_force_kn_m for b in balances))
    sliding = _least(b.fs_sliding for b in balances)
    tipping = _least(b.fs_overturning for b in balances)
    offset = max((b.eccentricity_m for b in balances), key=lambda e: inf if e is None else abs(e))
    heaviest = max(balances, key=lambda b: b.max_bearing_kpa or inf)
    sheet.output("fs_sliding", sliding)
    sheet.output("fs_overturning", tipping)
    sheet.output("eccentricity_m", offset)
    sheet.output("max_bearing_kpa", heaviest.max_bearing_kpa)
    sheet.output("fs_bearing", heaviest.fs_bearing)
    at_rest = "Nothing drives it."
    sheet.check("sliding_ok", "Sliding", sliding, ">=", 1, if_none=True, note=at_rest)
    sheet.check("overturning_ok", "Overturning", tipping, ">=", 1, if_none=True, note=at_rest)
    sheet.check(
        "eccentricity_ok",
        "Resultant in the middle third",
        None if offset is None else abs(offset),
        "<=",
        barrier.bearing_width_m / 6,
        "m",
        note="Uplift exceeds the weight, so the barrier floats.",
    )
    if barrier.bearing_capacity_kpa:
        sheet.check("bearing_ok", "Bearing", heaviest.fs_bearing, ">=", 1, note=TOPPLES)
    _retention(barrier, sheet)
    if barrier.runup_height_m and not barrier.deflector:
        height, runup = barrier.stem_height_m, barrier.runup_height_m
        sheet.check("runup_ok", "Wall above the run-up", height, ">=", runup, "m")
    _warn(barrier, sheet)
    return governing


def _least(factors: Iterable[float | None]) -> float | None:
    return min((factor for factor in factors if factor is not None), default=None)


def _summarise(balances: list[Balance], governing: Balance, sheet: Sheet) -> None:
    sheet.output("governing_scenario", str(governing.scenario.name))
    sheet.output(
        "scenarios",
        [
            {"name": str(b.scenario.name), "static_debris_depth_m": b.scenario.static_m}
            | {key: getattr(b, key) for key in _RESULTS}
            for b in balances
        ],
    )
    sheet.table(
        "Scenarios",
        (
            "Scenario",
            "Hs (m)",
            "H (kN/m)",
            "Sliding",
            "Overturning",
            "e (m)",
            "q (kPa)",
            "Bearing",
            "Governs",
        ),
        (
            (
                b.scenario.name,
                b.scenario.static_m,
                *(getattr(b, k) for k in _RESULTS),
                b is governing,
            )
            for b in balances
        ),
    )


def _retention(barrier: Barrier, sheet: Sheet) -> None:
    """Debris comes to rest at two thirds of the bed's angle (barrier report, C.3.3)."""
    height, length, bed = barrier.retained_height_m, barrier.barrier_length_m, barrier.bed_slope_deg
    if not (height and length and bed):
        return
    sheet.heading("Retention")
    floor = barrier.base_width_m - barrier.impact_face_offset_m
    back, cot = barrier.back_slab_height_m, sheet.let("cotθ", barrier.back_cot)
    slope = sheet.step("Slope of the deposit", "s = tan(2 / 3 × {β})", tan(2 / 3 * bed))
    at_heel = height + floor * slope
    sheet.step("Depth at the heel", "d1 = {Hr} + ({B} − {x0}) × {s}", at_heel, "m")
    at_brow = at_heel + back * cot * slope - back
    sheet.step("Depth above the back slab", "d2 = {d1} + {h3} × ({cotθ} × {s} − 1)", at_brow, "m")
    if at_brow >= 0:
        equation = "A2 = ({d1} + {d2}) × {h3} × {cotθ} / 2 + {d2}² / (2 × (tan({β}) − {s}))"
        beyond = (at_heel + at_brow) * back * cot / 2 + at_brow**2 / (2 * (tan(bed) - slope))
    else:
        equation = "A2 = {d1}² × {cotθ} / (2 × (1 − {s} × {cotθ}))"
        beyond = at_heel**2 * cot / (2 * (1 - slope * cot))
    sheet.step("Area upstream of the heel", equation, beyond, "m²")
    volume = sheet.step(
        "Volume retained",
        "Vr = (({Hr} + {d1}) × ({B} − {x0}) / 2 + {A2}) × {Lb}",
        ((height + at_heel) * floor / 2 + beyond) * length,
        "m³",
        key="retention_volume_m3",
    )
    if barrier.debris_volume_m3:
        bulked = barrier.debris_volume_m3 * (1 + barrier.bulking_fraction)
        sheet.step("Bulked volume of the event", "Vb = {Vd} × (1 + {kb})", bulked, "m³")
        sheet.check("retention_ok", "Volume retained", volume, ">=", bulked, "m³")


def _warn(barrier: Barrier, sheet: Sheet) -> None:
    if barrier.scenarios == "one":
        sheet.warn("Only one scenario was checked. A design must pass them all.")
        if not (barrier.debris_force_kn_m or barrier.drag_force_kn_m):
            sheet.warn("No force of a surge and no drag was entered.")
    elif not barrier.drag_force_kn_m:
        sheet.warn("No drag was entered, so overtopping is checked without it.")
    if barrier.strength_factor < USUAL_STRENGTH_FACTOR:
        sheet.warn(
            "A strength factor under 1.2 is allowed only for a terminal barrier that is struck at "
            "its crest or overtopped, and then no less than 1.1."
        )
    if not barrier.bearing_capacity_kpa:
        sheet.warn("Bearing was not checked, as no resistance was entered.")
    if not barrier.debris_volume_m3:
        sheet.warn("Retention was not checked, as no volume was entered.")
    if not (barrier.runup_height_m or barrier.deflector):
        sheet.warn("Run-up was not checked, as no height was entered.")
    stem = barrier.build.stem_thickness_m * barrier.stem_height_m
    if barrier.concrete_m2 > 2.5 * (barrier.bearing_width_m * barrier.base_thickness_m + stem):
        sheet.warn("The listed weights are far more than a slab and stem of this size weigh.")


def draw(barrier: Barrier, governing: Balance) -> list[Figure]:
    return [draw_barrier(barrier, governing.scenario)]


def measure(barrier: Barrier, _governing: Balance, bill: Bill) -> None:
    """The concrete is what the listed weights imply, so that it is the mass that was checked."""
    length, build, width = bill.length_m, barrier.build, barrier.base_width_m
    wall, back = bill.let("Hw", barrier.stem_height_m), barrier.back_height_m
    bill.let("W", sum(barrier.weights_kn_m))
    bill.let("γc", CONCRETE_KN_M3)
    bill.let("γg", GABION_KN_M3)
    bill.let("cotθ", barrier.back_cot)
    bill.add(
        "excavation",
        "({B} × ({t} + {h3} / 2) + ({t} + {h3})² × {cotθ} / 2 + 1.5 × {t} × {dk}) × {length}",
        (
            width * (barrier.base_thickness_m + barrier.back_slab_height_m / 2)
            + back**2 * barrier.back_cot / 2
            + 1.5 * barrier.base_thickness_m * barrier.key_depth_m
        )
        * length,
        "Ground taken to rise evenly from the toe to the top of the back slab",
    )
    bill.add("lean-concrete", "0.1 × {B} × {length}", 0.1 * width * length)
    concrete = bill.let("Vc", barrier.concrete_m2 * length)
    bill.add("reinforced-concrete", "({W} − {γg} × {tg} × {Hw}) / {γc} × {length}", concrete)
    bill.add("reinforcing-steel", "{ms} × {Vc}", build.steel_kg_m3 * concrete, "In the concrete")
    sloping = barrier.back_slab_height_m / sin(barrier.back_slab_angle_deg)
    faces = 2 * wall + barrier.base_thickness_m + sloping
    bill.add("formwork", "(2 × {Hw} + {t} + {h3} / sin({θ})) × {length}", faces * length)
    bill.add("gabion", "{tg} × {Hw} × {length}", barrier.cushion_m2 * length, "Cushion")
    rows = bill.let("rows", len(barrier.nail_forces_kn_m))
    drilled = bill.let("Lt", rows * build.nail_length_m * length / build.nail_spacing_m)
    bill.add("soil-nail", "{rows} × {Ln} × {length} / {Sn}", drilled)
    bill.add("reinforcing-steel", "{mn} × {Lt}", build.nail_bar_kg_m * drilled, "Bars of the nails")


METHOD = Method(
    slug="debris-barrier",
    title="Debris barrier",
    summary="A rigid barrier under each surge, a blow at its crest and overtopping; its storage.",
    version=1,
    source=f"{BARRIER_REPORT}, sections 2, 5 and 6 and appendix C",
    countermeasure="debris-barrier",
    length_label="Length of the barrier",
    inputs=Barrier,
    example={
        "scenarios": "all",
        "base_width_m": 11.5,
        "base_thickness_m": 1.0,
        "impact_face_offset_m": 5.5,
        "wall_height_m": 5.0,
        "key_depth_m": 1.0,
        "back_slab_height_m": 3.16,
        "back_slab_angle_deg": 60,
        "weights_kn_m": [172.8, 113.79, 76.8, 90.0, 32.5, 168.0, 60.0, 36.0],
        "weight_arms_m": [3.9, 12.7, 0.4, 5.0, 6.05, 8.0, 2.05, 10.75],
        "base_soil_weight_kn_m": 180,
        "base_friction_angle_deg": 34,
        "base_cohesion_kpa": 5,
        "active_coefficient": 0.32,
        "passive_coefficient": 5.1,
        "bearing_capacity_kpa": 174,
        "debris_thickness_m": 1.6,
        "debris_force_kn_m": 336,
        "boulder_force_kn_m": 261,
        "drag_force_kn_m": 86,
        "runup_height_m": 3.98,
        "terminal": True,
        "crest_active_coefficient": 0.28,
        "crest_passive_coefficient": 5.7,
        "overflow_thickness_m": 2.1,
        "nail_forces_kn_m": [110, 110, 110, 120],
        "nail_heights_m": [0.5, 1.5, 2.5, 3.5],
        "nail_inclination_deg": 20,
        "retained_height_m": 4.0,
        "barrier_length_m": 11.5,
        "bed_slope_deg": 17.5,
        "debris_volume_m3": 630,
        "bulking_fraction": 0.08,
        "build": {"stem_thickness_m": 1.2, "cushion_thickness_m": 1.0},
    },
    outputs={
        "governing_scenario": Output("Scenario that governs"),
        **_RESULTS,
        "retention_volume_m3": Output("Volume retained", "m³"),
        "scenarios": Output("Each scenario"),
        "sliding_ok": Output("Sliding passes"),
        "overturning_ok": Output("Overturning passes"),
        "eccentricity_ok": Output("Eccentricity passes"),
        "bearing_ok": Output("Bearing passes"),
        "retention_ok": Output("The volume is retained"),
        "runup_ok": Output("The wall clears the run-up"),
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    not_checked=(
        "The strength of the stem, slabs, deflector and cushion, and the capacity of the nails.",
        "The bearing resistance and the earth pressure coefficients, which are entered.",
        "Stability of the slope under the barrier, scour below it, drainage and earthquakes.",
    ),
    departures=(
        "The report's third surge has 1.84 m of surcharge on the back slab, where the rule of its "
        "other scenarios gives 0.84 m. The rule is followed, and sliding rises from 1.09 to 1.14.",
        "The report's impact at the crest puts the resultant outside the middle third, 2.43 m "
        "against 2.32 m, and the report accepts it. Here that fails.",
        "The report calculates the bearing resistance of each scenario from another guide. Here "
        "one value is entered for all.",
    ),
)
