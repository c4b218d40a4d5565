"""One span of a fence's strip footing, under the pull on a post."""

from typing import NamedTuple

from design.methods.fence.inputs import CatchFence
from design.methods.frame import Sheet

CONCRETE_KN_M3 = 23.0


class Footing(NamedTuple):
    fs_overturning: float
    fs_sliding: float


def hold(fence: CatchFence, height_m: float, force_kn: float, sheet: Sheet) -> Footing:
    """Moments are about the front edge of the base. The sheet must know the height as h."""
    span, depth, width = fence.post_spacing_m, fence.footing_depth_m, fence.footing_width_m
    sheet.heading("Footing, over one span")
    sheet.step("Force on a post", "F = min({R}, {Fy})", force_kn, "kN", key="post_force_kn")
    weight = sheet.let("γc", CONCRETE_KN_M3) * width * depth * span
    sheet.step("Weight", "W = {γc} × {Bf} × {Df} × {a}", weight, "kN")
    passive = fence.passive_coefficient * fence.unit_weight_kn_m3 * depth**2 * span / 2
    sheet.step("Passive force", "Pp = {Kp} × {γ} × {Df}² × {a} / 2", passive, "kN")
    tipping, equation = force_kn * (height_m + depth), "Mo = {F} × ({h} + {Df})"
    sheet.step("Overturning moment", equation, tipping, "kN·m", key="overturning_knm")
    holding, equation = (
        weight * width / 2 + passive * depth / 3,
        "Mr = {W} × {Bf} / 2 + {Pp} × {Df} / 3",
    )
    sheet.step("Resisting moment", equation, holding, "kN·m", key="resisting_knm")
    sliding = (fence.base_friction_coefficient * weight + passive) / force_kn
    return Footing(
        sheet.step(
            "Factor against overturning", "Fo = {Mr} / {Mo}", holding / tipping, key="fs_footing"
        ),
        sheet.step("Factor against sliding", "Fs = ({μ} × {W} + {Pp}) / {F}", sliding),
    )
