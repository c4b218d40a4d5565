"""The covers that protect a bank, and the size that each needs in a current."""

from math import hypot, log10, sqrt
from typing import Any, Literal, NamedTuple, Self

from pydantic import model_validator

from design.methods.frame import Inputs, Sheet, choice, number, refuse
from design.methods.parts.maths import GRAVITY, atan, round_up, sin
from design.methods.river.reach import DEPTH_M, VELOCITY_M_S

STONE_GRAVITY, CONCRETE_GRAVITY = 2.65, 2.35
MOST_SIZE_M = 5.0
BY_COVER = "If empty, the usual value for the cover."


class Cover(NamedTuple):
    label: str
    code: str  # In the rate book.
    stability: float
    edge_stability: float
    shields: float
    launch_slope: float
    turbulence_line: tuple[float, float]  # Escarameia and May's C = a TI − b.
    steepest_h_per_v: float  # For which that line holds.
    least_size_m: float
    layers: float  # The usual thickness, in sizes.


COVERS = {
    "riprap": Cover("Riprap", "riprap", 0.75, 1.25, 0.035, 2.0, (12.3, 0.2), 2.0, 0.15, 2),
    "gabion": Cover("Gabions", "gabion-mattress", 0.5, 1, 0.06, 2.0, (12.3, 1.65), 2.0, 0.3, 1),
    "block": Cover("Blocks", "concrete-block", 0.5, 1, 0.075, 1.5, (9.22, 0.15), 2.5, 0.15, 1),
}
SIZE_STEP_M = 0.05


def _coefficient(label: str, symbol: str, low: float, high: float, default: float | None) -> Any:
    help = BY_COVER if default is None else ""
    return number(label, symbol, "", low, high, default=default, group="Coefficients", help=help)


class Bank(Inputs):
    velocity_m_s: float = number("Mean velocity", "V", "m/s", *VELOCITY_M_S, group="River")
    flow_depth_m: float = number("Depth of flow", "h", "m", *DEPTH_M, group="River")
    roughness_height_m: float = number("Roughness height", "kr", "m", 0.001, 5, group="River")
    turbulence_factor: float = number(
        "Turbulence factor",
        "kT",
        "",
        0.5,
        4,
        default=1.0,
        group="River",
        help="1.5 on bends; 2 or more in high turbulence.",
    )
    turbulence_intensity: float | None = number(
        "Turbulence intensity", "TI", "", 0.05, 0.5, default=None, group="River"
    )
    scour_depth_m: float | None = number(
        "Design scour below the bed", "Ds", "m", 0, 50, default=None, group="River"
    )
    cover_type: Literal["riprap", "gabion", "block"] = choice(
        "Cover",
        {"riprap": "Riprap", "gabion": "Gabion mattress", "block": "Concrete blocks"},
        group="Cover",
    )
    side_slope_h_per_v: float = number("Slope of the bank", "m", "m/m", 1, 10, group="Cover")
    provided_size_m: float | None = number(
        "Size provided",
        "",
        "m",
        0.05,
        MOST_SIZE_M,
        default=None,
        group="Cover",
        help="The nominal stone, or the thickness of mattress or block. If empty, it is chosen.",
    )
    cover_thickness_m: float | None = number(
        "Thickness of the cover",
        "",
        "m",
        0.05,
        2 * MOST_SIZE_M,
        default=None,
        group="Cover",
        help="If empty, two stones of riprap, or one mattress or block.",
    )
    freeboard_m: float = number("Freeboard", "fb", "m", 0, 5, default=1.0, group="Cover")
    repose_angle_deg: float = number(
        "Angle of repose", "φ", "°", 20, 60, default=40.0, group="Cover"
    )
    specific_gravity: float = number(
        "Specific gravity",
        "G",
        "",
        1.8,
        3.5,
        default=STONE_GRAVITY,
        group="Cover",
        help="About 2.35 for concrete.",
    )
    porosity: float = number("Porosity of gabions", "n", "", 0.1, 0.5, default=0.4, group="Cover")
    gabion_stone_mm: float = number(
        "Median stone in gabions", "", "mm", 50, 400, default=150.0, group="Cover"
    )
    stability_factor: float | None = _coefficient("Stability factor", "", 0.25, 2, None)
    edge_stability_factor: float | None = _coefficient("The same at an edge", "", 0.25, 3, None)
    shields_parameter: float | None = _coefficient("Shields parameter", "", 0.02, 0.15, None)
    launch_slope_h_per_v: float | None = _coefficient("Slope of the launched apron", "", 1, 4, None)
    maynord_safety_factor: float = _coefficient("Maynord's safety factor", "Sf", 1, 3, 1.1)
    maynord_shape_coefficient: float = _coefficient("His shape coefficient", "Cs", 0.2, 0.5, 0.3)
    maynord_velocity_coefficient: float = _coefficient("His velocity coefficient", "Cv", 1, 2, 1.0)

    @property
    def cover(self) -> Cover:
        return COVERS[self.cover_type]

    @property
    def launch_slope(self) -> float:
        return self.launch_slope_h_per_v or self.cover.launch_slope

    @property
    def slope_length_m(self) -> float:
        return hypot(1, self.side_slope_h_per_v) * (self.flow_depth_m + self.freeboard_m)

    @model_validator(mode="after")
    def _cover_can_stand(self) -> Self:
        if atan(1 / self.side_slope_h_per_v) > self.repose_angle_deg - 0.1:
            raise refuse("side_slope_h_per_v", "The bank must be flatter than the angle of repose.")
        if not _holds_for(self.cover, self.turbulence_intensity):
            raise refuse("turbulence_intensity", "The formula for this cover needs a higher value.")
        return self

    def switched_to(self, cover_type: str) -> dict[str, Any]:
        """The changes that put another cover, with its usual coefficients, on this bank."""
        changes: dict[str, Any] = {"cover_type": cover_type}
        changes |= dict.fromkeys(("provided_size_m", "cover_thickness_m"))
        if cover_type == self.cover_type:
            return changes
        changes |= dict.fromkeys(("stability_factor", "edge_stability_factor"))
        changes |= dict.fromkeys(("shields_parameter", "launch_slope_h_per_v"))
        if "block" in (cover_type, self.cover_type):
            changes["specific_gravity"] = (
                CONCRETE_GRAVITY if cover_type == "block" else STONE_GRAVITY
            )
        if not _holds_for(COVERS[cover_type], self.turbulence_intensity):
            changes["turbulence_intensity"] = None
        return changes


