"""The digging, bedding, filter and backfill round a wall: measured and drawn."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil, dist, inf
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
from design.methods.parts.maths import tan

FACE_PER_WEEP_HOLE_M2 = 2.0  # The close end of the guide's 2 to 4 m² (6.3.2 and 6.3.6).
PANEL_M = 10.0  # Between movement joints. An assumption: the guide gives none.
HIGHEST_CUT_M = 100.0  # Above the crest, where neither the cut nor the slope ends sooner.


def rock_share(group: str = "") -> Any:
    return number("Share of the digging in rock", "pr", "%", 0, 100, default=0.0, group=group)


class Earthworks(Inputs):
    embedment_m: float = number("Depth of the toe below ground", "Df", "m", 0, 3, default=0.6)
    bedding_m: float = number("Thickness of the bedding", "tb", "m", 0, 1, default=0.1)
    working_space_m: float = number("Working space on each side", "ws", "m", 0, 2, default=0.3)
    filter_m: float = number("Width of the filter", "tf", "m", 0, 2, default=0.3)
    cut_batter: float = number("Batter of the temporary cut", "nc", "m/m", 0, 2, default=0.3)
    in_cut: bool = flag(
        "Built in cut",
        default=True,
        help="The ground behind stands at its finished level before work starts. "
        "Otherwise only the foundation trench is dug, and the embankment is not measured.",
    )
    rock_percent: float = rock_share()

    @model_validator(mode="after")
    def _filter_fits(self) -> Self:
        if self.filter_m > self.working_space_m:
            raise refuse("filter_m", "The filter must fit in the working space behind the wall.")
        return self


def earthworks(**defaults: float) -> Any:
    help = "The depth of the toe counts in the checks. The rest changes only the quantities."
    return nested("Earthworks", default=Earthworks.model_validate(defaults), help=help)


class Pit(NamedTuple):
    """A wall in its excavation. The toe is at (0, 0) and the retained ground is to the right."""

    works: Earthworks
    back: Sequence[Point]  # The back of the wall, from the heel up to the top.
    slope_deg: float  # Of the ground above the crest.
    rise_m: float
    slope_from_x_m: float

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
    def depth_m(self) -> float:
        """Of the digging behind the wall, below the crest or the ground in front."""
        return self.height_m if self.works.in_cut else self.embedment_m - self.heel[1]

    @property
    def area_over_back_m2(self) -> float:
        """Dug between the back and the vertical through the heel; negative under an overhang."""
        (x, y), area = self.heel, 0.0
        for (x0, y0), (x1, y1) in pairwise(self.back):
            if (rise := min(y1, y + self.depth_m) - y0) > 0:
                area += (x - x0 - (x1 - x0) * rise / (y1 - y0) / 2) * rise
        return area

    @property
    def reach_m(self) -> float:
        """How far the cut goes from the toe."""
        edge = self.cut_foot[0] + self.cut_batter * self.depth_m
        return max([edge, *(x for x, _ in self.cut_above_crest)])

    @property
    def cut_foot(self) -> Point:
        return self.heel[0] + self.works.working_space_m, self.heel[1]

    @property
    def cut_above_crest(self) -> tuple[Point, ...]:
        """The outline of what the cut takes from the slope above; empty if it takes nothing."""
        if not (self.works.in_cut and self.slope_deg):
            return ()
        start, level, batter = self.slope_from_x_m, self.back[-1][1], self.cut_batter
        edge, grade = self.cut_foot[0] + batter * self.height_m, tan(self.slope_deg)
        meets = (edge - start) * grade / (1 - batter * grade) if batter * grade < 1 else inf
        rise = min(meets, self.rise_m, HIGHEST_CUT_M)
        top = level + rise
        return (
            (start, level),
            (edge, level),
            (edge + batter * rise, top),
            (start + rise / grade, top),
        )


def _area(outline: Sequence[Point]) -> float:
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*outline, *outline[:1]])) / 2


def measure_earthworks(pit: Pit, bill: Bill, *, bedding: str) -> None:
    """Add excavation, bedding (under the rate code given), filter, back drain and backfill."""
    works, length = pit.works, bill.length_m
    space, bed = works.working_space_m, works.bedding_m
    width = bill.let("Bp", pit.heel[0])
    height = bill.let("Hp", pit.height_m)
    batter = bill.let("nc", pit.cut_batter)
    front = bill.let("Df", pit.embedment_m)
    over_back = bill.let("Ab", pit.area_over_back_m2)
    depth = bill.let("Dp", pit.depth_m)
    above = bill.let("As", _area(pit.cut_above_crest))
    dug = ((width + 2 * space) * (depth + bed) + batter * depth**2 / 2 + above) * length
    formula = "(({Bp} + 2 × {ws}) × ({Dp} + {tb}) + {nc} × {Dp}² / 2 + {As}) × {length}"
    measure_digging(bill, formula, dug, works.rock_percent)
    bill.add(bedding, "({Bp} + 2 × {ws}) × {tb} × {length}", (width + 2 * space) * bed * length)
    bill.add("granular-filter", "{tf} × {Hp} × {length}", works.filter_m * height * length)
    back = bill.let("Lb", sum(dist(a, b) for a, b in pairwise(pit.back)))
    bill.add("geotextile-filter", "{Lb} × {length}", back * length)
    bill.add("back-drain", "{length}", length)
    behind = over_back + (space - works.filter_m) * depth + batter * depth**2 / 2
    bill.add(
        "backfill",
        "({Ab} + ({ws} − {tf}) × {Dp} + {nc} × {Dp}² / 2 + {As} + {ws} × {Df}) × {length}",
        max(0.0, round(behind + above + space * front, 9)) * length,
    )


def measure_digging(
    bill: Bill, formula: str, volume_m3: float, rock_percent: float, label: str = ""
) -> None:
    """Add an excavation, split between soil and rock."""
    rock = bill.let("pr", rock_percent) / 100
    in_soil = formula + " × (1 − {pr} / 100)" * bool(rock)
    bill.add("excavation", in_soil, volume_m3 * (1 - rock), label)
    bill.add("rock-excavation", formula + " × {pr} / 100", volume_m3 * rock, label)


def measure_panels(bill: Bill, area_m2: float, *, is_cast: bool) -> None:
    """The movement joints of a rigid wall, and the formwork at its ends and at each joint."""
    joints = bill.let("joints", ceil(bill.length_m / PANEL_M - 1e-9) - 1)
    bill.add("movement-joint", "{joints} × {Aw}", joints * bill.let("Aw", area_m2))
    if is_cast:
        bill.add("formwork", "({joints} + 2) × {Aw}", (joints + 2) * area_m2, "Ends and joints")


def measure_weep_holes(bill: Bill, *, exposed_height_m: float, thickness_m: float) -> None:
    """One pipe through the wall's mean thickness for each 2 m² of exposed face."""
    count = bill.let("holes", ceil(exposed_height_m * bill.length_m / FACE_PER_WEEP_HOLE_M2 - 1e-9))
    bill.add("weep-hole", "{holes} × {tw}", count * bill.let("tw", thickness_m))


