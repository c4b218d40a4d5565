"""Bearing capacity of the ground under an inclined, eccentric load near a slope (Vesić, 1975)."""

from math import exp, pi, radians
from typing import NamedTuple

from design.methods.frame import Sheet
from design.methods.parts.maths import GRAVITY, atan, sin, tan
from design.methods.walls.cases import Case
from design.methods.walls.inputs import Hillside
from design.methods.walls.model import Foundation, Wall
from design.methods.walls.statics import Resultant


class Bearing(NamedTuple):
    fs: float
    inclination_factor: float
    pressure_kpa: float


def natural_ground(hillside: Hillside) -> Foundation:
    """With Prandtl's Nc and Nq, and Vesić's Nγ.

    >>> sand = Hillside(unit_weight_kn_m3=19, cohesion_kpa=0, friction_angle_deg=30, slope_deg=0)
    >>> [round(factor, 1) for factor in natural_ground(sand)[2:5]]
    [30.1, 18.4, 22.4]
    """
    angle = hillside.friction_angle_deg
    friction = tan(angle)
    nq = exp(pi * friction) * (1 + sin(angle)) / (1 - sin(angle))
    nc = (nq - 1) / friction if angle > 1e-3 else pi + 2
    return Foundation(
        hillside.unit_weight_kn_m3,
        hillside.cohesion_kpa,
        nc,
        nq,
        2 * (nq + 1) * friction,
        hillside.required_bearing_fs,
    )


def foundations(wall: Wall) -> list[Foundation]:
    """Each description of the ground that was entered. The wall must stand on them all."""
    hillside = wall.site.hillside
    return [each for each in (wall.foundation, hillside and natural_ground(hillside)) if each]


def slope_in_reach_deg(hillside: Hillside | None, width_m: float) -> float:
    """The steepest line from the toe to the ground, within the reach of Prandtl's failure."""
    if not hillside or not hillside.slope_deg:
        return 0.0
    angle, grade = hillside.friction_angle_deg, tan(hillside.slope_deg)
    reach = width_m * tan(45 + angle / 2) * exp(pi / 2 * tan(angle))
    run = min(reach - hillside.berm_m, hillside.slope_height_m / grade)
    return atan(run * grade / (hillside.berm_m + run)) if run > 0 else 0.0


def bearing(
    wall: Wall, ground: Foundation, case: Case, load: Resultant, width_m: float, sheet: Sheet
) -> Bearing:
    """The factor against bearing failure under the effective width, on the sheet."""
    hillside = wall.site.hillside
    sheet.step("Effective width", "B′ = B − 2 e", width_m, "m")
    sheet.let("V", load.normal_kn_m)
    pressure = sheet.step("Pressure on it", "σ = {V} / {B′}", load.normal_kn_m / width_m, "kPa")
    # A tilted base earns no credit for turning the load, which the ground still takes inclined.
    lean = max(abs(load.shear_kn_m) / load.normal_kn_m, load.out_kn_m / max(load.down_kn_m, 1e-9))
    upright = 1 - sheet.step("Inclination of the load", "m = H / V", min(lean, 1.0))
    factor = sheet.step("Inclination factor", "iγ = (1 − {m})³", upright**3)
    sheet.step("Inclination factor for cohesion and depth", "ic = (1 − {m})²", upright**2)
    on_weight = on_cohesion = 1.0
    if slope := slope_in_reach_deg(hillside, width_m):
        assert hillside
        sheet.step("Slope in front, within reach of the failure", "βf", slope, "°")
        on_weight = sheet.step(
            "Slope factor", "g = max(1 − tan({βf}), 0)²", max(1 - tan(slope), 0) ** 2
        )
        on_cohesion = sheet.step(
            "Slope factor for cohesion",
            "gc = min(1 − βf / 147°, exp(−2 βf tan φn))",
            min(1 - slope / 147, exp(-2 * radians(slope) * tan(hillside.friction_angle_deg))),
        )
    sheet.let("g", on_weight)
    sheet.let("gc", on_cohesion)

    table = water_table_depth_m(wall, case)
    dry_share = 1.0 if table is None else min(max((table - wall.embedment_m) / width_m, 0), 1)
    if case.water_m:  # Water that lifts the base also fills the ground under it.
        dry_share = 0.0
    weight = max(ground.unit_weight_kn_m3 - GRAVITY * (1 - dry_share), 0)
    soaked = 0.0 if table is None else max(wall.embedment_m - table, 0)
    cover = max(ground.unit_weight_kn_m3 * wall.embedment_m - GRAVITY * soaked, 0)
    sheet.step("Effective unit weight under the base", "γ′", weight, "kN/m³")
    sheet.step("Effective pressure of the ground in front", "p0", cover, "kPa")
    for symbol, value in zip(("cf", "Nc", "Nq", "Nγ"), ground[1:5], strict=True):
        sheet.let(symbol, value)
    capacity = sheet.step(
        "Bearing capacity",
        "qu = ({cf} × {Nc} × {gc} + {p0} × {Nq} × {g}) × {ic} + "
        "{γ′} × {B′} × {Nγ} × {g} × {iγ} / 2",
        (ground.cohesion_kpa * ground.nc * on_cohesion + cover * ground.nq * on_weight) * upright**2
        + weight * width_m * ground.ngamma * on_weight * factor / 2,
        "kPa",
    )
    fs = sheet.step("Factor against bearing failure", "Fb = {qu} / {σ}", capacity / pressure)
    return Bearing(fs, factor, pressure)


def water_table_depth_m(wall: Wall, case: Case) -> float | None:
    """Below the ground in front; None in a case with no water."""
    if case.key != "wet":
        return None
    hillside = wall.site.hillside
    given = hillside.water_depth_m if hillside else None
    return wall.embedment_m if given is None else given
