"""The working for one slip: its slices, its factor, the force that it needs, and its caveats."""

import numpy as np

from design.methods.frame import Sheet
from design.methods.frame.text import Words
from design.methods.slope.equilibrium import (
    LEAST_M,
    balance,
    janbu_correction,
    resisting_terms,
)
from design.methods.slope.section import COINCIDENT_M, Floats
from design.methods.slope.slip import CircularSlip, Slip
from design.methods.slope.stage import Finding

NEAR_M = 0.01
_RESISTANCE = {
    "ordinary": "R = Σ[c l + max(0, V cos α − H sin α − u l) tan φ]",
    "bishop": "R = Σ[(c b + (V − u b) tan φ) / (cos α + tan φ sin α / F)]",
}


def circle_of(slip: Slip) -> dict[str, float] | None:
    """In the form of the input `circle`; None for a slip that is no circle."""
    if not isinstance(slip, CircularSlip):
        return None
    return {"x_m": slip.centre[0], "y_m": slip.centre[1], "radius_m": slip.radius_m}


def write_factor(sheet: Sheet, found: Finding, title: Words) -> None:
    slip, analysis, fs = found.slip, found.study.analysis, found.fs
    s, terms = slip.slices, None
    _write_slip(sheet, slip)
    if analysis == "janbu":
        correction = float(janbu_correction(s)[0])
        equation = "Fj = Σ[(c b + (V − u b) tan φ) / (m cos α)] / Σ[V tan α + H]"
        sheet.step("Factor at which the forces balance", equation, fs / correction)
        sheet.step("Janbu's correction", "f0 = 1 + b1 (d/L − 1.4 (d/L)²)", correction)
        sheet.step("Factor of safety", "F = {f0} × {Fj}", fs)
    elif analysis in _RESISTANCE:
        terms = resisting_terms(s, analysis, fs) if fs else np.zeros_like(s.width)
        resistance = fs * float(s.driving[0])
        sheet.step("Resistance along the arc", _RESISTANCE[analysis], resistance, "kN/m")
        sheet.step("Factor of safety", "F = {R} / {D}", fs)
    else:
        lean = float(balance(s, half_sine=analysis != "spencer")[1][0])
        theta = float(np.degrees(np.arctan(lean)))
        if analysis == "spencer":
            sheet.step("Inclination of the forces between slices", "θ", theta, "°")
        else:
            sheet.step("Scale of the half sine that inclines the forces between slices", "λ", lean)
        sheet.step("Factor at which both forces and moments balance", "F", fs)
    _write_slices(sheet, slip, title, terms)


def write_force(sheet: Sheet, found: Finding) -> None:
    slip, analysis = found.neediest, found.study.analysis
    assert slip
    _write_slip(sheet, slip)
    if not slip.slices.circular or analysis in ("janbu", "morgenstern-price"):
        label = "Force along the slip that balances it at the target"
        sheet.step(label, "P", found.force_kn_m, "kN/m")
        return
    sheet.let("Ft", found.target_fs)
    equation = _RESISTANCE["ordinary" if analysis == "ordinary" else "bishop"]
    resistance = float(resisting_terms(slip.slices, analysis, found.target_fs).sum())
    sheet.step("Resistance at the target", equation.replace("/ F", "/ Ft"), resistance, "kN/m")
    if analysis == "spencer":
        sheet.warn("The restraining force is by Bishop's method, as Spencer's does not define it.")
    sheet.step("Restraining force along the arc", "P = {Ft} × {D} − {R}", found.force_kn_m, "kN/m")


