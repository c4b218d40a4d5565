"""The working for one slip: its slices, its factor, the force that it needs, and its caveats."""

import numpy as np

from design.methods.frame import Sheet
from design.methods.frame.text import Words
from design.methods.slope.equilibrium import Analysis, balance, resisting_terms
from design.methods.slope.section import COINCIDENT_M, Floats
from design.methods.slope.study import Slip, Study

LEAST_M = 0.2  # Below this, Bishop's m overstates the normal force on a slice.
NEAR_M = 0.01
_RESISTANCE = {
    "ordinary": "R = Σ[c l + max(0, V cos α − H sin α − u l) tan φ]",
    "bishop": "R = Σ[(c b + (V − u b) tan φ) / (cos α + tan φ sin α / F)]",
}


def circle_of(slip: Slip) -> dict[str, float]:
    """In the form of the input `circle`."""
    return {"x_m": slip.centre[0], "y_m": slip.centre[1], "radius_m": slip.radius_m}


def write_factor(sheet: Sheet, slip: Slip, analysis: Analysis, fs: float, title: Words) -> None:
    driving = _write_slip(sheet, slip)
    if analysis == "spencer":
        theta = float(np.degrees(np.arctan(balance(slip.slices)[1][0])))
        sheet.step("Inclination of the forces between slices", "θ", theta, "°")
        sheet.step("Factor at which both forces and moments balance", "F", fs)
        _write_slices(sheet, slip, title, None)
        return
    terms = resisting_terms(slip.slices, analysis, fs) if fs else np.zeros_like(slip.slices.width)
    sheet.step("Resistance along the arc", _RESISTANCE[analysis], fs * driving, "kN/m")
    sheet.step("Factor of safety", "F = {R} / {D}", fs)
    _write_slices(sheet, slip, title, terms)


def write_force(sheet: Sheet, slip: Slip, analysis: Analysis, target_fs: float) -> float:
    _write_slip(sheet, slip)
    terms = resisting_terms(slip.slices, analysis, target_fs)
    equation = _RESISTANCE["ordinary" if analysis == "ordinary" else "bishop"]
    resistance = float(terms.sum())
    sheet.step("Resistance at the target", equation.replace("/ F", "/ Ft"), resistance, "kN/m")
    force = slip.required_force_kn_m(analysis, target_fs)
    if analysis == "spencer":
        sheet.warn("The restraining force is by Bishop's method, as Spencer's does not define it.")
    return sheet.step("Restraining force along the arc", "P = {Ft} × {D} − {R}", force, "kN/m")


def _write_slip(sheet: Sheet, slip: Slip) -> float:
    sheet.step("x of the centre", "xc", slip.centre[0], "m")
    sheet.step("y of the centre", "yc", slip.centre[1], "m")
    sheet.step("Radius", "r", slip.radius_m, "m")
    sheet.step("Left end of the arc", "x1", slip.ends_x_m[0], "m")
    sheet.step("Right end of the arc", "x2", slip.ends_x_m[1], "m")
    driving = float(slip.slices.driving[0])
    return sheet.step("Driving term", "D = Σ[V sin α + H (yc − yg) / r]", driving, "kN/m")


def _write_slices(sheet: Sheet, slip: Slip, title: Words, resisting: Floats | None) -> None:
    s = slip.slices
    columns: dict[str, Floats | float] = {
        "x (m)": (s.edges[1:] + s.edges[:-1]) / 2,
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


def warn_of_limits(sheet: Sheet, study: Study, slip: Slip) -> None:
    """Say where a searched slip is held by the edge of the model, not by the ground."""
    if study.circle:
        return
    ground = study.section.ground
    if min(slip.ends_x_m[0] - ground.x[0], ground.x[-1] - slip.ends_x_m[1]) < NEAR_M:
        sheet.warn("A governing slip reaches the end of the section. Extend the ground line.")
    if slip.arc.outline(points=201).y.min() < study.section.base_m + NEAR_M:
        sheet.warn("A governing slip touches the firm base. Confirm that it is firm at that level.")
    if slip.depth_m < study.min_depth_m + NEAR_M:
        sheet.warn(
            "A governing slip is as shallow as the search allows. The face may ravel at a lower "
            "factor, and deeper slips can be studied by raising the least depth."
        )


def warn_of_slices(sheet: Sheet, slip: Slip, analysis: Analysis, fs: float) -> None:
    s = slip.slices
    if fs == 0:
        sheet.warn("The soil on this slip has no strength left, so the factor is 0.")
    elif analysis == "ordinary":
        if np.any(s.pore_pressure):
            sheet.warn("With pore pressure the ordinary method can fall well below Bishop's.")
    else:
        m = s.cos + s.tan_friction * s.sin / fs
        if np.any((m < LEAST_M) & (s.sin < 0) & (s.tan_friction > 0)):
            sheet.warn(
                "The arc rises so steeply at the toe that m is below {least}, and the factor may "
                "be too high. Compare it with the ordinary method.",
                least=LEAST_M,
            )
        uplift = s.pore_pressure * s.width + s.cohesion * s.length * s.sin / fs
        if np.any((s.vertical < uplift) & (s.width > COINCIDENT_M)):
            sheet.warn(
                "Some slices have tension on their base. A crack there, above all one full of "
                "water, would lower the factor."
            )
