"""Factors of safety by the methods of slices. A circle with no converged answer gets NaN.

Symbols: slice width b, base length l and angle α, vertical and horizontal loads V and H, pore
pressure u, t = tan φ, and the driving term D of `Slices`.
"""

from collections.abc import Callable
from typing import Literal

import numpy as np

from design.methods.slope.arcs import Arcs
from design.methods.slope.section import Floats, Section
from design.methods.slope.slices import Slices, column_sums, cut_slices

Analysis = Literal["ordinary", "bishop", "spencer"]
Measure = Callable[[Slices], Floats]

TOLERANCE = 1e-6
"""What may be left out of balance, as a share of the driving term."""

SLICES_PER_BATCH = 15_000
"""Keeps the working arrays in the processor's cache, and lets other threads run in between."""

_MAX_PASSES = 40
_NO_STRENGTH = 1e-6
_STEEPEST_THRUST = np.tan(np.radians(80))


def ordinary_terms(slices: Slices) -> Floats:
    """c l + max(0, V cos α − H sin α − u l) t of each slice, after Fredlund and Krahn (1977)."""
    friction = np.maximum(slices.effective_normal, 0) * slices.tan_friction
    return friction + slices.cohesion * slices.length


def ordinary(slices: Slices) -> Floats:
    """The ordinary (Swedish) method: F = R / D."""
    fs: Floats = ordinary_terms(slices).sum(axis=0) / slices.driving
    return fs


def _bishop_parts(slices: Slices) -> tuple[Floats, Floats]:
    """p and q such that a slice resists with F p / (F + q)."""
    effective, friction = slices.vertical, slices.tan_friction
    if isinstance(slices.pore_pressure, np.ndarray):
        effective = effective - slices.pore_pressure * slices.width
        friction = friction * (effective > 0)  # A slice that floats has no friction, and no pole.
    p = (slices.cohesion * slices.width + effective * friction) / slices.cos
    return p, friction * slices.sin / slices.cos


def bishop(slices: Slices) -> Floats:
    """Bishop's simplified method: F = Σ[(c b + (V − u b) t) / m] / D, m = cos α + t sin α / F.

    That is S(F) = Σ p / (F + q) = D. Above the last pole, where every m is positive, 1 / S rises
    and is nearly straight, so Newton's method on it needs three or four passes and there is one
    root at most. Where pore pressure leaves too little strength for any F, the answer is 0.
    """
    p, q = _bishop_parts(slices)
    floor = np.maximum(-q.min(axis=0), 0)
    fs: Floats = np.maximum(p.sum(axis=0) / slices.driving, 1.5 * floor + _NO_STRENGTH)
    for _ in range(_MAX_PASSES):
        inverse = 1 / (fs + q)
        share = p * inverse
        total = share.sum(axis=0)
        excess = total / slices.driving - 1
        exhausted = (fs <= _NO_STRENGTH) & (excess < 0)
        pending = (np.abs(excess) > TOLERANCE) & ~exhausted
        if not pending.any():
            break
        step = excess * total / np.maximum(column_sums(share, inverse), 1e-300)
        fs = np.where(pending, np.maximum(fs + step, floor + (fs - floor) / 10 + 1e-12), fs)
    return np.where(pending, np.nan, np.where(exhausted, 0.0, fs))


def bishop_terms(slices: Slices, fs: float) -> Floats:
    """What each slice adds to Bishop's R(F); NaN where its m is not positive at that F."""
    p, q = _bishop_parts(slices)
    divisor = fs + q
    return fs * p / np.where(divisor > 0, divisor, np.nan)


def resisting_terms(slices: Slices, analysis: Analysis, fs: float) -> Floats:
    """What each slice adds to R at a factor. Bishop's terms stand in for Spencer's."""
    return ordinary_terms(slices) if analysis == "ordinary" else bishop_terms(slices, fs)


