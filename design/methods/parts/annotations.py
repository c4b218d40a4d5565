"""Marks that recur on sections."""

from collections.abc import Iterable

from design.methods.frame import Arrow, Label, Line, Point, Shape, Text, say
from design.methods.parts.maths import cos, sin


def force(tip: Point, heading_deg: float, length_m: float, text: Text | str) -> Arrow:
    """An arrow that ends at `tip`, heading anticlockwise from the x axis."""
    tail = tip[0] - length_m * cos(heading_deg), tip[1] - length_m * sin(heading_deg)
    return Arrow(tail=tail, tip=tip, text=text)


def surcharge_arrows(start: Point, end: Point, size_m: float, load_kpa: float) -> list[Shape]:
    """A row of arrows on the ground between two points; nothing for no load."""
    if load_kpa == 0:
        return []
    (x0, y0), (x1, y1) = start, end
    tips = [(x0 + (x1 - x0) * i / 4, y0 + (y1 - y0) * i / 4) for i in range(5)]
    label = say("q = {load} kPa", load=load_kpa)
    return [
        *(force(tip, -90, size_m, "") for tip in tips),
        Line(points=((x0, y0 + size_m), (x1, y1 + size_m)), style="thin"),
        Label(at=((x0 + x1) / 2, max(y0, y1) + 1.6 * size_m), text=label),
    ]


def batter_label(at: Point, batter: float, side: int) -> Label:
    """A face's slope as the guide writes it, rise to run. `side` is -1 for left, 1 for right."""
    return Label(at=at, text=say("1 : {run}", run=batter), leader=(1.5 * side, 1))


def rotate(points: Iterable[Point], angle_deg: float) -> tuple[Point, ...]:
    """Points given along and square to a slope that rises to the right, in level axes."""
    c, s = cos(angle_deg), sin(angle_deg)
    return tuple((u * c - v * s, u * s + v * c) for u, v in points)
