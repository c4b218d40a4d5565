"""Each sheet, and the reinforced block as a wall."""

from functools import partial
from typing import NamedTuple

from design.methods.frame import Sheet
from design.methods.geotextile_wall.inputs import GeotextileWall
from design.methods.geotextile_wall.lecture import write_figures
from design.methods.parts.maths import tan
from design.methods.walls.cases import DRY
from design.methods.walls.checks import Judged, judge
from design.methods.walls.model import Contact, Fill, Foundation, Wall
from design.methods.walls.reinforced import LEAST_GRIP_M, Reinforcement, check_layers, needs

FS_PULLOUT = 1.5
FS_OVERTURNING = 2.5  # The lecture's.


class Found(NamedTuple):
    fabric_m: float
    judged: Judged


def _sheets(wall: GeotextileWall) -> Reinforcement:
    interface = wall.interface_friction_deg or 2 * wall.friction_angle_deg / 3
    return Reinforcement(
        wall.lifts, wall.allowable_tension_kn_m, wall.friction_angle_deg, interface, FS_PULLOUT
    )


def model(wall: GeotextileWall) -> Wall:
    layers = _sheets(wall)
    return Wall(
        site=wall,
        slabs=layers.slabs(Contact(tan(wall.base_friction_deg), wall.base_adhesion_kpa)),
        unit_weight_kn_m3=wall.unit_weight_kn_m3,
        fill=Fill(
            wall.backfill_unit_weight_kn_m3 or wall.unit_weight_kn_m3,
            wall.backfill_friction_angle_deg or wall.friction_angle_deg,
            min(wall.thrust_inclination_deg, wall.backfill_slope_deg),
        ),
        embedment_m=wall.earthworks.embedment_m,
        of_soil=True,
        foundation=Foundation(
            wall.foundation_unit_weight_kn_m3,
            wall.foundation_cohesion_kpa,
            wall.bearing_factor_nc,
            0.0,
            wall.bearing_factor_ngamma,
            wall.required_bearing_fs,
        ),
        lowest_sheet=layers.contact(layers.lifts[-1]),
    )


def calculate(wall: GeotextileWall, sheet: Sheet) -> Found:
    layers, block = _sheets(wall), model(wall)
    whole, dry = block.parts[0], needs(layers, block, DRY)
    sheet.heading("The sheets")
    sheet.step("Height", "H", wall.height_m, "m", key="height_m")
    sheet.step("Base width", "B", whole.width_m, "m")
    area = sheet.step("Area of the block", "A = Σ Sv L", whole.area_m2, "m²")
    weight = wall.unit_weight_kn_m3 * area
    sheet.step("Weight", "W = {γ} × {A}", weight, "kN/m", key="wall_weight_kn_m")
    sheet.step("Friction on a sheet", "δi", layers.interface_deg, "°")
    tension = sheet.step("Greatest tension", "T", max(need.tension_kn_m for need in dry), "kN/m")
    rupture = wall.allowable_tension_kn_m / tension
    sheet.step("Factor against rupture", "Fr = {Ta} / {T}", rupture, key="fs_rupture")
    fabric = sheet.step(
        "Fabric in the section",
        "Lf = Σ (L + Sv + max(Le / 2, 1))",
        sum(
            lift.length_m + lift.spacing_m + max(need.anchorage_m / 2, LEAST_GRIP_M)
            for lift, need in zip(layers.lifts, dry, strict=True)
        ),
        "m",
        key="fabric_length_m",
    )
    if sheet.record:
        write_figures(wall, layers, block, sheet)
    judged = judge(block, sheet, partial(check_layers, layers, block, sheet))
    ratio = judged.outcomes[0].base.fs_overturning
    sheet.check("overturning_ok", "Overturning", ratio, ">=", FS_OVERTURNING, case=DRY.name)
    if wall.thrust_inclination_deg > wall.backfill_slope_deg:
        sheet.warn("The checks incline the thrust no more steeply than the ground behind.")
    if (judged.outcomes[0].base.resultant.eccentricity_m or 0) < -whole.width_m / 6:
        sheet.warn("The resultant lies behind the middle third, so the block leans on the soil.")
    return Found(fabric, judged)
