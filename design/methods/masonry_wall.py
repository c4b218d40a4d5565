"""Standard dimensions of a mortared stone wall (road guide 6.3.2, table 6.3.1)."""

from math import hypot
from typing import NamedTuple

from design.methods.frame import (
    Bill,
    Dimension,
    Figure,
    Inputs,
    Label,
    Method,
    Output,
    Polygon,
    Section,
    Shape,
    Sheet,
    flag,
    number,
    refuse,
    say,
)
from design.methods.parts.annotations import batter_label
from design.methods.parts.earthworks import (
    Earthworks,
    Pit,
    draw_earthworks,
    earthworks,
    measure_earthworks,
    measure_weep_holes,
)
from design.methods.parts.sources import GUIDE

STONE_M = 0.35
LEAST_EMBEDMENT_M = 0.6
# Greatest height, batter, thickness of the concrete backing.
TABLE = ((1.5, 0.3, 0.05), (3.0, 0.3, 0.10), (5.0, 0.4, 0.15), (7.0, 0.5, 0.20))


class MasonryWall(Inputs):
    height_m: float = number(
        "Height, base to crest", "H", "m", 0.8, TABLE[-1][0], help="The table ends at 7 m."
    )
    light_earth_pressure: bool = flag(
        "The ground behind is dense and stands by itself", default=True
    )
    earthworks: Earthworks = earthworks(filter_m=0.4, working_space_m=0.4)


class Profile(NamedTuple):
    batter: float
    backing_m: float
    pit: Pit


def calculate(wall: MasonryWall, sheet: Sheet) -> Profile:
    height = wall.height_m
    most, batter, backing = next(row for row in TABLE if height <= row[0])
    sheet.heading(say("From the table, for a wall up to {height} m high", height=most))
    sheet.step("Batter", "n", batter, "m/m", key="front_batter")
    sheet.step("Stone, square to the face", "a", STONE_M, "m", key="wall_thickness_m")
    sheet.step("Concrete backing", "b", backing, "m", key="backing_thickness_m")
    base = sheet.step(
        "Level width",
        "B = ({a} + {b}) × √(1 + {n}²)",
        (STONE_M + backing) * hypot(1, batter),
        "m",
        key="base_width_m",
    )
    sheet.warn("These are preliminary standard dimensions. No stability is calculated.")
    if not wall.light_earth_pressure:
        raise refuse(
            "light_earth_pressure",
            "The table holds for light earth pressure only. Calculate a gravity or gabion wall.",
        )
    if wall.earthworks.embedment_m < LEAST_EMBEDMENT_M:
        sheet.warn("The guide buries the toe by at least {depth} m.", depth=LEAST_EMBEDMENT_M)
    return Profile(
        batter, backing, Pit(wall.earthworks, ((base, 0), (base + batter * height, height)))
    )


def draw(wall: MasonryWall, profile: Profile) -> list[Figure]:
    height, pit, batter = wall.height_m, profile.pit, profile.batter
    top, crest, stone = pit.back[-1], (batter * height, height), STONE_M * hypot(1, batter)
    joint = (stone, 0), (stone + crest[0], height)
    text = say("Stone {stone} m, concrete {backing} m", stone=STONE_M, backing=profile.backing_m)
    shapes: list[Shape] = [
        *draw_earthworks(pit, [top, (top[0] + 0.5 * height, height)], batter * pit.embedment_m),
        Polygon(points=((0, 0), *joint, crest), material="masonry"),
        Polygon(points=(*joint, top, pit.heel), material="concrete"),
        batter_label((0.7 * crest[0], 0.7 * height), batter, -1),
        Label(at=(stone + 0.4 * crest[0], 0.4 * height), text=text, anchor="start", leader=(5, -1)),
        Dimension(start=(0, 0), end=pit.heel, along="x", lane=-4),
        Dimension(start=(0, 0), end=crest, along="y", lane=-5),
    ]
    return [Section(title="Section of the masonry wall", shapes=tuple(shapes))]


def measure(wall: MasonryWall, profile: Profile, bill: Bill) -> None:
    pit, face = profile.pit, wall.height_m * hypot(1, profile.batter) * bill.length_m
    measure_earthworks(pit, bill, bedding="lean-concrete")
    bill.add("stone-masonry", "{a} × {H} × √(1 + {n}²) × {length}", STONE_M * face)
    bill.add(
        "plain-concrete", "{b} × {H} × √(1 + {n}²) × {length}", profile.backing_m * face, "Backing"
    )
    measure_weep_holes(
        bill, exposed_height_m=wall.height_m - pit.embedment_m, thickness_m=pit.heel[0]
    )


METHOD = Method(
    slug="masonry-wall",
    title="Masonry wall, from the table",
    summary=(
        "Standard batter and thickness of a mortared stone facing on ground that stands by itself."
    ),
    version=1,
    source=f"{GUIDE}, 6.3.2",
    countermeasure="masonry-wall",
    inputs=MasonryWall,
    example={"height_m": 4.0},
    outputs={
        "front_batter": Output("Batter", "m/m"),
        "wall_thickness_m": Output("Thickness of the stone", "m"),
        "backing_thickness_m": Output("Thickness of the concrete backing", "m"),
        "base_width_m": Output("Level width", "m"),
    },
    calculate=calculate,
    gives_only="layout",
    draw=draw,
    measure=measure,
    not_checked=(
        "Sliding, overturning, bearing and the critical height.",
        "Earthquake, to which this kind of wall is weak.",
        "Stability of the whole slope, and any footing below the bedding.",
    ),
    departures=("The table's thicknesses are taken square to the face.",),
)