def draw_earthworks(pit: Pit, surface: Sequence[Point], face_x: float) -> list[Shape]:
    """The ground round a wall, to be drawn before the wall itself.

    `surface` runs right from the crest. `face_x` is where the ground in front meets the wall.
    """
    works, heel_y, cut_foot = pit.works, pit.heel[1], pit.cut_foot
    space, front = works.working_space_m, pit.embedment_m
    left, right = -space - 0.3 * pit.height_m, surface[-1][0]
    cut_top = cut_foot[0] + pit.cut_batter * pit.depth_m, heel_y + pit.depth_m
    if not works.in_cut:
        cut, fill = (cut_foot, cut_top), (*surface, (right, cut_top[1]), cut_top)
    elif above := pit.cut_above_crest:
        cut, fill = (cut_foot, above[2]), (above[0], above[3], above[2])
    else:
        cut, fill = (cut_foot, cut_top), (cut_top,)
    floor = heel_y - works.bedding_m - 0.1 * pit.height_m
    ground = ((left, floor), (left, front), (face_x, front), (0, 0), *pit.back, *surface)
    filter_back = [(x + works.filter_m, y) for x, y in reversed(pit.back)]
    bed = ((-space, 0), (0, 0), pit.heel, cut_foot)
    return [
        Polygon(points=(*ground, (right, floor)), material="soil"),
        Polygon(points=(*pit.back, *fill, cut_foot), material="backfill"),
        Polygon(points=rectangle(-space, 0, space + face_x, front), material="backfill"),
        Polygon(points=(*pit.back, *filter_back), material="filter"),
        Polygon(
            points=(*bed, *((x, y - works.bedding_m) for x, y in reversed(bed))), material="filter"
        ),
        Line(points=cut, style="hidden"),
        Line(points=((left, front), (face_x, front)), style="ground"),
        Line(points=tuple(surface), style="ground"),
    ]
