"""The load cases of a sliding block, and the tensioned bolts that bring it to its targets."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from math import pi
from typing import Any, NamedTuple

from design.methods.frame import Bill, Inputs, Output, Sheet, nested, number, say
from design.methods.parts.maths import round_up

ASSUMED = "An assumption."
CLOSEST_M = 1.0  # Between bolts.
LONGEST_M = 12.0  # A longer one is a ground anchor.
NO_SLIDING = 99.0  # Stands for any greater factor, as of a block that nothing drives.
GROUT_FS = 2.0
OUTPUTS = {
    "fs": Output("Factor of safety with no bolts, under the water and kh given"),
    "fs_static": Output("Factor of safety with no bolts and no earthquake"),
    "bolts_needed": Output("Bolts that reach the targets"),
    "bolt_length_m": Output("Length of each bolt", "m"),
    "fs_bolted": Output("Factor of safety with the bolts, under the water and kh given"),
}
NOT_CHECKED = (
    "Toppling, crushing at the toe, and smaller blocks that fall from between the bolts.",
    "The bolts' own shear strength, which is given no credit, and their corrosion.",
)


class Bolts(Inputs):
    working_load_kn: float = number(
        "Working load of one bolt", "Tb", "kN", 10, 2000, default=150.0, help=ASSUMED
    )
    inclination_deg: float = number("Angle below the horizontal", "δ", "°", 0, 45, default=10.0)
    hole_diameter_mm: float = number("Diameter of the hole", "dh", "mm", 30, 200, default=65.0)
    ground_friction_mpa: float = number(
        "Ultimate friction between grout and rock",
        "τ",
        "MPa",
        0.05,
        5,
        default=0.8,
        picks=("bolt-ground-friction",),
    )
    count: int | None = number(
        "Number of bolts", "", "", 1, 100_000, default=None, help="If empty, as many as it needs."
    )


def seismic() -> Any:
    help = "If empty, there is no earthquake and the verdict is incomplete. Enter 0 to omit it."
    return number("Horizontal seismic coefficient", "kh", "", 0, 0.5, default=None, help=help)


class Targets(Inputs):
    static: float = number("With no earthquake", "", "", 1, 3, default=1.5, help=ASSUMED)
    earthquake: float = number("In an earthquake", "", "", 1, 3, default=1.1, help=ASSUMED)


def targets() -> Any:
    return nested("Factors of safety needed", default=Targets())


def bolts() -> Any:
    return nested("Bolts", default=None, help="Each has a plate on the rock, and no frame.")


@dataclass(frozen=True)
class Block:
    factor: Callable[[float, float], float]  # Of kh, and of the bolts' whole force in kN.
    face_m2: float
    deepest_m: float  # From the face to sound rock, along a bolt.


class Bolting(NamedTuple):
    bolts: int = 0
    length_m: float = 0.0


def judge(
    block: Block, kh: float | None, needed: Targets, bolt: Bolts | None, sheet: Sheet
) -> Bolting:
    """Check the block in each load case, with its bolts if it has any."""
    cases = [(say("no earthquake"), 0.0, needed.static)]
    if kh:
        cases.append((say("in an earthquake"), kh, needed.earthquake))
    elif kh is None:
        sheet.lacks("earthquake", "No earthquake was checked. Enter kh, or 0 to leave it out.")
    sheet.output("fs_static", block.factor(0, 0))
    bolting, force = Bolting(), 0.0
    if bolt:
        load, most = bolt.working_load_kn, max(1, int(block.face_m2 / CLOSEST_M**2))

        def is_enough(count: int) -> bool:
            return all(block.factor(k, count * load) >= target for _case, k, target in cases)

        least = bisect_left(range(most + 1), True, key=is_enough)
        sheet.output("bolts_needed", least if least <= most else None)
        if least > most:
            sheet.warn("Bolts 1 m apart can't hold it. Drain it, remove it, or use anchors.")
        if count := bolt.count or min(least, most):
            bolting = Bolting(count, _length(block, bolt, count, most, sheet))
            force = count * load
            fs = block.factor(kh or 0, force)
            sheet.step("Factor of safety with the bolts", "Fb", fs, key="fs_bolted")
    for case, k, target in cases:
        sheet.check("sliding_ok", "Sliding", block.factor(k, force), ">=", target, case=case)
    return bolting


def _length(block: Block, bolt: Bolts, count: int, most: int, sheet: Sheet) -> float:
    sheet.heading("Bolts")
    sheet.step("Number of bolts", "nb", count)
    sheet.step("Their whole force", "T = {nb} × {Tb}", count * bolt.working_load_kn, "kN")
    sheet.step("Longest way through the block", "Lf", block.deepest_m, "m")
    grip = pi * bolt.hole_diameter_mm * bolt.ground_friction_mpa
    bond = sheet.step(
        "Length grouted in sound rock",
        "Lb = max(1, 2 × {Tb} / (π × {dh} × {τ}))",
        max(1, GROUT_FS * bolt.working_load_kn / grip),
        "m",
    )
    length = round_up(block.deepest_m + bond, 0.5)
    sheet.step("Length of a bolt, rounded up", "L", length, "m", key="bolt_length_m")
    sheet.check("spacing_ok", "Bolts that fit on the face", count, "<=", most)
    sheet.check("length_ok", "Length of a bolt", length, "<=", LONGEST_M, "m")
    return length


def measure(_given: Any, found: Any, bill: Bill) -> None:
    """Measure the bolts of anything that has a `bolting`."""
    count, length = found.bolting
    if count:
        bill.add("rock-bolt", "{nb} × {L}", count * length)
        bill.add("bearing-plate", "{nb}", count)