def spencer_solution(slices: Slices) -> tuple[Floats, Floats]:
    """Spencer's method: F, and the inclination θ in radians of the forces between slices.

    With T = V sin α + H cos α and A = c l + (V cos α − H sin α − u l) t, a slice needs the net
    side force Q = (A / F − T) / [cos(α − θ) + t sin(α − θ) / F]. Newton's method, from Bishop's F,
    solves Σ Q = 0 and Σ[T + Q cos(α − θ)] = D, stepping back whenever a divisor reaches zero.
    """
    sin, cos, t = slices.sin, slices.cos, slices.tan_friction
    shear = slices.vertical * sin + slices.horizontal * cos
    strength = slices.cohesion * slices.length + slices.effective_normal * t
    unbalanced = slices.driving - shear.sum(axis=0)
    start = bishop(slices)
    answer = np.full((2, len(start)), np.nan)

    live = np.arange(len(start))
    allowed = TOLERANCE * slices.driving
    sin = sin * (slices.width > 0)
    here = np.stack([np.where(start > 0, start, np.nan), np.full_like(start, 0.3)])  # F, tan θ
    safe = here * [[1], [0]]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for _ in range(_MAX_PASSES):
            fs, slope = here
            along = cos + slope * sin
            divisor = fs * along + t * (sin - slope * cos)
            inverse = 1 / divisor
            thrust = (strength - fs * shear) * inverse  # Q cos θ
            force = thrust.sum(axis=0)
            moment = column_sums(thrust, along) - unbalanced
            sound = (divisor.min(axis=0) > 0) & (fs > 0) & (np.abs(slope) < _STEEPEST_THRUST)
            solved = sound & (np.abs(force) < allowed) & (np.abs(moment) < allowed)
            answer[:, live[solved]] = here[:, solved]
            pending = ~solved & np.isfinite(fs)
            if not pending.any():
                break

            by_fs = -(shear + thrust * along) * inverse
            by_slope = thrust * (t * cos - fs * sin) * inverse
            a, b = by_fs.sum(axis=0), by_slope.sum(axis=0)
            c = column_sums(by_fs, along)
            d = column_sums(by_slope, along) + column_sums(thrust, sin)
            step = np.stack([b * moment - d * force, c * force - a * moment]) / (a * d - b * c)
            step /= np.maximum(1, np.maximum(np.abs(step[0]) * 3 / fs, np.abs(step[1]) * 2))
            safe = np.where(sound, here, safe)
            here = np.where(solved, here, np.where(sound, here + step, (here + safe) / 2))
            if pending.mean() < 0.6:
                live = live[pending]
                sin, cos, t, shear, strength, unbalanced, allowed, here, safe = (
                    array[..., pending]
                    for array in (sin, cos, t, shear, strength, unbalanced, allowed, here, safe)
                )
    return answer[0], np.arctan(answer[1])


def spencer(slices: Slices) -> Floats:
    """Spencer's factor of safety."""
    return spencer_solution(slices)[0]


FACTOR_OF_SAFETY: dict[Analysis, Measure] = {
    "ordinary": ordinary,
    "bishop": bishop,
    "spencer": spencer,
}


def shortfall(slices: Slices, analysis: Analysis, target_fs: float) -> Floats:
    """P = target × D − R: the force along the arc that brings it to the target, if positive.

    Road slope guide, 5.4.3, for the ordinary method. Bishop's R is taken at the target factor, and
    stands in for Spencer's, which would depend on where and how the force is applied.
    """
    resistance: Floats = resisting_terms(slices, analysis, target_fs).sum(axis=0)
    return target_fs * slices.driving - resistance


def measure_arcs(section: Section, arcs: Arcs, measure: Measure, slices: int) -> Floats:
    """A measure, such as `bishop`, of any number of arcs."""
    size = max(SLICES_PER_BATCH // (slices + len(section.breaks)), 16)
    values = np.empty(len(arcs))
    for start in range(0, len(arcs), size):
        batch = slice(start, start + size)
        values[batch] = measure(cut_slices(section, arcs[batch], slices))
    return values
