"""Punching of a nail's head through the sprayed facing (FHWA, Soil Nail Walls, GEC 7)."""

from math import pi, sqrt

from design.methods.frame import Sheet, say
from design.methods.nails.wall import NailWall
from design.methods.parts.maths import GRAVITY
from design.methods.walls.cases import Case
from design.methods.walls.forces import thrust_on
from design.methods.walls.model import Wall

CONCRETE_MPA = 20.0
PLATE_M = 0.2
FS_PUNCHING = 1.5


def check_punching(wall: NailWall, block: Wall, sheet: Sheet, case: Case) -> None:
    """The nails share 1.5 times the mean pressure, and part of each one's pull is at its head."""
    thrust = thrust_on(block, block.parts[0], case)
    spacings, depth = (wall.vertical_spacing_m, wall.horizontal_spacing_m), wall.facing_thickness_m
    sheet.heading(say("{case}: the facing", case=case.name))
    sheet.let("Pe", thrust.force_kn_m)
    sheet.let("u", GRAVITY * case.water_m)
    head = sheet.step(
        "Force at a nail's head",
        "T0 = (1.5 × {Pe} / {Hb} × min(0.6 + 0.2 × (max({Sv}, {Sh}) − 1), 1) + {u}) × {Sv} × {Sh}",
        (
            1.5 * thrust.force_kn_m / thrust.backfill.height_m * min(0.4 + 0.2 * max(spacings), 1)
            + GRAVITY * case.water_m
        )
        * spacings[0]
        * spacings[1],
        "kN",
    )
    sheet.let("fc", CONCRETE_MPA)
    sheet.let("bp", PLATE_M)
    resistance = sheet.step(
        "Resistance to punching",
        "Rp = 330 × √({fc}) × π × ({bp} + {tf}) × {tf}",
        330 * sqrt(CONCRETE_MPA) * pi * (PLATE_M + depth) * depth,
        "kN",
    )
    sheet.check(
        "punching_ok",
        "Punching of the facing",
        resistance / head if head > 0 else None,
        ">=",
        FS_PUNCHING * case.limits.share,
        if_none=True,
        note="Nothing pushes on the facing.",
        case=case.name,
    )
