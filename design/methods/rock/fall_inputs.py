"""What an engineer enters for the paths of falling rocks."""

from itertools import pairwise
from typing import Any, Literal, NamedTuple, Self

from pydantic import field_validator, model_validator

from design.methods.frame import Inputs, Point, choice, number, numbers, points, refuse, rows

EXTENT_M = 9000
MOST_POINTS = 100
FROM_PATHS = "If empty, it suits 95% of the rocks that arrive."
DRAGGED = "Drag it onto the drawing, or type its offset."


class Surface(NamedTuple):
    label: str
    normal: float
    tangential: float
    roughness_deg: float


SURFACES = {
    "bedrock": Surface("Hard bedrock", 0.53, 0.99, 5),
    "asphalt": Surface("Asphalt", 0.40, 0.90, 0),
    "outcrop": Surface("Outcrop with boulders", 0.35, 0.85, 10),
    "talus": Surface("Talus", 0.32, 0.82, 10),
    "planted-talus": Surface("Talus with plants", 0.32, 0.80, 10),
    "soil": Surface("Soft soil", 0.30, 0.80, 5),
}
SurfaceKey = Literal["bedrock", "asphalt", "outcrop", "talus", "planted-talus", "soil"]


def _offset(label: str, group: str, help: str = "") -> Any:
    return number(label, "", "m", -EXTENT_M, EXTENT_M, default=None, group=group, help=help)


def _restitutions(label: str) -> Any:
    help = "One value, or one for each stretch between two points. It overrules the surfaces."
    return numbers(
        label, "", "", 0, 1, items=(1, MOST_POINTS - 1), default=None, group="Ground", help=help
    )


def _height(group: str) -> Any:
    return number("Height", "", "m", 0.5, 30, default=None, group=group, help=FROM_PATHS)


def _energy(group: str) -> Any:
    label = "Energy that it holds"
    return number(label, "", "kJ", 1, 500_000, default=None, group=group, help=FROM_PATHS)


class Stretch(Inputs):
    from_m: float = number("From offset", "", "m", -EXTENT_M, EXTENT_M)
    surface: SurfaceKey = choice("Surface", {key: each.label for key, each in SURFACES.items()})


