"""Pressure under a rigid base that takes no tension, and the guide's limits for walls."""

from typing import NamedTuple

from design.methods.frame import Output, Sheet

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


class Limits(NamedTuple):
    """Road guide, table 6.2.5. In an earthquake the factor on bearing drops from 3 to 2."""

    sliding: float
    eccentricity_share: float
    bearing_factor: float


STATIC = Limits(1.5, 1 / 6, 1.0)
SEISMIC = Limits(1.2, 1 / 3, 1.5)

WALL_OUTPUTS = {
    "fs_sliding": Output("Factor of safety against sliding"),
    "fs_overturning": Output("Factor of safety against overturning"),
    "eccentricity_m": Output("Eccentricity, positive towards the toe", "m"),
    "max_bearing_kpa": Output("Greatest base pressure", "kPa"),
    "min_bearing_kpa": Output("Least base pressure", "kPa"),
    "sliding_ok": Output("Sliding passes"),
    "eccentricity_ok": Output("Eccentricity passes"),
    "bearing_ok": Output("Bearing passes"),
}


def check_wall_base(
    sheet: Sheet,
    limits: Limits,
    *,
    fs_sliding: float | None,
    normal_kn_m: float,
    net_moment_knm: float,
    width_m: float,
    allowable_kpa: float,
) -> None:
    """The guide's three checks of a wall. The sheet must know N, B, Mr and Mo.

    `fs_sliding` is None where nothing pushes the wall outwards along its base.
    """
    sheet.check(
        "sliding_ok",
        "Sliding",
        fs_sliding,
        ">=",
        limits.sliding,
        if_none=True,
        note="No net force acts outwards along the base.",
    )
    eccentricity = pressure = None
    if normal_kn_m > 0:
        eccentricity = sheet.step(
            "Eccentricity",
            "e = {B} / 2 − ({Mr} − {Mo}) / {N}",
            width_m / 2 - net_moment_knm / normal_kn_m,
            "m",
            key="eccentricity_m",
        )
        pressure = base_pressure(sheet, normal_kn_m, width_m, eccentricity)
    if pressure:
        sheet.output("max_bearing_kpa", pressure.greatest_kpa)
        sheet.output("min_bearing_kpa", pressure.least_kpa)
    sheet.check(
        "eccentricity_ok",
        "Overturning (eccentricity)",
        None if eccentricity is None else abs(eccentricity),
        "<=",
        width_m * limits.eccentricity_share,
        "m",
        note="The thrust lifts the wall off its base.",
    )
    sheet.check(
        "bearing_ok",
        "Bearing",
        pressure.greatest_kpa if pressure else None,
        "<=",
        allowable_kpa * limits.bearing_factor,
        "kPa",
        note=TOPPLES,
    )
