"""The volume of debris that a barrier holds back."""

from design.methods.barrier.inputs import Barrier
from design.methods.frame import Sheet
from design.methods.parts.maths import tan


def check_retention(barrier: Barrier, sheet: Sheet) -> None:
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
    if sheet.length_m and sheet.length_m != length:
        volume *= sheet.let("Lp", sheet.length_m) / length
        sheet.step(
            "The same, at the length that is priced", "Vp = {Vr} × {Lp} / {Lb}", volume, "m³"
        )
        sheet.warn(
            "The barrier is priced, and so checked, at a length of {priced} m, not the {entered} m "
            "entered for retention.",
            priced=sheet.length_m,
            entered=length,
        )
    if barrier.debris_volume_m3:
        bulked = barrier.debris_volume_m3 * (1 + barrier.bulking_fraction)
        sheet.step("Bulked volume of the event", "Vb = {Vd} × (1 + {kb})", bulked, "m³")
        sheet.check("retention_ok", "Volume retained", volume, ">=", bulked, "m³")
