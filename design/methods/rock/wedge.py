"""A wedge between two joints, the face and the top, and the forces on it as vectors."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.methods.frame import refuse
from design.methods.rock.bolting import NO_SLIDING
from design.methods.rock.planes import PARALLEL, Plane, Ray
from design.methods.slope.section import Floats

SLENDEREST = 100  # A corner that is more heights than this from the toe closes no wedge.


class Side(NamedTuple):
    area_m2: float
    inwards: Floats  # Its unit normal, towards the wedge.
    corner: Floats  # Where it meets the face and the top.


@dataclass(frozen=True, eq=False)
class Wedge:
    """The toe is at the origin, and `apex` is the upper end of the line of intersection."""

    line: Ray
    apex: Floats
    sides: tuple[Side, Side]

    @classmethod
    def between(cls, a: Plane, b: Plane, face: Plane, top: Plane, height_m: float) -> "Wedge":
        line = a.meets(b)
        if line is None or line.plunge < 1:
            raise refuse("joint_b", "The joints are parallel or meet on a level line: no wedge.")
        if not top.dip_towards(line.trend) < line.plunge < face.dip_towards(line.trend):
            raise refuse(
                "joint_b",
                "The joints meet on a line that plunges {plunge}° towards {trend}°. It does not "
                "daylight in both the face and the top, so no wedge can slide.",
                plunge=round(line.plunge, 1),
                trend=round(line.trend, 1),
            )
        apex = line.vector * height_m / line.vector[2]
        on_a, on_b = (_corner(joint, face, top, apex, height_m) for joint in (a, b))
        first, second = (
            Side(_area(own, apex), joint.normal * np.sign(joint.normal @ other), own)
            for joint, own, other in ((a, on_a, on_b), (b, on_b, on_a))
        )
        return cls(line, apex, (first, second))

    @property
    def face_m2(self) -> float:
        return _area(self.sides[0].corner, self.sides[1].corner)

    @property
    def volume_m3(self) -> float:
        return abs(float(np.cross(self.sides[0].corner, self.sides[1].corner) @ self.apex)) / 6

    def normal_forces(self, load: Floats) -> Floats:
        """The joints' reactions to a load, if the wedge stays on both."""
        normals = np.array([side.inwards for side in self.sides])
        forces: Floats = np.linalg.solve(normals @ normals.T, -normals @ load)
        return forces

    def factor(self, load: Floats, cohesions_kpa: Floats, frictions: Floats) -> float:
        """The factor of safety on whichever joints the load keeps closed."""
        closed = self.normal_forces(load)
        if closed.min() < 0:
            closed = np.array([-side.inwards @ load for side in self.sides]) * (closed > 0)
        closed = np.maximum(closed, 0)
        if not closed.any():
            return 0.0
        shear = load + closed @ np.array([side.inwards for side in self.sides])
        areas = np.array([side.area_m2 for side in self.sides])
        held = float((cohesions_kpa * areas + closed * frictions)[closed > 0].sum())
        driving = float(shear @ self.line.vector if closed.all() else np.linalg.norm(shear))
        return held / driving if held < NO_SLIDING * driving else NO_SLIDING

    def deepest_m(self, heading: Floats) -> float:
        """The longest way from the face to a joint, in one direction."""
        weights = np.array([(i, j) for i in range(41) for j in range(41 - i)]) / 40
        heads = weights @ np.array([side.corner for side in self.sides])
        ways = [
            heads @ side.inwards / -rate
            for side in self.sides
            if (rate := side.inwards @ heading) < -PARALLEL
        ]
        return float(np.min(ways, axis=0).max())


def _area(one: Floats, other: Floats) -> float:
    return float(np.linalg.norm(np.cross(one, other))) / 2


def _corner(joint: Plane, face: Plane, top: Plane, apex: Floats, height_m: float) -> Floats:
    trace, level = np.cross(joint.normal, face.normal), top.normal @ apex
    if abs(top.normal @ trace) * SLENDEREST * height_m <= abs(level) * np.linalg.norm(trace):
        raise refuse("joint_b", "A joint runs along the face. Check it as a block on one plane.")
    corner: Floats = trace * level / (top.normal @ trace)
    return corner
