"""What an engineer enters for a rigid debris barrier."""

from typing import Any, Literal, Self

from pydantic import model_validator

from design.methods.frame import Inputs, choice, flag, nested, number, numbers, refuse
from design.methods.parts.earthworks import rock_share
from design.methods.parts.maths import tan

CONCRETE_KN_M3 = 24.0
GABION_KN_M3 = 18.0
MOST_SURGES = 12
STRENGTH_FACTOR, TERMINAL_STRENGTH_FACTOR = 1.2, 1.1
SURCHARGE_FACTOR = 1.5
ABOVE_SLAB = "Above the top of the base slab."


def _load(label: str, symbol: str) -> Any:
    return number(label, symbol, "kN/m", 0, 100_000, default=0.0, group="Loads")


def _height(label: str, symbol: str, group: str, help: str = ABOVE_SLAB) -> Any:
    return number(label, symbol, "m", 0.1, 100, default=None, group=group, help=help)


class Build(Inputs):
    stem_thickness_m: float = number("Thickness of the stem", "ts", "m", 0.2, 5, default=1.0)
    cushion_thickness_m: float = number(
        "Thickness of the gabion cushion", "tg", "m", 0, 5, default=0.0
    )
    steel_kg_m3: float = number("Steel in the concrete", "ms", "kg/m³", 0, 400, default=100.0)
    nail_length_m: float = number("Length of each nail", "Ln", "m", 1, 40, default=10.0)
    nail_spacing_m: float = number("Spacing of nails in a row", "Sn", "m", 0.5, 5, default=1.5)
    nail_bar_kg_m: float = number("Mass of a nail's bar", "mn", "kg/m", 1, 30, default=6.3)
    rock_percent: float = rock_share()


