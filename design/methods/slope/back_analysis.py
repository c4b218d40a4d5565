"""The strength of one layer at which a slope that has moved has a stated factor."""

from collections.abc import Callable
from dataclasses import replace

from design.methods.frame import Sheet, refuse
from design.methods.slope.inputs import MOST_COHESION_KPA, MOST_FRICTION_DEG, BackAnalysis, Slope
from design.methods.slope.section import Section
from design.methods.slope.stage import Finding, Stage

_TOLERANCE = 5e-4
_MOST_SEARCHES = 8


def back_analysed(slope: Slope, sheet: Sheet) -> Section:
    """The section as entered, with the strength found in place of the one typed.

    Slopes here move in rain, so the fit is made with no earthquake. Under one it would credit the
    soil with strength that it never showed.
    """
    section, back = slope.section(), slope.back_analysis
    if back is None:
        return section
    still = Stage(slope, replace(section, kh=0.0), back.fs)
    value = on_asked = _fit_asked(still, back)
    if not (slope.circle or slope.slip_m):
        value = _fit_lowest(still, back, on_asked or 0.0)
    if value is None:
        if on_asked is None and _fit_asked(replace(still, section=section), back) is None:
            raise refuse(
                "back_analysis",
                "No value from 0 to {most} in that layer gives a factor of {fs}. Check the water "
                "table, the other strength and the choice of layer.",
                most=_most(back),
                fs=back.fs,
            )
        value = on_asked or 0.0
        sheet.lacks(
            "back_analysis",
            "With no earthquake, no strength of layer {layer} gives the lowest slip a factor of "
            "{fs}. Enter the water, the layer or the slip with which the slope moved.",
            layer=back.layer,
            fs=back.fs,
        )
    sheet.heading("Back-analysis, with no earthquake")
    if back.strength == "cohesion_kpa":
        sheet.step("Cohesion that gives the stated factor", "c", value, "kPa")
    else:
        sheet.step("Friction angle that gives the stated factor", "φ", value, "°")
    sheet.output(f"back_analysed_{back.strength}", value)
    sheet.warn(
        "Every result uses the back-analysed strength of layer {layer}. It holds only if the "
        "water and loads entered are those under which the slope moved.",
        layer=back.layer,
    )
    return _with(section, back, value)


def _most(back: BackAnalysis) -> float:
    return MOST_COHESION_KPA if back.strength == "cohesion_kpa" else MOST_FRICTION_DEG


def _with(section: Section, back: BackAnalysis, value: float) -> Section:
    return section.with_soil(back.layer - 1, back.strength, value)


def _fit_asked(stage: Stage, back: BackAnalysis) -> float | None:
    """Fit the given slip, or the critical circle, which is sought anew for each trial value."""

    def factor(value: float) -> float | None:
        found = replace(stage, section=_with(stage.section, back, value)).asked
        return found.fs if found else None

    typed = getattr(stage.section.soils[back.layer - 1], back.strength)
    return _rising_root(factor, back, typed)


def _fit_lowest(stage: Stage, back: BackAnalysis, value: float) -> float | None:
    """Raise a value that is not too high until the lowest slip of any shape has the factor."""
    for _ in range(_MOST_SEARCHES):
        trial = replace(stage, section=_with(stage.section, back, value))
        if not trial.findings:
            return None
        if abs(trial.lowest.fs / back.fs - 1) < 6 * _TOLERANCE:
            return value
        fitted = _fit_slip(trial.lowest, back, value)
        if fitted is None:
            return None
        value = fitted
    return None


def _fit_slip(found: Finding, back: BackAnalysis, guess: float) -> float | None:
    def factor(value: float) -> float | None:
        slip = found.slip.within(_with(found.slip.section, back, value))
        fs = slip.fs(found.study.analysis)
        return slip.fs("janbu") if fs is None else fs

    return _rising_root(factor, back, guess)


def _rising_root(
    factor: Callable[[float], float | None], back: BackAnalysis, guess: float
) -> float | None:
    """The value at which a rising factor is the stated one, by false position; None if never."""
    below: tuple[float, float] | None = None
    above: tuple[float, float] | None = None
    most = _most(back)
    value, last_side = min(max(guess, 1.0), most), 0
    for _ in range(30):
        fs = factor(value)
        if fs is None:
            return None
        found = fs / back.fs - 1
        if abs(found) < _TOLERANCE:
            return value
        if (found > 0 and value == 0) or (found < 0 and value == most):
            return None
        side = 1 if found > 0 else -1
        below, above = (below, (value, found)) if found > 0 else ((value, found), above)
        if below is None or above is None:
            value = 0.0 if below is None else min(3 * value, most)
            continue
        if side == last_side:  # The Illinois rule: halve the end that will not move.
            below = (below[0], below[1] / 2) if side > 0 else below
            above = (above[0], above[1] / 2) if side < 0 else above
        value, last_side = below[0] + (above[0] - below[0]) * below[1] / (below[1] - above[1]), side
    return None
