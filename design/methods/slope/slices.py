"""Cut the soil above each arc into vertical slices."""

from dataclasses import dataclass

import numpy as np

from design.methods.parts.maths import GRAVITY
from design.methods.slope.arcs import Arcs, crossings
from design.methods.slope.section import COINCIDENT_M, Floats, Section

WATER_KN_M3 = GRAVITY


@dataclass(frozen=True, eq=False)
class Slices:
    """One row for each slice, from left to right, and one column for each arc.

    Columns are padded to equal length with slices of no width, which carry no force. The base
    angle α is positive where the slice drives, whichever way the slope faces.
    """

    edges: Floats
    width: Floats
    sin: Floats
    cos: Floats
    vertical: Floats
    """V, the weight of soil and surcharge."""
    horizontal: Floats | float
    """H = kh × the weight of soil, in the direction of sliding."""
    pore_pressure: Floats | float
    cohesion: Floats | float
    tan_friction: Floats
    driving: Floats
    """D = Σ[V sin α + H (yc − yg) / r] of each arc; NaN where nothing drives it."""

    @property
    def length(self) -> Floats:
        return self.width / self.cos

    @property
    def effective_normal(self) -> Floats:
        """V cos α − H sin α − u l: the force on the base if the slices do not push each other."""
        return (
            self.vertical * self.cos - self.horizontal * self.sin - self.pore_pressure * self.length
        )


def column_sums(a: Floats, b: Floats) -> Floats:
    """Σ a b down each column, without an array for the products."""
    sums: Floats = np.einsum("ij,ij->j", a, b)
    return sums


def cut_slices(section: Section, arcs: Arcs, count: int) -> Slices:
    """`count` slices with near-equal bases, split again at bends, load ends and layer crossings.

    Each base is a chord of the arc, so it lies in one soil and the error falls as 1 / count².
    """
    edges = _edges(section, arcs, count)
    across = edges - arcs.centre_x
    down = np.sqrt(np.maximum(arcs.radius**2 - across * across, 1e-18))
    width = edges[1:] - edges[:-1]
    across, down = 0.5 * (across[1:] + across[:-1]), 0.5 * (down[1:] + down[:-1])
    inverse = 1 / np.sqrt(across * across + down * down)
    sin, cos = across * inverse, down * inverse
    x, base = across + arcs.centre_x, arcs.centre_y - down

    # Each soil adds the difference between its unit weight and that of the soil above it.
    first = section.soils[0]
    height = np.maximum(section.ground.at(x) - base, 0)
    overburden = first.unit_weight_kn_m3 * height
    moment = overburden * (down - height / 2) if section.kh else overburden
    layer: int | np.ndarray[tuple[int, ...], np.dtype[np.intp]] = 0
    if len(section.soils) > 1:
        chord_to_arc = (arcs.radius * inverse - 1) / cos / inverse
        under = np.minimum(chord_to_arc, width) - COINCIDENT_M
        for above, soil, top in zip(
            section.soils, section.soils[1:], section.tops[1:], strict=False
        ):
            height = top.at(x) - base
            layer = layer + (height + under > 0)
            height = np.maximum(height, 0)
            extra = (soil.unit_weight_kn_m3 - above.unit_weight_kn_m3) * height
            overburden = overburden + extra
            if section.kh:
                moment += extra * (down - height / 2)

    weight = vertical = overburden * width
    for load in section.loads:
        vertical = vertical + load.pressure_kpa * width * ((x > load.from_x_m) & (x < load.to_x_m))

    gravity = column_sums(vertical, sin)
    sin *= np.where(gravity < 0, -1.0, 1.0)
    driving = np.abs(gravity)
    if section.kh:
        driving += section.kh * column_sums(moment, width) / arcs.radius
    driving[driving <= 1e-6 * vertical.sum(axis=0) + 1e-9] = np.nan

    pore_pressure: Floats | float = 0.0
    if section.water is not None:
        pore_pressure = WATER_KN_M3 * np.maximum(section.water.at(x) - base, 0)
    if any(soil.ru is not None for soil in section.soils):
        ru = np.array([-1.0 if soil.ru is None else soil.ru for soil in section.soils])[layer]
        pore_pressure = np.where(ru < 0, pore_pressure, ru * overburden)

    tan_friction = np.tan(np.radians([soil.friction_angle_deg for soil in section.soils]))
    return Slices(
        edges=edges,
        width=width,
        sin=sin,
        cos=cos,
        vertical=vertical,
        horizontal=section.kh * weight if section.kh else 0.0,
        pore_pressure=pore_pressure,
        cohesion=np.array([soil.cohesion_kpa for soil in section.soils], dtype=float)[layer],
        tan_friction=tan_friction[layer] * (width > COINCIDENT_M),
        driving=driving,
    )


def _edges(section: Section, arcs: Arcs, count: int) -> Floats:
    # Equal steps in t = tan(α/2) are near-equal steps along the arc, and need no trigonometry.
    sines = np.clip((np.stack([arcs.left_x, arcs.right_x]) - arcs.centre_x) / arcs.radius, -1, 1)
    first, last = sines / (1 + np.sqrt(1 - sines * sines))
    t = first + (last - first) * (np.arange(count + 1) / count)[:, None]
    even = arcs.centre_x + 2 * arcs.radius * t / (1 + t * t)
    even[0], even[-1] = arcs.left_x, arcs.right_x

    extra = np.concatenate(
        [
            np.broadcast_to(section.breaks[:, None], (len(section.breaks), len(arcs))),
            *(
                crossings(top, arcs.centre_x, arcs.centre_y, arcs.radius)
                for top in section.tops[1:]
            ),
        ]
    )
    inside = (extra > arcs.left_x + COINCIDENT_M) & (extra < arcs.right_x - COINCIDENT_M)
    extra = np.where(inside, extra, arcs.right_x)[inside.any(axis=1)]
    edges: Floats = np.concatenate([even, extra])
    edges.sort(axis=0)
    return edges[: count + 1 + inside.sum(axis=0).max()]
