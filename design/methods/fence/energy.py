"""The energy that the posts, ropes and net absorb when a rock strikes between two posts."""

from math import sqrt
from typing import NamedTuple

from design.methods.fence.inputs import CatchFence
from design.methods.frame import Sheet
from design.methods.parts.maths import tan
from design.methods.parts.roots import rising_root

HINGE_ROTATION_DEG = 15.0


class Blow(NamedTuple):
    capacity_kj: float
    post_force_kn: float  # The most that a post passes to its footing.


def absorb(fence: CatchFence, height: float, sheet: Sheet) -> Blow:
    """A blow at `height` metres above the ground. The sheet must know it as h."""
    span, length, strength = fence.post_spacing_m, fence.rope_length_m, fence.rope_yield_force_kn
    stiffness = sheet.step(
        "Stiffness of a rope",
        "EA = {Ew} × {Ar} / 1000",
        fence.rope_elastic_modulus_mpa * fence.rope_area_mm2 / 1000,
        "kN",
    )

    def pull(tension_kn: float) -> float:
        return 2 * tension_kn * sqrt(1 - (span / (span + tension_kn * length / stiffness)) ** 2)

    reaction = sheet.step(
        "Pull on a post when two ropes yield",
        "R = 2 × {Ty} × √(1 − ({a} / ({a} + {Ty} × {L} / {EA}))²)",
        pull(strength),
        "kN",
        key="rope_reaction_kn",
    )
    hinge = sheet.step(
        "Pull that hinges a post",
        "Fy = {σy} × {Z} / (1000 × {h})",
        fence.post_yield_stress_mpa * fence.post_section_modulus_cm3 / (1000 * height),
        "kN",
        key="post_yield_force_kn",
    )
    if sheet.output("post_yields", reaction >= hinge):
        sheet.heading("Energy: the posts yield first")
        tension = sheet.step(
            "Rope tension at which R = Fy",
            "T",
            rising_root(lambda t: pull(t) - hinge, 0),
            "kN",
            key="rope_tension_kn",
        )
        sheet.let("θ", HINGE_ROTATION_DEG, "°")
        equation, posts = (
            "Ep = 2 × {Fy} × {h} × tan({θ})",
            2 * hinge * height * tan(HINGE_ROTATION_DEG),
        )
    else:
        sheet.heading("Energy: the ropes yield first")
        tension = sheet.step("Rope tension", "T = {Ty}", strength, "kN", key="rope_tension_kn")
        rigidity = fence.post_elastic_modulus_mpa * fence.post_inertia_cm4 / 1e5
        equation, posts = (
            "Ep = {R}² × {h}³ / (3 × {Es} × {I} / 10^5)",
            reaction**2 * height**3 / (3 * rigidity),
        )
        sheet.warn("The ropes yield before the posts, so a lighter post may absorb more.")
    sheet.step("Two posts", equation, posts, "kJ", key="post_energy_kj")
    ropes = sheet.step(
        "Two ropes",
        "Er = {L} × max(0, {T}² − {T0}²) / {EA}",
        length * max(0, tension**2 - fence.rope_pretension_kn**2) / stiffness,
        "kJ",
        key="rope_energy_kj",
    )
    capacity = sheet.step(
        "Whole fence",
        "Et = {Ep} + {Er} + {En}",
        posts + ropes + fence.net_energy_kj,
        "kJ",
        key="energy_capacity_kj",
    )
    return Blow(capacity, min(reaction, hinge))