def _holds_for(cover: Cover, intensity: float | None) -> bool:
    slope, offset = cover.turbulence_line
    return intensity is None or slope * intensity > offset


class Design(NamedTuple):
    """A cover as it would be built. Volumes are for a metre of bank."""

    required_m: float
    edge_m: float
    turbulent_m: float | None
    size_m: float
    thickness_m: float
    cover_m3: float
    apron_m3: float
    apron_length_m: float
    toe_m3: float  # The cover carried below the bed, to meet the apron.


def design_cover(bank: Bank, sheet: Sheet) -> Design:
    required, edge, slope_factor = _pilarczyk(bank, sheet)
    turbulent = _escarameia_may(bank, sheet)
    if bank.cover_type == "riprap":
        _riprap_comparisons(bank, slope_factor, sheet)

    sheet.heading("Cover and apron")
    least = round_up(max(required, turbulent or 0, bank.cover.least_size_m), SIZE_STEP_M)
    size = sheet.step("Size adopted", "Da", bank.provided_size_m or least, "m", key="size_m")
    thickness = bank.cover_thickness_m or bank.cover.layers * size
    sheet.step("Thickness", "t", thickness, "m", key="thickness_m")
    slope, equation = bank.slope_length_m, "Ls = √(1 + {m}²) × ({h} + {fb})"
    sheet.step("Length up the bank", equation, slope, "m", key="slope_length_m")
    sheet.step("Cover", "Vc = {Ls} × {t}", slope * thickness, "m³/m", key="cover_volume_m3_m")
    apron = length = 0.0
    if bank.scour_depth_m is not None:
        launch = sheet.step("Slope of the launched apron", "ml", bank.launch_slope)
        apron, length = hypot(1, launch) * bank.scour_depth_m * thickness, 1.5 * bank.scour_depth_m
        sheet.step(
            "Apron", "Va = √(1 + {ml}²) × {Ds} × {t}", apron, "m³/m", key="apron_volume_m3_m"
        )
        sheet.step("Its length as laid", "La = 1.5 × {Ds}", length, "m", key="apron_length_m")
    run = bank.side_slope_h_per_v
    toe = thickness**2 * (1 + run**2) / (2 * run)
    sheet.step("Toe below the bed", "Vt = {t}² × (1 + {m}²) / (2 × {m})", toe, "m³/m")
    return Design(required, edge, turbulent, size, thickness, slope * thickness, apron, length, toe)