class Fall(Inputs):
    surface_m: tuple[Point, ...] = points(
        "Ground line",
        "m",
        -EXTENT_M,
        EXTENT_M,
        items=(2, MOST_POINTS),
        group="Ground",
        help="Offset and level, from left to right.",
    )
    road_m: tuple[float, ...] | None = numbers(
        "Offsets of the road’s two edges",
        "",
        "m",
        -EXTENT_M,
        EXTENT_M,
        items=(2, 2),
        default=None,
        group="Ground",
    )
    surfaces: tuple[Stretch, ...] = rows(
        "Surfaces",
        items=(0, 30),
        default=(),
        group="Ground",
        help="Each holds up to the next. Their coefficients are usual values, and vary widely.",
    )
    normal_restitution: tuple[float, ...] | None = _restitutions("Normal restitution")
    tangential_restitution: tuple[float, ...] | None = _restitutions("Tangential restitution")
    roughness_deg: float | None = number(
        "Greatest turn of the surface at an impact",
        "",
        "°",
        0,
        30,
        default=None,
        group="Ground",
        help="If empty, that of each surface, or else 5°.",
    )
    friction_angle_deg: float = number(
        "Friction angle under a sliding rock", "", "°", 0, 60, default=30.0, group="Ground"
    )
    start_m: tuple[float, ...] = numbers(
        "Offset and level of the start", "", "m", -EXTENT_M, EXTENT_M, items=(2, 2), group="Rock"
    )
    start_until_m: float | None = _offset(
        "Rocks also start as far as this offset", "Rock", "They are spread evenly between the two."
    )
    start_velocity_m_s: tuple[float, ...] | None = numbers(
        "Speed at the start, to the right and upwards",
        "",
        "m/s",
        -50,
        50,
        items=(2, 2),
        default=None,
        group="Rock",
        help="If empty, 1.5 m/s towards the road.",
    )
    block_size_m: float | None = number(
        "Size of a block", "d", "m", 0.05, 5, default=None, group="Rock", help="The side of a cube."
    )
    unit_weight_kn_m3: float = number(
        "Unit weight of the rock", "γ", "kN/m³", 10, 35, default=26.0, group="Rock"
    )
    rocks: int = number("Number of rocks", "n", "", 1, 20_000, default=2000, group="Falls")
    scatter: float = number(
        "Scatter",
        "",
        "",
        0,
        2,
        default=1.0,
        group="Falls",
        help="1 varies the normal restitution by 25% each way and the tangential by 5%. "
        "0 turns off all chance, and the loss of restitution at speed.",
    )
    seed: int = number("Seed of the random numbers", "", "", 0, 10**6, default=1, group="Falls")
    at_m: float | None = _offset("Offset to report on", "Falls", "If empty, the road’s edge.")
    ditch_at_m: float | None = _offset("Offset of its middle", "Ditch", DRAGGED)
    ditch_width_m: float = number("Width", "", "m", 0.5, 30, default=3.0, group="Ditch")
    ditch_depth_m: float = number("Depth", "", "m", 0.2, 6, default=1.0, group="Ditch")
    wall_at_m: float | None = _offset("Offset", "Catch wall", DRAGGED)
    wall_height_m: float | None = _height("Catch wall")
    wall_energy_kj: float | None = _energy("Catch wall")
    fence_at_m: float | None = _offset("Offset", "Fence", DRAGGED)
    fence_height_m: float | None = _height("Fence")
    fence_energy_kj: float | None = _energy("Fence")
    net_foot_m: float | None = _offset(
        "Offset of its foot", "Net", "It hangs from the highest start. Drag it onto the drawing."
    )
    net_block_m: float = number(
        "Largest block that it holds",
        "",
        "m",
        0.1,
        3,
        default=1.0,
        group="Net",
        help="An assumption.",
    )

    @field_validator("normal_restitution", "tangential_restitution", mode="before")
    @classmethod
    def _one_for_all(cls, given: Any) -> Any:
        return [given] if isinstance(given, int | float | str) else given

    @model_validator(mode="after")
    def _ground_is_whole(self) -> Self:
        for i, (before, point) in enumerate(pairwise(self.surface_m), 1):
            if point[0] < before[0]:
                raise refuse(
                    f"surface_m.{i}",
                    "This point lies left of the one before, so the ground overhangs. Draw the "
                    "face vertical, and start the rock in the air at the overhang’s lip.",
                )
        left, right = self.surface_m[0][0], self.surface_m[-1][0]
        if right - left < 1:
            raise refuse("surface_m", "The ground line must be at least 1 m wide.")
        for name in ("normal_restitution", "tangential_restitution"):
            given, count = getattr(self, name), len(self.surface_m) - 1
            if not (given or self.surfaces):
                raise refuse(name, "Enter this, or choose the surfaces.")
            if given and len(given) not in (1, count):
                message = "Give one value, or {count}: one for each stretch."
                raise refuse(name, message, count=count)
        places = [("start_m", self.start_m[0]), *(("road_m", x) for x in self.road_m or ())]
        for name in (
            "start_until_m",
            "at_m",
            "ditch_at_m",
            "wall_at_m",
            "fence_at_m",
            "net_foot_m",
        ):
            places.append((name, getattr(self, name)))
        for name, x in places:
            if x is not None and not left <= x <= right:
                message = "The ground line runs from offset {left} to {right} m."
                raise refuse(name, message, left=left, right=right)
        road = self.road_m
        if road and min(self.starts_m) <= max(road) and max(self.starts_m) >= min(road):
            raise refuse("start_m", "The rocks must start on one side of the road.")
        return self

    @property
    def starts_m(self) -> tuple[float, float]:
        return self.start_m[0], self.start_m[
            0
        ] if self.start_until_m is None else self.start_until_m

    @property
    def towards(self) -> int:
        """1 if the road, or else the lower end of the ground, lies to the right."""
        if self.road_m:
            return 1 if self.road_m[0] > self.start_m[0] else -1
        return 1 if self.surface_m[-1][1] <= self.surface_m[0][1] else -1

    @property
    def edge_m(self) -> float | None:
        """The road's edge that the rocks come to first."""
        return (min if self.towards > 0 else max)(self.road_m) if self.road_m else None

    def place_of(self, kind: str) -> float | None:
        """Where a ditch, wall or fence is, or else would stand clear of the road."""
        given: float | None = getattr(self, f"{kind}_at_m")
        if given is not None or self.edge_m is None:
            return given
        clear = {"ditch": self.ditch_width_m / 2 + 0.3, "wall": 2.0, "fence": 0.5}[kind]
        usual = round(self.edge_m - self.towards * clear, 2)
        return min(max(usual, self.surface_m[0][0]), self.surface_m[-1][0])
