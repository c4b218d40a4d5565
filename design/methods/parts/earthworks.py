"""The digging, bedding, filter and backfill round a wall: measured, drawn, never relied on."""

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple, Self

from pydantic import model_validator

from design.methods.frame import (
    Bill,
    Inputs,
    Line,
    Point,
    Polygon,
    Shape,
    flag,
    nested,
    number,
    rectangle,
    refuse,
)

FACE_PER_WEEP_HOLE_M2 = 2.0  # The close end of the guide's 2 to 4 m² (6.3.2 and 6.3.6).


class Earthworks(Inputs):
    embedment_m: float = number("Depth of the toe below ground", "Df", "m", 0, 3, default=0.6)
    bedding_m: float = number("Thickness of the bedding", "tb", "m", 0, 1, default=0.1)
    working_space_m: float = number("Working space on each side", "ws", "m", 0, 2, default=0.3)
    filter_m: float = number("Width of the filter", "tf", "m", 0, 2, default=0.3)
    cut_batter: float = number("Batter of the temporary cut", "nc", "m/m", 0, 2, default=0.3)
    in_cut: bool = flag(
        "Built in cut",
        default=True,
        help="The ground stands level with the top of the wall before work starts. "
        "Otherwise only the foundation trench is dug.",
    )

    @model_validator(mode="after")
    def _filter_fits(self) -> Self:
        if self.filter_m > self.working_space_m:
            raise refuse("filter_m", "The filter must fit in the working space behind the wall.")
        return self


def earthworks(**defaults: float) -> Any:
    help = "These change the quantities and the drawing, and no check."
    return nested("Earthworks", default=Earthworks.model_validate(defaults), help=help)


class Pit(NamedTuple):
    """A wall in its excavation. The toe is at (0, 0) and the retained ground is to the right."""

    works: Earthworks
    back: Sequence[Point]  # The back of the wall, from the heel up to the top.

    @property
    def heel(self) -> Point:
        return self.back[0]

    @property
    def height_m(self) -> float:
        return self.back[-1][1] - self.heel[1]

    @property
    def embedment_m(self) -> float:
        return min(self.works.embedment_m, self.back[-1][1])

    @property
    def cut_batter(self) -> float:
        """As given, or flatter where the wall leans back over it."""
        x, y = self.heel
        return max([self.works.cut_batter, *((u - x) / (v - y) for u, v in self.back if v > y)])

    @property
    def area_over_back_m2(self) -> float:
        """Between the back and the vertical through the heel; negative under an overhang."""
        x = self.heel[0]
        pairs = zip(self.back, self.back[1:], strict=False)
        return sum((x - (x0 + x1) / 2) * (y1 - y0) for (x0, y0), (x1, y1) in pairs)


def measure_earthworks(pit: Pit, bill: Bill, *, bedding: str) -> None:
    """Add excavation, bedding (under the rate code given), filter and backfill."""
    works, length = pit.works, bill.length_m
    space, bed = works.working_space_m, works.bedding_m
    width = bill.let("Bp", pit.heel[0])
    height = bill.let("Hp", pit.height_m)
    batter = bill.let("nc", pit.cut_batter)
    front = bill.let("Df", pit.embedment_m)
    over_back = bill.let("Ab", pit.area_over_back_m2)
    depth = bill.let("Dp", height if works.in_cut else front - pit.heel[1])
    bill.add(
        "excavation",
        "(({Bp} + 2 × {ws}) × ({Dp} + {tb}) + {nc} × {Dp}² / 2) × {length}",
        ((width + 2 * space) * (depth + bed) + batter * depth**2 / 2) * length,
    )
    bill.add(bedding, "({Bp} + 2 × {ws}) × {tb} × {length}", (width + 2 * space) * bed * length)
    bill.add("granular-filter", "{tf} × {Hp} × {length}", works.filter_m * height * length)
    pairs = zip(pit.back, pit.back[1:], strict=False)
    back = bill.let("Lb", sum(abs(complex(*a) - complex(*b)) for a, b in pairs))
    bill.add("geotextile-filter", "{Lb} × {length}", back * length)
    behind = over_back + (space - works.filter_m) * height + batter * height**2 / 2
    bill.add(
        "backfill",
        "({Ab} + ({ws} − {tf}) × {Hp} + {nc} × {Hp}² / 2 + {ws} × {Df}) × {length}",
        max(0.0, round(behind + space * front, 9)) * length,
    )


def measure_weep_holes(bill: Bill, *, exposed_height_m: float, thickness_m: float) -> None:
    """One pipe through the wall's mean thickness for each 2 m² of exposed face."""
    count = bill.let("holes", ceil(exposed_height_m * bill.length_m / FACE_PER_WEEP_HOLE_M2 - 1e-9))
    bill.add("weep-hole", "{holes} × {tw}", count * bill.let("tw", thickness_m))


def draw_earthworks(pit: Pit, surface: Sequence[Point], face_x: float) -> list[Shape]:
    """The ground round a wall, to be drawn before the wall itself.

    `surface` runs from the top of the back to the right. `face_x` is where the ground in front
    meets the wall.
    """
    works, (heel_x, heel_y), top = pit.works, pit.heel, pit.back[-1]
    space, front = works.working_space_m, pit.embedment_m
    cut_foot = heel_x + space, heel_y
    cut_top = cut_foot[0] + pit.cut_batter * pit.height_m, top[1]
    surface = [*surface]
    if surface[-1][0] < cut_top[0] + 0.3:
        (x0, y0), (x1, y1) = surface[-2:]
        reach = cut_top[0] + 0.3
        surface[-1] = reach, y1 + (y1 - y0) * (reach - x1) / (x1 - x0)
    left, right = -space - 0.3 * pit.height_m, surface[-1][0]
    floor = heel_y - works.bedding_m - 0.1 * pit.height_m
    ground = ((left, floor), (left, front), (face_x, front), (0, 0), *pit.back, *surface)
    filter_back = [(x + works.filter_m, y) for x, y in reversed(pit.back)]
    bed = ((-space, 0), (0, 0), pit.heel, cut_foot)
    return [
        Polygon(points=(*ground, (right, floor)), material="soil"),
        Polygon(points=(*pit.back, cut_top, cut_foot), material="backfill"),
        Polygon(points=rectangle(-space, 0, space + face_x, front), material="backfill"),
        Polygon(points=(*pit.back, *filter_back), material="filter"),
        Polygon(
            points=(*bed, *((x, y - works.bedding_m) for x, y in reversed(bed))), material="filter"
        ),
        Line(points=(cut_foot, cut_top), style="hidden"),
        Line(points=((left, front), (face_x, front)), style="ground"),
        Line(points=tuple(surface), style="ground"),
    ]
