"""The balance of a wall on its base, or of an upper part on its joint."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from design.methods.frame import Sheet
from design.methods.parts.base_pressure import Pressure, base_pressure
from design.methods.parts.maths import cos, sin
from design.methods.walls.cases import Case
from design.methods.walls.forces import UPLIFT, Force, Thrust
from design.methods.walls.model import Part, Wall


class Resultant(NamedTuple):
    down_kn_m: float
    out_kn_m: float
    resisting_knm_m: float  # About the toe.
    overturning_knm_m: float
    normal_kn_m: float
    shear_kn_m: float
    eccentricity_m: float | None  # Positive towards the toe; None if the part is lifted off.


class Balance(NamedTuple):
    resultant: Resultant
    fs_sliding: float | None  # None where nothing pushes outwards.
    fs_overturning: float | None
    offset_m: float | None  # The eccentricity that counts against its limit.
    pressure: Pressure | None  # None where the part topples.


def resultant_of(forces: Sequence[Force], wall: Wall, part: Part) -> Resultant:
    down = out = resisting = overturning = 0.0
    for label, vertical, horizontal, (x, y) in forces:
        down, out = down + vertical, out + horizontal
        overturning += horizontal * (y - part.toe[1])
        if label == UPLIFT:
            overturning -= vertical * (x - part.toe[0])
        else:
            resisting += vertical * (x - part.toe[0])
    c, s = cos(wall.tilt_deg), sin(wall.tilt_deg)
    normal, shear = down * c + out * s, out * c - down * s
    offset = part.width_m / 2 - (resisting - overturning) / normal if normal > 0 else None
    return Resultant(down, out, resisting, overturning, normal, shear, offset)


def prop(forces: Sequence[Force], wall: Wall, part: Part) -> list[Force]:
    """The push of the ground that keeps a leaning wall's resultant within the middle third."""
    if not wall.leans:
        return []
    found = resultant_of(forces, wall, part)
    behind = -(found.eccentricity_m or 0.0) - part.width_m / 6
    if behind <= 0:
        return []
    (heel_x, heel_y), (top_x, top_y) = part.heel, wall.crest[1]
    at = (heel_x + 2 * top_x) / 3, (heel_y + 2 * top_y) / 3
    return [
        Force("Support from the ground", 0.0, found.normal_kn_m * behind / (at[1] - heel_y), at)
    ]


def balance(forces: Sequence[Force], wall: Wall, part: Part, sheet: Sheet) -> Balance:
    """Work out the factors and the pressure, on the sheet."""
    found, contact = resultant_of(forces, wall, part), part.contact
    width = sheet.let("B", part.width_m)
    sheet.let("μ", contact.friction)
    sheet.let("ca", contact.adhesion_kpa)
    if sheet.let("t", wall.tilt_deg, "°"):
        sheet.step("Vertical load", "ΣV", found.down_kn_m, "kN/m")
        sheet.step("Horizontal load", "ΣH", found.out_kn_m, "kN/m")
        normal, shear = (
            "N = {ΣV} × cos({t}) + {ΣH} × sin({t})",
            "T = {ΣH} × cos({t}) − {ΣV} × sin({t})",
        )
    else:
        normal, shear = "N = ΣV", "T = ΣH"
    sheet.step("Force square to the base", normal, found.normal_kn_m, "kN/m")
    sheet.step("Force along the base", shear, found.shear_kn_m, "kN/m")
    sheet.step("Resisting moment about the toe", "Mr = ΣV x", found.resisting_knm_m, "kN·m/m")
    sheet.step("Overturning moment", "Mo = ΣH y + U x", found.overturning_knm_m, "kN·m/m")
    sliding = overturning = pressure = None
    if found.shear_kn_m > 0:
        grip = contact.friction * max(found.normal_kn_m, 0) + contact.adhesion_kpa * width
        equation = "Fs = ({μ} × max({N}, 0) + {ca} × {B}) / {T}"
        sliding = sheet.step("Factor against sliding", equation, grip / found.shear_kn_m)
    if found.overturning_knm_m > 0:
        ratio = found.resisting_knm_m / found.overturning_knm_m
        overturning = sheet.step("Factor against overturning", "Fo = {Mr} / {Mo}", ratio)
    if found.eccentricity_m is not None:
        sheet.step("Eccentricity", "e = {B} / 2 − ({Mr} − {Mo}) / {N}", found.eccentricity_m, "m")
        if not wall.of_soil:
            pressure = base_pressure(sheet, found.normal_kn_m, width, found.eccentricity_m)
    return Balance(found, sliding, overturning, _offset_m(found, wall), pressure)


def _offset_m(found: Resultant, wall: Wall) -> float | None:
    """A wall that rests against the ground can tip forwards only."""
    if found.eccentricity_m is None:
        return None
    return max(found.eccentricity_m, 0) if wall.of_soil or wall.leans else abs(found.eccentricity_m)


def figures_of(thrust: Thrust, found: Balance, part: Part, case: Case) -> dict[str, Any]:
    """For the output `load_cases`."""
    return {
        "active_thrust_kn_m": thrust.force_kn_m,
        "thrust_height_m": thrust.at[1] - part.toe[1],
        "fs_sliding": found.fs_sliding,
        "fs_overturning": found.fs_overturning,
        "eccentricity_m": found.resultant.eccentricity_m,
        "eccentricity_limit_m": part.width_m * case.limits.eccentricity_share,
        "max_bearing_kpa": found.pressure.greatest_kpa if found.pressure else None,
    }


def effective_width_m(found: Resultant, wall: Wall, part: Part) -> float:
    """Meyerhof's B − 2e. A reinforced block that leans back bears on its whole width."""
    if found.eccentricity_m is None:
        return 0.0
    offset = max(found.eccentricity_m, 0) if wall.of_soil else abs(found.eccentricity_m)
    return max(part.width_m - 2 * offset, 0.0)
