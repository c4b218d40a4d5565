"""The section with its paths and its protection, and charts of bounce and energy along it."""

from collections.abc import Iterator
from math import dist

import numpy as np

from design.methods.frame import (
    Axis,
    Chart,
    Drag,
    Figure,
    Handle,
    Label,
    Line,
    Point,
    Polygon,
    Section,
    Series,
    Shape,
    Text,
    rectangle,
    say,
)
from design.methods.rock.falling import GRAVITY, Moment
from design.methods.rock.protecting import Barrier, Study, percentile

NAMES = {"ditch": "Ditch", "wall": "Catch wall", "fence": "Fence", "net": "Net"}


def _path(trace: list[Moment], held_at_m: float, towards: int, finest_m: float) -> list[Point]:
    points: list[Point] = []
    for x, y, vx, vy, flight, _lands in trace:
        for t in np.linspace(0, flight, min(10, 1 + int(flight / 0.15)), endpoint=False).tolist():
            point = round(x + vx * t, 2), round(y + (vy - GRAVITY / 2 * t) * t, 2)
            if not points or dist(point, points[-1]) > finest_m or x == held_at_m:
                points.append(point)
            if (x - held_at_m) * towards >= 0:
                return points
    return points


def _ground(study: Study, foot: float) -> Iterator[Shape]:
    ground, road = study.falls.ground, study.fall.road_m
    line = tuple(zip(ground.x.round(3).tolist(), ground.y.round(3).tolist(), strict=True))
    yield Polygon(points=(*line, (line[-1][0], foot), (line[0][0], foot)), material="rock")
    yield Line(points=line, style="ground")
    if road:
        yield Line(points=tuple((x, float(ground.level(x))) for x in road), style="steel")
        middle = sum(road) / 2
        yield Label(at=(middle, float(ground.level(middle))), text="Road", leader=(0, -1.2))


def _barrier(study: Study, barrier: Barrier) -> Iterator[Shape]:
    x, y = barrier.at_m, float(study.falls.ground.level(barrier.at_m))
    top = x, y + barrier.height_m
    if barrier.kind == "wall":
        width = study.fall.towards * 0.4 * barrier.height_m
        yield Polygon(points=rectangle(x, y, width, barrier.height_m), material="gabion")
    else:
        yield Line(points=((x, y), top), style="steel")
    text = say(
        "{name}, {height} m", name=Text(template=NAMES[barrier.kind]), height=barrier.height_m
    )
    yield Label(at=top, text=text, leader=(study.fall.towards * 1.5, 1.5))


def _net(study: Study, foot_m: float) -> Iterator[Shape]:
    ground, fall = study.natural, study.fall
    left, right = sorted([foot_m, (min if fall.towards > 0 else max)(fall.starts_m)])
    offsets = [left, *(x for x in ground.x.tolist() if left < x < right), right]
    points = tuple((x + fall.towards * 0.3, float(ground.level(x)) + 0.3) for x in offsets)
    yield Line(points=points, style="geotextile")


def _handles(study: Study, size: float) -> Iterator[Shape]:
    """One for each protection, in a fixed order. One that is not placed waits in the sky."""
    fall, ground = study.fall, study.falls.ground
    heights = {each.kind: each.height_m for each in study.barriers}
    corner = float(ground.x[-1 if fall.towards > 0 else 0]) - fall.towards * 0.04 * size
    for i, (kind, name) in enumerate(NAMES.items()):
        field = "net_foot_m" if kind == "net" else f"{kind}_at_m"
        if (x := getattr(fall, field)) is None:
            at = round(corner, 1), float(ground.y.max()) - 0.1 * size * i
            yield Handle(at=at, x=Drag(field=field, start=at[0]), text=name)
        elif kind in heights:
            up = Drag(field=f"{kind}_height_m", start=heights[kind])
            yield Handle(at=(x, float(ground.level(x)) + heights[kind]), x=Drag(field=field), y=up)
        else:
            down = Drag(field="ditch_depth_m", per_metre=-1) if kind == "ditch" else None
            yield Handle(at=(x, float(ground.level(x))), x=Drag(field=field), y=down)


def _shares(study: Study, size: float) -> Iterator[Shape]:
    fall, ground = study.fall, study.falls.ground
    if fall.edge_m is not None:
        shares = {"share": round(100 * study.reaching / fall.rocks, 1)}
        text = say("{share}% reach the road", **shares)
        if study.reaching < (before := study.reaching_unprotected):
            stopped = round(100 * (1 - study.reaching / before), 1)
            shares["stopped"] = stopped
            text = say("{stopped}% are stopped, and {share}% of all reach the road", **shares)
        middle = float(ground.x[0] + ground.x[-1]) / 2
        yield Label(at=(middle, float(ground.y.min()) - 0.15 * size), text=text)


def _charts(study: Study) -> Iterator[Chart]:
    seen = [(x, *study.at(x)) for x in study.falls.ground.x.tolist()]
    for title, label, columns in (
        ("Bounce along the section", "Height above the ground (m)", [h for _x, h, _v in seen]),
        ("Energy along the section", "Energy (kJ)", [study.energies_kj(v) for _x, _h, v in seen]),
    ):
        series = []
        for share, style in ((95, "line"), (50, "dashed")):
            found = (
                (at[0], percentile(each, share)) for at, each in zip(seen, columns, strict=True)
            )
            points = tuple((round(x, 3), round(y, 2)) for x, y in found if y is not None)
            name = say("{share}% of the rocks are below", share=share)
            series.append(Series.model_validate({"label": name, "points": points, "style": style}))
        if len(series[0].points) > 1:
            axes = {"x": Axis(label="Offset (m)"), "y": Axis(label=label, low=0)}
            yield Chart(title=title, series=tuple(series), x=axes["x"], y=axes["y"])


def draw(_fall: object, study: Study) -> list[Figure]:
    fall, ground = study.fall, study.falls.ground
    size = float(max(np.ptp(ground.x) * 0.6, np.ptp(ground.y)))
    shapes = list(_ground(study, float(ground.y.min()) - 0.1 * size))
    for i, trace in enumerate(study.falls.traces):
        end = float(study.falls.ends_m[i])
        whole = [*trace, Moment(end, float(ground.level(end)), 0, 0, 0, False)]
        whole = trace if end in (ground.x[0], ground.x[-1]) else whole
        if len(points := _path(whole, study.held_at_m[i], fall.towards, size / 150)) > 1:
            shapes.append(Line(points=tuple(points), style="path"))
    if fall.net_foot_m is not None:
        shapes += _net(study, fall.net_foot_m)
    for barrier in study.barriers:
        shapes += _barrier(study, barrier)
    shapes += _handles(study, size)
    shapes += _shares(study, size)
    title = say("Paths of {count} of the rocks", count=len(study.falls.traces))
    return [Section(title=title, shapes=tuple(shapes)), *_charts(study)]
