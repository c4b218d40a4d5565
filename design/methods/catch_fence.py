"""Energy that a fence of posts, ropes and net can absorb (road guide 7.4.2)."""

from collections.abc import Iterator
from math import ceil, sqrt
from typing import Self

from pydantic import model_validator

from design.methods.frame import (
    Bill,
    Dimension,
    Figure,
    Inputs,
    Label,
    Ladder,
    Line,
    Method,
    Output,
    Polygon,
    Section,
    Shape,
    Sheet,
    Sizer,
    arc,
    name,
    number,
    rectangle,
    refuse,
    say,
)
from design.methods.parts.maths import STEEL_KG_M3, tan
from design.methods.parts.rock_demand import rock_energy
from design.methods.parts.roots import rising_root
from design.methods.parts.sources import GUIDE

HINGE_ROTATION_DEG = 15.0
BOUNCE_M = 2.0  # Road guide 7.2.3.
GYRATION_SHARE = 0.42  # An H-section's radius of gyration over its depth.
# Depth, flange width, web and flange thickness in mm, from light to heavy.
H_SECTIONS = (
    (200, 100, 5.5, 8),
    (150, 150, 7, 10),
    (175, 175, 7.5, 11),
    (200, 200, 8, 12),
    (250, 250, 9, 14),
    (300, 300, 10, 15),
)


