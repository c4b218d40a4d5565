"""Soil nails in the method of slices."""

from dataclasses import replace

import numpy as np

from design.methods.parts.maths import cos, sin, tan
from design.methods.slope.section import Floats
from design.methods.slope.slices import Slices
from design.methods.walls.model import Nails

AT_TOE_M = 0.05  # A slip that comes out no higher passes under the facing.


def with_nails(slices: Slices, nails: Nails, water_m: float, fs: float) -> Slices:
    """The slices with each nail's pull T as strength on the base that it crosses.

    That strength is T cos(α + θ) + T sin(α + θ) tan φ / F, so one factor divides the nails and
    the soil alike. A slip that comes out through the facing has nothing to drive it.
    """
    edges, dip = slices.edges, nails.nail_inclination_deg
    # A nail keeps one value of y + x tan θ, and the slip crosses it where it reaches that value.
    along = slices.levels + edges * tan(dip)
    heads = np.array(nails.heads)
    wanted = heads[:, 1:] + heads[:, :1] * tan(dip)
    slip = np.arange(edges.shape[1])
    passed = np.stack([(along < value).sum(axis=0) for value in wanted[:, 0]])
    cut = np.clip(passed - 1, 0, len(edges) - 2)
    start, end = along[cut, slip], along[cut + 1, slip]
    share = np.clip((wanted - start) / np.maximum(end - start, 1e-12), 0, 1)
    x = edges[cut, slip] + share * slices.width[cut, slip]
    under_toe = slices.levels[0] <= AT_TOE_M
    crossed = under_toe & (passed > 0) & (passed < len(edges)) & (x >= heads[:, :1])
    pull = nails.nail_forces_kn_m((x - heads[:, :1]) / cos(dip), water_m) * crossed

    sine, cosine = slices.sin[cut, slip], slices.cos[cut, slip]
    gain = cosine * cos(dip) - sine * sin(dip)
    gain += (sine * cos(dip) + cosine * sin(dip)) * slices.tan_friction[cut, slip] / fs
    added: Floats = np.zeros_like(slices.width)
    np.add.at(added, (cut, slip), pull * np.maximum(gain, 0))
    return replace(
        slices,
        cohesion=slices.cohesion + added / np.maximum(slices.length, 1e-12),
        driving=np.where(under_toe & (edges[-1] > heads[0, 0]), slices.driving, np.nan),
    )
