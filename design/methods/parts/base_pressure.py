"""Pressure under a rigid base that takes no tension."""

from typing import NamedTuple

from design.methods.frame import Sheet

TOPPLES = "The resultant falls outside the base, so the structure topples."


class Pressure(NamedTuple):
    greatest_kpa: float
    least_kpa: float


def base_pressure(
    sheet: Sheet, normal_kn_m: float, width_m: float, eccentricity_m: float
) -> Pressure | None:
    """Linear pressure; None if the resultant is off the base. The sheet must know N, B and e.

    Within the middle third q = N/B (1 ± 6|e|/B). Beyond it the base lifts, and the pressure is a
    triangle with its peak at 2N / (3 (B/2 − |e|)).
    """
    offset, mean = abs(eccentricity_m), normal_kn_m / width_m
    if offset >= width_m / 2:
        return None
    if offset <= width_m / 6:
        spread = 6 * offset / width_m
        most = "qmax = {N} / {B} × (1 + 6 × abs({e}) / {B})", mean * (1 + spread)
        least = "qmin = {N} / {B} × (1 − 6 × abs({e}) / {B})", mean * (1 - spread)
    else:
        peak = 2 * normal_kn_m / (3 * (width_m / 2 - offset))
        most, least = ("qmax = 2 × {N} / (3 × ({B} / 2 − abs({e})))", peak), ("qmin", 0.0)
    return Pressure(
        sheet.step("Greatest base pressure", *most, "kPa"),
        sheet.step("Least base pressure", *least, "kPa"),
    )
