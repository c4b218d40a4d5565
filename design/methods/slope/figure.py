"""The drawing of a slope: layers, water, loads, slips and the points that can be dragged."""

from collections.abc import Iterator, Sequence

import numpy as np

from design.methods import frame
from design.methods.frame import Dimension, Drag, Handle, Label, Point, Polygon, Shape, say
from design.methods.frame.drawing import Material, Stroke
from design.methods.parts.annotations import surcharge_arrows
from design.methods.slope.inputs import Slope
from design.methods.slope.section import Line, Section
from design.methods.slope.study import Slip, Stage

_SOILS: tuple[Material, ...] = ("soil", "soil-2", "soil-3", "soil-4")


def draw_stage(stage: Stage, *, has_berm: bool = False) -> list[Shape]:
    study, slip, fs, neediest, _ = stage
    section = study.section
    ground = section.ground
    size = float(ground.x[-1] - ground.x[0]) / 30
    shapes = _layers(section, has_berm)
    if near := study.near_critical():
        shapes += [stroke(near.outline(i), "faint") for i in range(len(near))]
    edges = slip.slices.edges
    for x, base in zip(edges[1:-1, 0], slip.arc.level_at(edges)[1:-1, 0], strict=True):
        shapes.append(frame.Line(points=((x, base), (x, ground.level_at(x))), style="faint"))
    if section.water:
        shapes.append(stroke(ground.lower_of(section.water), "water"))
    shapes.append(stroke(ground, "ground"))
    for load in section.loads:
        ends = np.clip([load.from_x_m, load.to_x_m], ground.x[0], ground.x[-1])
        start, end = Line(ends, ground.at(ends)).points
        shapes += surcharge_arrows(start, end, size, load.pressure_kpa)
    if neediest and not study.circle:
        outline = neediest.arc.outline()
        shapes.append(stroke(outline, "hidden"))
        shapes.append(_tag(outline, "Needs most force", below=True))
    outline = slip.arc.outline()
    shapes.append(stroke(outline, "slip"))
    shapes.append(_tag(outline, say("F = {fs}", fs=f"{fs:.3f}"), below=False))
    low, high = ground.points[int(ground.y.argmin())], ground.points[int(ground.y.argmax())]
    if high[1] > low[1]:
        left = ground.y[0] <= ground.y[-1]
        x = float(ground.x[0 if left else -1])
        lane = -1.5 if left else 1.5
        shapes.append(Dimension(start=(x, low[1]), end=(x, high[1]), along="y", lane=lane))
    corners = [(float(x), section.base_m) for x in ground.x[[0, -1]]]
    shapes.append(Dimension(start=corners[0], end=corners[1], along="x", lane=-1))
    return shapes


def stroke(line: Line, style: Stroke) -> frame.Line:
    return frame.Line(points=tuple(line.points), style=style)


def _tag(outline: Line, text: frame.Text | str, *, below: bool) -> Label:
    """A label under the middle of an arc, or in the air beside its upper end."""
    uphill = 1 if outline.y[-1] > outline.y[0] else -1
    if below:
        return Label(at=outline.points[len(outline.x) // 2], text=text, leader=(2 * uphill, -1.5))
    return Label(at=outline.points[-1 if uphill > 0 else 0], text=text, leader=(-3 * uphill, 2))


def _layers(section: Section, has_berm: bool) -> list[Shape]:
    """The soils, each covering the ones above it, and their key below the section."""
    base = section.ground.level_line(section.base_m)
    left, row = float(base.x[0]), float(base.x[-1] - base.x[0]) / 24
    shapes: list[Shape] = []
    for i, (soil, top) in enumerate(zip(section.soils, section.tops, strict=True)):
        is_berm = has_berm and i == 0
        material = "backfill" if is_berm else _SOILS[(i - has_berm) % len(_SOILS)]
        text = say(
            "{name}: γ {weight} kN/m³, c {cohesion} kPa, φ {friction}°",
            name="Fill" if is_berm else soil.name or str(i + 1 - has_berm),
            weight=soil.unit_weight_kn_m3,
            cohesion=round(soil.cohesion_kpa, 1),
            friction=round(soil.friction_angle_deg, 1),
        )
        level = section.base_m - (i + 2.6) * row
        shapes += [
            Polygon(points=(*top.higher_of(base).points, *base.points[::-1]), material=material),
            Polygon(
                points=frame.rectangle(left, level - 0.35 * row, row, 0.7 * row), material=material
            ),
            Label(at=(left + 1.3 * row, level), text=text, anchor="start"),
        ]
    return shapes


def section_handles(slope: Slope) -> Iterator[Handle]:
    lines: dict[str, Sequence[Point] | None] = {
        "water_table_m": slope.water_table_m,
        **{f"layers.{i}.top_m": layer.top_m for i, layer in enumerate(slope.layers)},
        "surface_m": slope.surface_m,
    }
    left, right = slope.surface_m[0][0], slope.surface_m[-1][0]
    for field, line in lines.items():
        for i, point in enumerate(line or ()):
            if left <= point[0] <= right:
                yield Handle(
                    at=point, x=Drag(field=f"{field}.{i}.0"), y=Drag(field=f"{field}.{i}.1")
                )
    yield Handle(at=((left + right) / 2, slope.base_elevation_m), y=Drag(field="base_elevation_m"))


def given_circle(slope: Slope, slip: Slip) -> list[Shape]:
    """The radii of a given circle, with handles to move and resize it."""
    if slope.circle is None:
        return []
    arc = slip.arc.outline().points
    return [
        frame.Line(points=(arc[0], slip.centre, arc[-1]), style="thin"),
        Handle(at=slip.centre, x=Drag(field="circle.x_m"), y=Drag(field="circle.y_m")),
        Handle(at=arc[len(arc) // 2], y=Drag(field="circle.radius_m", per_metre=-1)),
    ]


def works_handles(slope: Slope) -> Iterator[Handle]:
    left, right = slope.surface_m[0][0], slope.surface_m[-1][0]
    for field, bench in (("head_cut", slope.head_cut), ("toe_load", slope.toe_load)):
        if bench:
            level = Drag(field=f"{field}.level_m")
            for end, x in (("from_x_m", bench.from_x_m), ("to_x_m", bench.to_x_m)):
                at = min(max(x, left), right), bench.level_m
                yield Handle(at=at, x=Drag(field=f"{field}.{end}"), y=level)
