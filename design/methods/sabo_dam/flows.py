"""The design flood, the debris flow, and the opening that passes both."""

from math import inf, log10, sqrt
from typing import NamedTuple

from design.methods.frame import Sheet
from design.methods.parts.maths import atan, round_up, sin, tan
from design.methods.parts.roots import rising_root
from design.methods.sabo_dam.inputs import SaboDam

LEAST_OPENING_M = 3.0  # Appendix 2, 1.4.
OPENING_BATTER = 0.5  # The weir formula's constants hold for these sides.


class Flows(NamedTuple):
    overflow_m: float
    concentration: float
    debris_m3_s: float
    debris_depth_m: float
    opening_height_m: float


def find_flows(dam: SaboDam, sheet: Sheet) -> Flows:
    area, width = dam.catchment_area_km2, dam.opening_width_m
    sheet.heading("Flood")
    lag = dam.concentration_time_coefficient / 60 * area**0.22
    intensity = sheet.step(
        "Effective rainfall intensity",
        "re = ({P} / 24)^1.21 × (24 × {f}² / ({kp} / 60 × {A}^0.22))^0.606",
        (dam.daily_rainfall_mm / 24) ** 1.21 * (24 * dam.runoff_coefficient**2 / lag) ** 0.606,
        "mm/h",
        key="rainfall_intensity_mm_h",
    )
    flood = sheet.step(
        "Design discharge, with half again for sediment",
        "Q = 1.5 × {re} × {A} / 3.6",
        1.5 * intensity * area / 3.6,
        "m³/s",
        key="design_discharge_m3_s",
    )
    overflow = sheet.step(
        "Overflow depth, from Q = (0.71 h1 + 1.77 B1) h1^1.5",
        "h1",
        rising_root(lambda h: (0.71 * h + 1.77 * width) * h**1.5 - flood, 0),
        "m",
        key="overflow_depth_m",
    )

    concentration, debris = _debris_flow(dam, sheet)
    slope = sheet.step(
        "Slope of the deposit",
        "θp = atan(2 / 3 × tan({θ}))",
        atan(2 / 3 * tan(dam.bed_slope_deg)),
        "°",
    )
    depth = sheet.step(
        "Depth",
        "hd = ({nd} × {Qs} / ({B1} × √(sin({θp}))))^0.6",
        (dam.manning_n * debris / (width * sqrt(sin(slope)))) ** 0.6,
        "m",
        key="debris_depth_m",
    )
    sheet.step(
        "Velocity",
        "vd = {Qs} / ({B1} × {hd})",
        debris / (width * depth),
        "m/s",
        key="debris_velocity_m_s",
    )

    sheet.heading("Opening")
    tabled = 0.6 if flood < 200 else 0.8 if flood < 500 else 1.0
    freeboard = tabled if dam.freeboard_override_m is None else dam.freeboard_override_m
    sheet.scope("freeboard_ok", "Freeboard", freeboard, ">=", tabled, "m")
    sheet.step("Freeboard", "ΔH", freeboard, "m", key="freeboard_m")
    design = sheet.step(
        "Greatest of h1, hd and d95, rounded up to 0.1 m",
        "ho",
        round_up(max(overflow, depth, dam.max_grain_size_m), 0.1),
        "m",
    )
    opening = sheet.step(
        "Height of the opening", "Hc = {ho} + {ΔH}", design + freeboard, "m", key="opening_height_m"
    )
    _check_opening(dam, opening, sheet)
    return Flows(overflow, concentration, debris, depth, opening)


def _check_opening(dam: SaboDam, height_m: float, sheet: Sheet) -> None:
    width, least = dam.opening_width_m, max(LEAST_OPENING_M, dam.max_grain_size_m)
    sheet.step("Least width", "B1min = max(3, {d95})", least, "m", key="least_opening_m")
    sheet.check("opening_ok", "Width of the opening", width, ">=", least, "m")
    top = width + 2 * sheet.let("ns", OPENING_BATTER) * height_m
    sheet.step("Width at its top", "B2 = {B1} + 2 × {ns} × {Hc}", top, "m", key="opening_top_m")
    if sheet.length_m:
        sheet.check("length_ok", "Dam longer than its opening", sheet.length_m, ">", top, "m")


def _debris_flow(dam: SaboDam, sheet: Sheet) -> tuple[float, float]:
    sheet.heading("Debris flow")
    packed, area, water = dam.deposit_concentration, dam.catchment_area_km2, dam.water_density_kg_m3
    bed, friction = tan(dam.bed_slope_deg), tan(dam.friction_angle_deg)
    if bed < friction:
        equation = (
            "Cd = min(max({ρw} × tan({θ}) / (({ρg} − {ρw}) × (tan({φ}) − tan({θ}))), 0.3), 0.9 "
            "× {C})"
        )
        free = water * bed / ((dam.grain_density_kg_m3 - water) * (friction - bed))
    else:
        equation, free = "Cd = 0.9 × {C}", inf
    share = sheet.step(
        "Share of solids", equation, min(max(free, 0.3), 0.9 * packed), key="debris_concentration"
    )
    factor = sheet.step(
        "Runoff correction",
        "Kf = min(max(0.05 × (log({A}) − 2)² + 0.05, 0.1), 0.5)",
        min(max(0.05 * (log10(area) - 2) ** 2 + 0.05, 0.1), 0.5),
    )
    volume = sheet.step(
        "Volume that the storm can carry",
        "Vt = 1000 × {P} × {A} × {Kf} × {Cd} / ({C} × (1 − {Cd}))",
        1000 * dam.daily_rainfall_mm * area * factor * share / (packed * (1 - share)),
        "m³",
        key="transportable_volume_m3",
    )
    return share, sheet.step(
        "Peak discharge",
        "Qs = 0.01 × min({Vt}, {Ve}) × {C} / {Cd}",
        0.01 * min(volume, dam.erodible_volume_m3) * packed / share,
        "m³/s",
        key="debris_discharge_m3_s",
    )
