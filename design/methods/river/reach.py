"""What an engineer enters for a reach of river, and the flow in it."""

from math import sqrt
from typing import Any, Literal, NamedTuple, Self

from pydantic import model_validator

from design.methods.frame import Inputs, Sheet, choice, number, refuse
from design.methods.parts.maths import GRAVITY
from design.methods.parts.roots import rising_root

DEPTH_M = (0.1, 40.0)
VELOCITY_M_S = (0.05, 15.0)


def _optional(
    label: str, symbol: str, unit: str, low: float, high: float, group: str, help: str = ""
) -> Any:
    return number(label, symbol, unit, low, high, default=None, group=group, help=help)


class Reach(Inputs):
    discharge_m3_s: float | None = _optional("Design flood", "Q", "m³/s", 0.1, 1e6, "Flow")
    flow_depth_m: float | None = _optional(
        "Depth of the approach flow", "h", "m", *DEPTH_M, "Flow", "If empty, by Manning's formula."
    )
    velocity_m_s: float | None = _optional(
        "Its mean velocity", "V", "m/s", *VELOCITY_M_S, "Flow", "If empty, from the flood."
    )
    hydraulic_depth_m: float | None = _optional(
        "Area over top width", "D", "m", *DEPTH_M, "Flow", "If empty, the depth."
    )
    unit_discharge_m2_s: float | None = _optional(
        "Discharge per metre of width", "q", "m²/s", 0.01, 500, "Flow", "If empty, from the flood."
    )
    channel_width_m: float | None = _optional("Width of the river", "B", "m", 1, 10_000, "Channel")
    constricted_width_m: float | None = _optional(
        "Width at the narrows", "B1", "m", 1, 10_000, "Channel"
    )
    energy_slope: float | None = _optional("Energy slope", "S", "m/m", 1e-5, 0.3, "Channel")
    bed_slope: float | None = _optional(
        "Slope of the bed", "Sb", "m/m", 1e-5, 0.3, "Channel", "If empty, the energy slope."
    )
    manning_n: float | None = _optional("Manning's roughness", "n", "", 0.01, 0.2, "Channel")
    lacey_bend_factor: float = number(
        "Lacey's bend factor",
        "kb",
        "",
        1,
        3,
        default=1.25,
        group="Channel",
        help="1.25 straight, 1.5 for a moderate bend, 1.75 severe, 2 right-angled.",
    )
    d50_mm: float | None = _optional("Median size of the bed", "d50", "mm", 0.01, 3000, "Bed")
    coarse_fraction: float | None = _optional(
        "Share coarser than the armour size", "p", "", 0.01, 1, "Bed"
    )
    specific_gravity: float = number("Specific gravity", "G", "", 2, 3.5, default=2.65, group="Bed")
    shields_parameter: float = number(
        "Shields parameter", "θc", "", 0.02, 0.1, default=0.047, group="Bed"
    )
    scour_factor: float = number("Factor on scour", "fs", "", 1, 4, default=1.0, group="Bed")
    pier_width_m: float | None = _optional("Width of a pier", "b", "m", 0.1, 30, "Bridge")
    abutment_length_m: float | None = _optional(
        "Length of an abutment across the flow", "a", "m", 0.1, 2000, "Bridge"
    )
    abutment_type: Literal["spill_slope", "vertical_wall"] = choice(
        "Kind of abutment",
        {"spill_slope": "Spill-through slope", "vertical_wall": "Vertical wall"},
        default="spill_slope",
        group="Bridge",
    )

    @property
    def narrowing(self) -> float | None:
        if self.channel_width_m and self.constricted_width_m:
            return self.channel_width_m / self.constricted_width_m
        return None

    @model_validator(mode="after")
    def _narrows_are_narrower(self) -> Self:
        if self.constricted_width_m and not self.channel_width_m:
            raise refuse("channel_width_m", "Give the width of the river above the narrows.")
        if (self.narrowing or 1) < 1:
            raise refuse("constricted_width_m", "The narrows can't be wider than the river.")
        return self


class Flow(NamedTuple):
    depth_m: float
    velocity_m_s: float
    hydraulic_depth_m: float
    froude: float
    unit_discharge_m2_s: float | None


def approach_flow(reach: Reach, sheet: Sheet) -> Flow:
    """What was entered, with the rest from the flood in a rectangular channel."""
    sheet.heading("Flow")
    sheet.let("g", GRAVITY)
    flood, width = reach.discharge_m3_s, reach.channel_width_m
    depth = reach.flow_depth_m or _normal_depth(reach, sheet)
    mean_depth = sheet.let("D", reach.hydraulic_depth_m or depth)
    velocity, unit = reach.velocity_m_s, reach.unit_discharge_m2_s
    if velocity is None:
        if not (flood and width):
            raise refuse("velocity_m_s", "Give the velocity, or the flood and the river's width.")
        velocity = flood / (width * mean_depth)
        sheet.step("Mean velocity", "V = {Q} / ({B} × {D})", velocity, "m/s")
        _check_derived(velocity, VELOCITY_M_S)
    elif flood and width and abs(velocity * width * mean_depth / flood - 1) > 0.2:
        sheet.warn("The depth, velocity and width entered do not carry the design flood.")
    if unit is None and flood and width:
        narrowest = sheet.let("B1", reach.constricted_width_m or width)
        unit = sheet.step("Discharge per metre", "q = {Q} / {B1}", flood / narrowest, "m²/s")
    froude = velocity / sqrt(GRAVITY * mean_depth)
    sheet.step("Froude number", "F = {V} / √({g} × {D})", froude, key="froude_number")
    return Flow(depth, velocity, mean_depth, froude, unit)


def _normal_depth(reach: Reach, sheet: Sheet) -> float:
    flood, width = reach.discharge_m3_s, reach.channel_width_m
    slope, roughness = reach.energy_slope, reach.manning_n
    if not (flood and width and slope and roughness):
        raise refuse(
            "flow_depth_m", "Give the depth, or the flood, width, energy slope and roughness."
        )

    def excess(depth: float) -> float:
        radius = width * depth / (width + 2 * depth)
        return float(width * depth * radius ** (2 / 3) * sqrt(slope) / roughness - flood)

    depth = rising_root(excess, 0)
    _check_derived(depth, DEPTH_M)
    sheet.warn("The depth is that of uniform flow in a rectangle. Check it against flood marks.")
    return sheet.step("Depth at which Q = B h (B h / (B + 2 h))^(2/3) √S / n", "h", depth, "m")


def _check_derived(value: float, limits: tuple[float, float]) -> None:
    if not limits[0] <= value <= limits[1]:
        raise refuse("discharge_m3_s", "This flood gives no likely flow in that channel.")
