"""What an engineer enters for a bank, and the covers that can protect it."""

from math import hypot
from typing import Any, Literal, NamedTuple, Self

from pydantic import model_validator

from design.methods.frame import Inputs, choice, flag, number, refuse
from design.methods.parts.maths import atan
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


def _coefficient(label: str, symbol: str, low: float, high: float, default: float | None) -> Any:
    help = BY_COVER if default is None else ""
    return number(label, symbol, "", low, high, default=default, group="Coefficients", help=help)


class Bank(Inputs):
    velocity_m_s: float = number("Mean velocity", "V", "m/s", *VELOCITY_M_S, group="River")
    flow_depth_m: float = number("Depth of flow", "h", "m", *DEPTH_M, group="River")
    roughness_height_m: float = number(
        "Roughness height",
        "kr",
        "m",
        0.001,
        5,
        group="River",
        help="Of the cover, or of the bed if that is rougher. Twice the size of the cover is used "
        "wherever that is more.",
    )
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
    toe_on_rock: bool = flag("The toe stands on rock, which does not scour", group="River")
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
    apron_size_m: float | None = number(
        "Size in the apron and at exposed edges",
        "",
        "m",
        0.05,
        MOST_SIZE_M,
        default=None,
        group="Cover",
        help="If empty, the size provided on the bank, or chosen if that is empty too.",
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
        changes |= dict.fromkeys(("provided_size_m", "apron_size_m", "cover_thickness_m"))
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