def _pilarczyk(bank: Bank, sheet: Sheet) -> tuple[float, float, float]:
    """The size on the bank, the size at an edge, and the slope factor."""
    cover = bank.cover
    sheet.heading("Size by Pilarczyk")
    sheet.let("g", GRAVITY)
    angle = sheet.step(
        "Angle of the bank", "α = atan(1 / {m})", atan(1 / bank.side_slope_h_per_v), "°"
    )
    slope = sqrt(1 - (sin(angle) / sin(bank.repose_angle_deg)) ** 2)
    sheet.step("Slope factor", "ks = √(1 − (sin({α}) / sin({φ}))²)", slope, key="slope_factor")
    depth = 2 / log10(1 + 12 * bank.flow_depth_m / bank.roughness_height_m) ** 2
    sheet.step("Depth factor", "kh = 2 / (log(1 + 12 × {h} / {kr}))²", depth, key="depth_factor")
    equation, density = "Δ = {G} − 1", bank.specific_gravity - 1
    if bank.cover_type == "gabion":
        equation, density = "Δ = ({G} − 1) × (1 − {n})", density * (1 - bank.porosity)
    sheet.step("Relative density", equation, density, key="relative_density")
    shields = sheet.step("Shields parameter", "θc", bank.shields_parameter or cover.shields)
    stability = sheet.step("Stability factor", "Φ", bank.stability_factor or cover.stability)
    at_edge = bank.edge_stability_factor or cover.edge_stability
    sheet.step("Stability factor at an edge", "Φe", at_edge)
    head = bank.velocity_m_s**2 / (2 * GRAVITY)
    required = sheet.step(
        "Size needed",
        "Dn = {Φ} × {kT} × {kh} / ({Δ} × {ks}) × 0.035 / {θc} × {V}² / (2 × {g})",
        stability * bank.turbulence_factor * depth / (density * slope) * 0.035 / shields * head,
        "m",
        key="required_size_m",
    )
    edge = required * at_edge / stability
    sheet.step("Size at an edge", "De = {Dn} × {Φe} / {Φ}", edge, "m", key="required_edge_size_m")
    return required, edge, slope


def _escarameia_may(bank: Bank, sheet: Sheet) -> float | None:
    intensity = bank.turbulence_intensity
    if intensity is None:
        return None
    sheet.heading("Size by Escarameia and May")
    slope, offset = bank.cover.turbulence_line
    equation = f"C = {slope} × {{TI}} − {offset}"
    coefficient = sheet.step("Turbulence coefficient", equation, slope * intensity - offset)
    near_bed = (1.04 - 1.48 * intensity) * bank.velocity_m_s
    sheet.step("Velocity near the bed", "Ub = (1.04 − 1.48 × {TI}) × {V}", near_bed, "m/s")
    if bank.side_slope_h_per_v < bank.cover.steepest_h_per_v:
        sheet.warn(
            "Escarameia and May's formula for this cover needs a bank of 1 in {run} or flatter.",
            run=bank.cover.steepest_h_per_v,
        )
    if bank.cover_type == "gabion" and intensity > 0.2:
        sheet.warn("The source gives the formula for gabions up to a turbulence intensity of 0.2.")
    return sheet.step(
        "Size needed",
        "Dt = {C} × {Ub}² / (2 × {g} × ({G} − 1))",
        coefficient * near_bed**2 / (2 * GRAVITY * (bank.specific_gravity - 1)),
        "m",
        key="escarameia_may_size_m",
    )


def _riprap_comparisons(bank: Bank, slope_factor: float, sheet: Sheet) -> None:
    run, depth, speed = bank.side_slope_h_per_v, bank.flow_depth_m, bank.velocity_m_s
    density = bank.specific_gravity - 1
    sheet.heading("Other formulas for riprap, for comparison")
    equation, side = "k1", 1.0
    if run < 4:
        equation = "k1 = min(1, −0.672 + 1.492 × {m} − 0.449 × {m}² + 0.045 × {m}³)"
        side = min(1.0, -0.672 + 1.492 * run - 0.449 * run**2 + 0.045 * run**3)
    sheet.step("Maynord's slope factor", equation, side)
    factors = bank.maynord_safety_factor * bank.maynord_shape_coefficient
    factors *= bank.maynord_velocity_coefficient
    sheet.step(
        "Maynord",
        "D30 = {Sf} × {Cs} × {Cv} × {h} × ({V} / √(({G} − 1) × {k1} × {g} × {h}))^2.5",
        factors * depth * (speed / sqrt(density * side * GRAVITY * depth)) ** 2.5,
        "m",
        key="maynord_d30_m",
    )
    sheet.step(
        "HEC-11",
        "D50 = 0.00594 × {V}³ / (√({h}) × {ks}^1.5) × (1.65 / ({G} − 1))^1.5",
        0.00594 * speed**3 / (sqrt(depth) * slope_factor**1.5) * (1.65 / density) ** 1.5,
        "m",
        key="hec11_d50_m",
    )
