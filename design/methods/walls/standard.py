"""Walls whose section comes from one of the guide's tables, and which lean on the ground."""

from collections.abc import Iterable

from design.methods.frame import Inputs, Sheet
from design.methods.parts import soil
from design.methods.walls.cases import declare_missing
from design.methods.walls.checks import Judged, judge, output_base
from design.methods.walls.inputs import Surroundings
from design.methods.walls.model import Contact, Fill, Slab, Wall

PROPPED = (
    "The guide calculates no stability for its standard section. It is judged here as a gravity "
    "wall. Where it would tip backwards, the ground props it at two thirds of its height, and that "
    "push counts against sliding."
)


class Soils(Inputs):
    unit_weight_kn_m3: float | None = soil.unit_weight(
        "Unit weight of the soil behind", default=None
    )
    friction_angle_deg: float | None = soil.friction_angle(
        "Friction angle of the soil behind", default=None
    )
    base_friction_coefficient: float | None = soil.base_friction(None)
    allowable_bearing_kpa: float | None = soil.allowable_bearing(None)


class StandardSite(Surroundings, Soils):
    @property
    def base(self) -> Contact:
        return Contact(
            self.base_friction_coefficient or 0, allowable_kpa=self.allowable_bearing_kpa
        )


def judge_section(
    site: StandardSite,
    slabs: Iterable[Slab],
    sheet: Sheet,
    *,
    unit_weight_kn_m3: float,
    embedment_m: float,
    least_embedment_m: float,
) -> Judged:
    """With no outcomes where the soils are not known."""
    sheet.scope("embedment_ok", "Depth of the toe", embedment_m, ">=", least_embedment_m, "m")
    wall = Wall(
        site=site,
        slabs=tuple(slabs),
        unit_weight_kn_m3=unit_weight_kn_m3,
        fill=Fill(site.unit_weight_kn_m3 or 0, site.friction_angle_deg or 0),
        embedment_m=embedment_m,
        leans=True,
    )
    if any(getattr(site, name) is None for name in Soils.model_fields):
        sheet.lacks(
            "earth_pressure",
            "Sliding, overturning and bearing were not checked. Enter the unit weight and friction "
            "angle of the soil behind, the friction under the base and the allowable bearing.",
        )
        declare_missing(site, wall.height_m, sheet)
        return Judged(wall, ())
    judged = judge(wall, sheet)
    output_base(judged.outcomes[0].base, sheet)
    return judged
