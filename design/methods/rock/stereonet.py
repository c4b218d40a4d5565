"""An equal-angle net of the lower hemisphere, of unit radius, with north up."""

from collections.abc import Sequence

from design.methods.frame import Label, Line, Point, Polygon, Section, Shape, arc, say
from design.methods.parts.maths import cos, sin, tan
from design.methods.rock.planes import Plane, Ray


def _point(ray: Ray) -> Point:
    radius = tan((90 - ray.plunge) / 2)
    return round(radius * sin(ray.trend), 4), round(radius * cos(ray.trend), 4)


def _great_circle(plane: Plane) -> tuple[Point, ...]:
    trends = (plane.direction + turn for turn in range(-90, 91, 3))
    return tuple(_point(Ray(max(0, plane.dip_towards(trend)), trend)) for trend in trends)


def _sliding_zone(face: Plane, friction_deg: float) -> tuple[Point, ...]:
    """The directions that plunge more steeply than friction, and less than the face."""
    trends = [face.direction + turn for turn in range(-90, 91)]
    trends = [trend for trend in trends if face.dip_towards(trend) > friction_deg]
    inner = [_point(Ray(face.dip_towards(trend), trend)) for trend in trends]
    return (*inner, *(_point(Ray(friction_deg, trend)) for trend in reversed(trends)))


def stereonet(
    face: Plane, friction_deg: float, joints: Sequence[tuple[str, Plane]], wedges: Sequence[Ray]
) -> Section:
    """Draw the face, each joint with its pole, and the lines on which wedges can slide."""
    shapes: list[Shape] = []
    if zone := _sliding_zone(face, friction_deg):
        shapes.append(Polygon(points=zone, material="pressure"))
    shapes += [
        Line(points=arc((0, 0), 1, segments=90)),
        Line(points=arc((0, 0), tan((90 - friction_deg) / 2), segments=90), style="hidden"),
        Line(points=((0, -1), (0, 1.04)), style="faint"),
        Line(points=((-1, 0), (1, 0)), style="faint"),
        Label(at=(0, 1.1), text="North"),
        Line(points=_great_circle(face), style="ground"),
        Label(at=_great_circle(face)[0], text="Face", leader=_outwards(face.direction - 90)),
    ]
    for name, plane in joints:
        text = say("{name}", name=name)
        shapes += [
            Line(points=_great_circle(plane), style="geotextile"),
            Label(at=_great_circle(plane)[-1], text=text, leader=_outwards(plane.direction + 90)),
            Polygon(points=arc(_point(plane.pole), 0.02, segments=10), material="steel"),
            Label(at=_point(plane.pole), text=text, leader=(0.8, 0.8)),
        ]
    shapes += [
        Polygon(points=arc(_point(ray), 0.03, segments=4), material="void") for ray in wedges
    ]
    shapes += [Line(points=arc(_point(ray), 0.03, segments=4)) for ray in wedges]
    title = "Stereonet, lower hemisphere: dots are poles, and what plunges in the red can slide"
    return Section(title=title, shapes=tuple(shapes))


def _outwards(bearing: float) -> Point:
    return round(1.2 * sin(bearing), 2), round(1.2 * cos(bearing), 2)
