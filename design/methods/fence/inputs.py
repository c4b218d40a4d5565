"""What an engineer enters for a catch fence."""

from math import ceil
from typing import Self

from pydantic import model_validator

from design.methods.frame import Inputs, name, number, refuse
from design.methods.parts.earthworks import rock_share
from design.methods.parts.rock_demand import rock_energy

ASSUMED = "An assumption."


class CatchFence(Inputs):
    rock_energy_kj: float = rock_energy()
    bounce_height_m: float = number(
        "Height of the bounce at the fence",
        "hb",
        "m",
        0.1,
        20,
        default=2.0,
        group="Rock",
        help="The guide finds that it is seldom over 2 m.",
    )
    fence_height_m: float = number("Height", "Hf", "m", 1, 8, group="Fence")
    post_spacing_m: float = number("Spacing of the posts", "a", "m", 1, 10, group="Fence")
    net_energy_kj: float = number(
        "Energy that the net absorbs", "En", "kJ", 0, 500, default=25.0, group="Fence"
    )
    post_name: str = name("Section", group="Posts", help="For the drawing and the quantities.")
    post_section_modulus_cm3: float = number("Section modulus", "Z", "cm³", 10, 5000, group="Posts")
    post_inertia_cm4: float = number(
        "Second moment of area", "I", "cm⁴", 50, 100_000, group="Posts"
    )
    post_mass_kg_m: float | None = number(
        "Mass",
        "w",
        "kg/m",
        1,
        500,
        default=None,
        group="Posts",
        help="If empty, estimated from Z and I as for an H-section.",
    )
    post_yield_stress_mpa: float = number(
        "Yield stress", "σy", "MPa", 150, 700, default=235.0, group="Posts"
    )
    post_elastic_modulus_mpa: float = number(
        "Elastic modulus", "Es", "MPa", 150_000, 220_000, default=200_000.0, group="Posts"
    )
    rope_length_m: float = number("Length between end anchors", "L", "m", 2, 100, group="Ropes")
    rope_area_mm2: float = number(
        "Area of one rope", "Ar", "mm²", 20, 1000, default=129.0, group="Ropes"
    )
    rope_elastic_modulus_mpa: float = number(
        "Elastic modulus", "Ew", "MPa", 30_000, 210_000, default=100_000.0, group="Ropes"
    )
    rope_yield_force_kn: float = number(
        "Yield force", "Ty", "kN", 10, 1500, default=118.0, group="Ropes"
    )
    rope_pretension_kn: float = number("Pretension", "T0", "kN", 0, 100, default=5.0, group="Ropes")
    rope_spacing_m: float = number(
        "Spacing of the ropes",
        "sr",
        "m",
        0.1,
        1,
        default=0.3,
        group="Ropes",
        help="For the quantities only.",
    )
    footing_depth_m: float = number(
        "Depth of the strip footing", "Df", "m", 0.3, 3, default=1.0, group="Footing"
    )
    footing_width_m: float = number(
        "Width of the strip footing", "Bf", "m", 0.3, 3, default=0.6, group="Footing"
    )
    rock_percent: float = rock_share("Footing")
    unit_weight_kn_m3: float = number(
        "Unit weight of the ground",
        "γ",
        "kN/m³",
        10,
        28,
        default=19.0,
        group="Footing",
        help=ASSUMED,
    )
    passive_coefficient: float = number(
        "Passive coefficient in front",
        "Kp",
        "",
        0,
        10,
        default=3.0,
        group="Footing",
        help="3 is assumed, for level ground. Enter less beside a drain or a falling slope.",
    )
    base_friction_coefficient: float = number(
        "Friction coefficient under the base",
        "μ",
        "",
        0.1,
        1.2,
        default=0.5,
        group="Footing",
        help=ASSUMED,
        picks=("base-friction",),
    )
    required_fs: float = number(
        "Factor of safety needed", "", "", 1, 4, default=1.5, group="Footing", help=ASSUMED
    )

    @property
    def impact_height_m(self) -> float:
        return 2 * self.fence_height_m / 3

    @property
    def rope_count(self) -> int:
        return ceil(self.fence_height_m / self.rope_spacing_m - 1e-9)

    @model_validator(mode="after")
    def _ropes_fit(self) -> Self:
        if self.rope_length_m < self.post_spacing_m:
            raise refuse("rope_length_m", "A rope must be at least one span long.")
        if self.rope_pretension_kn >= self.rope_yield_force_kn:
            raise refuse("rope_pretension_kn", "The pretension must be below the yield force.")
        return self
