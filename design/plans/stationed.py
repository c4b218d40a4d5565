"""How calculations, and a plan's designs, follow a road that is measured again."""

from design.models import Calculation, PlanDesign
from inventory.roads.remeasuring import Shift, Stationed


def _follow(design: PlanDesign, shift: Shift) -> None:
    """Keep the station that a signed sheet prints."""
    if design.signed_from_m is None and design.plan.signed_data:
        design.signed_from_m = shift.stored.from_m


DESIGNS = Stationed(
    PlanDesign,
    ("from_m",),
    road_path="plan__site__road",
    name=lambda design: f"{design.plan.site}, {design.calculation}",
    length_m=lambda design: design.calculation.result.length_m,
    follow=_follow,
    following=("signed_from_m",),
)


CALCULATIONS = Stationed(
    Calculation,
    ("from_m",),
    road_path="site__road",
    name=lambda calculation: f"{calculation.site}, {calculation}",
    length_m=lambda calculation: calculation.result.length_m,
)