class CatchFence(Inputs):
    rock_energy_kj: float = rock_energy()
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
        "Spacing of the ropes", "sr", "m", 0.1, 1, default=0.3, group="For quantities only"
    )
    footing_depth_m: float = number(
        "Depth of the strip footing", "Df", "m", 0.3, 3, default=1.0, group="For quantities only"
    )
    footing_width_m: float = number(
        "Width of the strip footing", "Bf", "m", 0.3, 3, default=0.6, group="For quantities only"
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


def calculate(fence: CatchFence, sheet: Sheet) -> None:
    span, length, strength = fence.post_spacing_m, fence.rope_length_m, fence.rope_yield_force_kn
    sheet.heading("Which yields first")
    height = sheet.step("Height of the impact", "h = 2 × {Hf} / 3", fence.impact_height_m, "m")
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
    sheet.check("energy_ok", "Energy absorbed", capacity, ">=", fence.rock_energy_kj, "kJ")
    sheet.warn(
        "The 15° rotation of a post and the defaults for the net, the pretension and the "
        "post steel "
        "are customary values that are not in the guide. Confirm them with the supplier."
    )
    if height < BOUNCE_M:
        sheet.warn(
            "The impact is taken below the guide's usual bounce of {bounce} m.", bounce=BOUNCE_M
        )


def draw(fence: CatchFence, _found: None) -> list[Figure]:
    height, span, depth = fence.fence_height_m, fence.post_spacing_m, fence.footing_depth_m
    hit, half = (1.5 * span, fence.impact_height_m), 0.08
    levels = (height * (i + 1) / fence.rope_count for i in range(fence.rope_count))
    shapes: list[Shape] = [
        Polygon(points=rectangle(-0.4, -depth, 3 * span + 0.8, depth), material="concrete"),
        *(Line(points=((0, y), (3 * span, y)), style="thin") for y in levels),
        *(
            Polygon(
                points=rectangle(i * span - half, -depth, 2 * half, height + depth),
                material="steel",
            )
            for i in range(4)
        ),
        Polygon(points=arc(hit, 0.3, segments=7), material="riprap"),
        Label(
            at=hit,
            text=say("E = {energy} kJ", energy=round(fence.rock_energy_kj, 1)),
            leader=(0, -3),
        ),
        Dimension(start=(span, height), end=(2 * span, height), along="x", lane=1.5),
        Dimension(start=(-0.4, 0), end=(0, height), along="y", lane=-1.5),
        Dimension(start=(-0.4, -depth), end=(-0.4, 0), along="y", lane=-1.5),
        Dimension(start=(3 * span + 0.4, 0), end=hit, along="y", lane=1.5),
    ]
    if fence.post_name:
        shapes.append(
            Label(
                at=(0, height),
                text=say("{section}", section=fence.post_name),
                anchor="start",
                leader=(1, 2),
            )
        )
    return [Section(title="Elevation of three spans", shapes=tuple(shapes))]


def measure(fence: CatchFence, _found: None, bill: Bill) -> None:
    length = bill.length_m
    gyration_cm = GYRATION_SHARE * 2 * fence.post_inertia_cm4 / fence.post_section_modulus_cm3
    mass = bill.let(
        "w", fence.post_mass_kg_m or fence.post_inertia_cm4 / gyration_cm**2 * STEEL_KG_M3 / 1e4
    )
    posts = bill.let("posts", ceil(length / fence.post_spacing_m - 1e-9) + 1)
    footing = fence.footing_width_m * fence.footing_depth_m * length
    bill.add("excavation", "{Bf} × {Df} × {length}", footing)
    bill.add("footing-concrete", "{Bf} × {Df} × {length}", footing)
    label = "Posts" if fence.post_mass_kg_m else "Posts, at an estimated mass"
    bill.add(
        "structural-steel",
        "{posts} × ({Hf} + {Df}) × {w}",
        posts * (fence.fence_height_m + fence.footing_depth_m) * mass,
        label,
    )
    bill.add("wire-rope", "{ropes} × {length}", bill.let("ropes", fence.rope_count) * length)
    bill.add("wire-mesh", "{Hf} × {length}", fence.fence_height_m * length)


def _post(depth: float, width: float, web: float, flange: float) -> dict[str, float | str]:
    """The properties of an H-section from its three plates, without the fillets."""
    inner = depth - 2 * flange
    inertia_mm4 = (width * depth**3 - (width - web) * inner**3) / 12
    return {
        "post_name": f"H-{depth}×{width}×{web}×{flange}",
        "post_section_modulus_cm3": round(2 * inertia_mm4 / depth / 1e3),
        "post_inertia_cm4": round(inertia_mm4 / 1e4),
        "post_mass_kg_m": round((2 * width * flange + web * inner) * STEEL_KG_M3 / 1e6, 1),
    }


def ladders(_fence: CatchFence) -> Iterator[Ladder]:
    for spacing in (3.0, 2.5, 2.0):
        yield ({"post_spacing_m": spacing, **_post(*section)} for section in H_SECTIONS)


METHOD = Method(
    slug="catch-fence",
    title="Rockfall catch fence",
    summary="Energy that the posts, ropes and net absorb, against that of the rock.",
    version=1,
    source=f"{GUIDE}, 7.4.2",
    countermeasure="rockfall-fence",
    inputs=CatchFence,
    example={
        "rock_energy_kj": 45,
        "fence_height_m": 3.0,
        "post_spacing_m": 3.0,
        "post_section_modulus_cm3": 181,
        "post_inertia_cm4": 1810,
        "rope_length_m": 30,
    },
    outputs={
        "rope_reaction_kn": Output("Pull on a post when the ropes yield", "kN"),
        "post_yield_force_kn": Output("Pull that hinges a post", "kN"),
        "post_yields": Output("The posts yield first"),
        "rope_tension_kn": Output("Rope tension", "kN"),
        "post_energy_kj": Output("Energy in the posts", "kJ"),
        "rope_energy_kj": Output("Energy in the ropes", "kJ"),
        "energy_capacity_kj": Output("Energy that the fence absorbs", "kJ"),
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    sizer=Sizer(
        "Six H-sections from 200×100 to 300×300, at 2, 2.5 or 3 m. The height and the "
        "ropes are kept.",
        ladders,
    ),
    not_checked=(
        "The footing, the end posts and the rope anchors.",
        "Whether the rock bounces over the fence, or strikes a post.",
        "Buckling or twisting of a post before it hinges.",
    ),
    departures=(
        "The guide's text gives the steps but no formulas. They are rebuilt from statics, with no "
        "credit for stretch of the ropes after they yield.",
        "The guide lists Z = 472 cm³ for H-200×100×8×12, which has about 250 cm³. That value "
        "belongs to H-200×200×8×12.",
    ),
)