def _write_slip(sheet: Sheet, slip: Slip) -> None:
    driving = float(slip.slices.driving[0])
    if isinstance(slip, CircularSlip):
        sheet.step("x of the centre", "xc", slip.centre[0], "m")
        sheet.step("y of the centre", "yc", slip.centre[1], "m")
        sheet.step("Radius", "r", slip.radius_m, "m")
        equation = "D = Σ[V sin α + H (yc − yg) / r]"
    else:
        equation = "D = Σ[V sin α + H cos α]"
    sheet.step("Left end of the slip", "x1", slip.ends_x_m[0], "m")
    sheet.step("Right end of the slip", "x2", slip.ends_x_m[1], "m")
    if slip.crack_depth_m > NEAR_M:
        sheet.step("Depth of the crack at its head", "zc", slip.crack_depth_m, "m")
    sheet.step("Driving term", equation, driving, "kN/m")


def _write_slices(sheet: Sheet, slip: Slip, title: Words, resisting: Floats | None) -> None:
    s = slip.slices
    columns: dict[str, Floats | float] = {
        "x (m)": (s.edges[1:] + s.edges[:-1]) / 2,
        "y (m)": (s.levels[1:] + s.levels[:-1]) / 2,
        "b (m)": s.width,
        "α (°)": np.degrees(np.arctan2(s.sin, s.cos)),
        "V (kN/m)": s.vertical,
        "H (kN/m)": s.horizontal,
        "u (kPa)": s.pore_pressure,
        "c (kPa)": s.cohesion,
        "φ (°)": np.degrees(np.arctan(s.tan_friction)),
        "V sin α (kN/m)": s.vertical * s.sin,
    }
    if resisting is not None:
        columns["Share of R (kN/m)"] = resisting
    cells = np.hstack([np.broadcast_to(column, s.width.shape) for column in columns.values()])
    sheet.table(title, list(columns), cells[s.width[:, 0] > COINCIDENT_M].tolist())


def reaches_an_end(slip: Slip) -> bool:
    ground = slip.section.ground
    return bool(min(slip.ends_x_m[0] - ground.x[0], ground.x[-1] - slip.ends_x_m[1]) < NEAR_M)


def warn_of_limits(sheet: Sheet, found: Finding, slip: Slip) -> None:
    """Say where a searched slip is held by the edge of the model, not by the ground."""
    study = found.study
    if study.is_given:
        return
    if reaches_an_end(slip):
        sheet.warn("A governing slip reaches the end of the section. Extend the ground line.")
    if slip.slices.levels.min() < study.section.base_m + 2 * NEAR_M:
        sheet.warn("A governing slip touches the firm base. Confirm that it is firm at that level.")
    if slip.depth_m < study.min_depth_m + NEAR_M:
        sheet.warn(
            "A governing slip is as shallow as the search allows. The face may ravel at a lower "
            "factor, and deeper slips can be studied by raising the least depth."
        )


def warn_of_slices(sheet: Sheet, found: Finding) -> None:
    s, analysis, fs = found.slip.slices, found.study.analysis, found.fs
    if found.fell_back and analysis == "bishop":
        sheet.warn(
            "The chosen method has no solution on a critical circle, which is common on steep "
            "faces. Bishop's factor is used there."
        )
    elif found.fell_back:
        sheet.warn(
            "Forces and moments can't both balance on a slip that is no circle, which is common "
            "on steep faces. Janbu's factor is used there."
        )
    if fs == 0:
        sheet.warn("The soil on this slip has no strength left, so the factor is 0.")
    elif analysis == "ordinary":
        if np.any(s.pore_pressure):
            sheet.warn("With pore pressure the ordinary method can fall well below Bishop's.")
    else:
        m = s.cos + s.tan_friction * s.sin / fs
        if np.any((m < LEAST_M) & (s.sin < 0) & (s.tan_friction > 0)):
            sheet.warn(
                "The slip rises so steeply at the toe that m is below {least}, and the factor may "
                "be too high.",
                least=LEAST_M,
            )
        uplift = s.pore_pressure * s.width + s.cohesion * s.length * s.sin / fs
        if np.any((s.vertical < uplift) & (s.width > COINCIDENT_M)):
            sheet.warn(
                "Some slices have tension on their base. A crack there, above all one full of "
                "water, would lower the factor."
            )