class Barrier(Inputs):
    scenarios: Literal["one", "all"] = choice(
        "Scenarios",
        {"all": "Every surge, impact at the crest and overtopping", "one": "One, as entered"},
        default="one",
        help="These give the outputs. The verdict covers every scenario either way.",
    )
    base_width_m: float = number("Width of the base", "B", "m", 1, 40, group="Barrier")
    base_thickness_m: float = number("Thickness of the base", "t", "m", 0.2, 5, group="Barrier")
    impact_face_offset_m: float = number(
        "Toe to the struck face", "x0", "m", 0.2, 40, group="Barrier"
    )
    wall_height_m: float | None = _height("Height of the wall", "Hw", "Barrier")
    key_depth_m: float = number("Depth of the key", "dk", "m", 0, 5, default=0.0, group="Barrier")
    back_slab_height_m: float = number(
        "Height of the back slab", "h3", "m", 0, 20, default=0.0, group="Barrier", help=ABOVE_SLAB
    )
    back_slab_angle_deg: float = number(
        "Its angle to the horizontal", "θ", "°", 30, 90, default=90.0, group="Barrier"
    )
    weights_kn_m: tuple[float, ...] = numbers(
        "Weights of the structure and cushion",
        "",
        "kN/m",
        0.1,
        20_000,
        items=(1, 20),
        group="Barrier",
        help="They do not follow the dimensions: enter them again after changing those.",
    )
    weight_arms_m: tuple[float, ...] = numbers(
        "Their distances from the toe", "", "m", 0, 90, items=(1, 20), group="Barrier"
    )
    deflector: bool = flag("A deflector on the crest turns the run-up back", group="Barrier")
    base_soil_weight_kn_m: float = number(
        "Soil between slab and key level", "Ws", "kN/m", 0, 5000, default=0.0, group="Ground"
    )
    unit_weight_kn_m3: float = number(
        "Saturated soil and debris", "γ", "kN/m³", 12, 28, default=18.0, group="Ground"
    )
    base_friction_angle_deg: float = number(
        "Friction angle under the base", "φ", "°", 5, 50, group="Ground"
    )
    base_cohesion_kpa: float = number(
        "Cohesion under the base", "c", "kPa", 0, 500, default=0.0, group="Ground"
    )
    strength_factor: float = number(
        "Partial factor on strength", "", "", 1, 3, default=STRENGTH_FACTOR, group="Ground"
    )
    active_coefficient: float = number("Design active coefficient", "", "", 0.05, 1, group="Ground")
    passive_coefficient: float = number(
        "Design passive coefficient", "", "", 0, 15, default=0.0, group="Ground"
    )
    bearing_capacity_kpa: float | None = number(
        "Design bearing resistance",
        "qu",
        "kPa",
        10,
        20_000,
        default=None,
        group="Ground",
        help="It falls as the load leans. Enter the least of the scenarios.",
    )
    debris_thickness_m: float = number("Thickness of a surge", "", "m", 0.1, 15, group="Loads")
    debris_force_kn_m: float = _load("Force of a surge", "Fd")
    boulder_force_kn_m: float = _load("Force of boulders", "Fb")
    drag_force_kn_m: float = _load("Drag when overtopped", "Fτ")
    runup_height_m: float | None = _height("Run-up height", "", "Loads", "")
    surcharge_factor: float = number(
        "Partial factor on surcharge", "fq", "", 1, 3, default=SURCHARGE_FACTOR, group="Loads"
    )
    static_debris_depth_m: float = number(
        "Depth of debris at rest",
        "",
        "m",
        0,
        30,
        default=0.0,
        group="Loads",
        help="For one scenario. A run of all scenarios sets its own.",
    )
    terminal: bool = flag(
        "The last barrier on the stream",
        group="Crest and overtopping",
        help="Its strength factor is then 1.1 in these two scenarios.",
    )
    crest_active_coefficient: float | None = number(
        "Active coefficient at 1.1", "", "", 0.05, 1, default=None, group="Crest and overtopping"
    )
    crest_passive_coefficient: float | None = number(
        "Passive coefficient at 1.1", "", "", 0, 15, default=None, group="Crest and overtopping"
    )
    overflow_thickness_m: float | None = _height(
        "Thickness of the overtopping surge", "", "Crest and overtopping", "If empty, a surge's."
    )
    overflow_static_depth_m: float | None = _height(
        "Depth of debris under it", "", "Crest and overtopping", "If empty, the wall's height."
    )
    nail_forces_kn_m: tuple[float, ...] = numbers(
        "Design force of each row", "", "kN/m", 0, 5000, items=(0, 12), default=(), group="Nails"
    )
    nail_heights_m: tuple[float, ...] = numbers(
        "Height of each row above the toe", "", "m", 0, 25, items=(0, 12), default=(), group="Nails"
    )
    nail_inclination_deg: float = number(
        "Inclination below horizontal", "i", "°", 0, 60, default=0.0, group="Nails"
    )
    retained_height_m: float | None = _height("Height of retained debris", "Hr", "Retention")
    barrier_length_m: float | None = number(
        "Length of the barrier", "Lb", "m", 1, 500, default=None, group="Retention"
    )
    bed_slope_deg: float | None = number(
        "Slope of the bed", "β", "°", 0.5, 45, default=None, group="Retention"
    )
    debris_volume_m3: float | None = number(
        "Volume of the design event", "Vd", "m³", 1, 1e6, default=None, group="Retention"
    )
    bulking_fraction: float = number("Bulking", "kb", "", 0, 1, default=0.0, group="Retention")
    build: Build = nested(
        "Construction", default=Build(), help="These change the quantities and the drawing only."
    )

    @property
    def back_cot(self) -> float:
        return tan(90 - self.back_slab_angle_deg)

    @property
    def back_height_m(self) -> float:
        return self.base_thickness_m + self.back_slab_height_m

    @property
    def bearing_width_m(self) -> float:
        return self.base_width_m + self.back_height_m * self.back_cot

    @property
    def stem_height_m(self) -> float:
        """As given, or the least that holds the debris entered."""
        struck = self.static_debris_depth_m + self.debris_thickness_m
        return self.wall_height_m or max(struck, self.retained_height_m or 0)

    @property
    def cushion_m2(self) -> float:
        return self.build.cushion_thickness_m * self.stem_height_m

    @property
    def concrete_m2(self) -> float:
        return (sum(self.weights_kn_m) - GABION_KN_M3 * self.cushion_m2) / CONCRETE_KN_M3

    @model_validator(mode="after")
    def _is_a_barrier(self) -> Self:
        if self.impact_face_offset_m > self.base_width_m:
            raise refuse("impact_face_offset_m", "The struck face must stand on the base.")
        if len(self.weight_arms_m) != len(self.weights_kn_m):
            raise refuse("weight_arms_m", "Give one distance for each weight.")
        if len(self.nail_heights_m) != len(self.nail_forces_kn_m):
            raise refuse("nail_heights_m", "Give one height for each row of nails.")
        if self.concrete_m2 <= 0:
            raise refuse("build.cushion_thickness_m", "The cushion outweighs the listed weights.")
        if self.debris_volume_m3:
            self._require("retained_height_m", "barrier_length_m", "bed_slope_deg")
        if self.runup_height_m and not self.deflector:
            self._require("wall_height_m")
        if self.scenarios == "all":
            self._require("wall_height_m", "retained_height_m", "debris_force_kn_m")
            if self.debris_thickness_m * MOST_SURGES < (self.retained_height_m or 0):
                message = "Surges this thin would take more than {most} to fill the barrier."
                raise refuse("debris_thickness_m", message, most=MOST_SURGES)
        if (self.retained_height_m or 0) > self.stem_height_m:
            raise refuse("retained_height_m", "Debris can't be retained above the wall.")
        return self

    def _require(self, *fields: str) -> None:
        for field in fields:
            if not getattr(self, field):
                raise refuse(field, "The checks asked for need this value.")
