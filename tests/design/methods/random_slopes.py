"""Seeded random slopes, and a brute-force search to hold the real one against."""

from random import Random
from typing import Any

import numpy as np

from design.methods.slope.arcs import Arcs
from design.methods.slope.equilibrium import FACTOR_OF_SAFETY, Measure, measure_arcs
from design.methods.slope.section import Line, Load, Section, Soil

MIN_DEPTH_M = 0.5


def random_slope(seed: int) -> Section:
    """One to three faces of 20° to 85°; some with a weak seam, water, a load or an earthquake."""
    rng = np.random.default_rng(seed)
    points = [(0.0, 0.0), (rng.uniform(10, 30), 0.0)]
    for _ in range(rng.integers(1, 4)):
        x, y = points[-1]
        rise = rng.uniform(3, 15)
        x += rise / np.tan(np.radians(rng.uniform(20, 85)))
        points += [(x, y + rise), (x + rng.uniform(2, 8), y + rise + rng.uniform(0, 1))]
    crest_x = points[-2][0]
    points[-1] = (points[-1][0] + rng.uniform(10, 30), points[-1][1] + rng.uniform(0, 5))
    width, height = points[-1]
    mirrored = seed % 2 == 1

    def line(points: list[tuple[float, float]]) -> Line:
        return Line.through([(width - x, y) for x, y in points[::-1]] if mirrored else points)

    def soil(top: Line | None, cohesion: tuple[int, int], friction: tuple[int, int]) -> Soil:
        return Soil(rng.uniform(16, 22), rng.uniform(*cohesion), rng.uniform(*friction), top)

    ground = line(points)
    soils = [soil(None, (2, 40), (15, 40))]
    level = rng.uniform(-0.2, 0.6) * height
    boundary = line([(0, level - rng.uniform(-2, 8)), (width, level + rng.uniform(-2, 8))])
    layering = rng.choice(["uniform", "two soils", "weak seam"], p=[0.25, 0.25, 0.5])
    if layering == "two soils":
        soils.append(soil(boundary, (0, 60), (10, 42)))
    if layering == "weak seam":
        soils.append(soil(boundary, (0, 8), (8, 18)))
        soils.append(soil(boundary.lowered(rng.uniform(0.3, 2)), (20, 80), (28, 42)))
    water = None
    if rng.random() < 0.5:
        water = ground.lower_of(line([(0, -rng.uniform(0, 3)), (width, rng.random() * height)]))
    loads: tuple[Load, ...] = ()
    if rng.random() < 0.3:
        start = crest_x + rng.uniform(0.5, 3)
        ends = line([(start, 0), (start + rng.uniform(3, 8), 0)]).x
        loads = (Load(ends[0], ends[1], rng.uniform(10, 50)),)
    kh = rng.uniform(0.05, 0.2) if rng.random() < 0.3 else 0.0
    return Section(ground, tuple(soils), -rng.uniform(2, 15), water, loads, kh)


def as_inputs(section: Section) -> dict[str, Any]:
    """The section as `slope-stability` takes it."""
    return {
        "surface_m": section.ground.points,
        "base_elevation_m": section.base_m,
        "layers": [
            {
                "unit_weight_kn_m3": soil.unit_weight_kn_m3,
                "cohesion_kpa": soil.cohesion_kpa,
                "friction_angle_deg": soil.friction_angle_deg,
                "top_m": soil.top and soil.top.points,
            }
            for soil in section.soils
        ],
        "water_table_m": section.water and section.water.points,
        "surcharges": [vars(load) for load in section.loads],
        "kh": section.kh,
    }


def random_design(seed: int) -> dict[str, Any]:
    """A random slope with any analysis, and some of: works, a back-analysis, a given circle."""
    section, rng = random_slope(seed), Random(seed)
    width, height = float(section.ground.x[-1]), float(section.ground.y.max())

    def bench() -> dict[str, float]:
        start = rng.uniform(0, width)
        end = start + rng.uniform(1, 20)
        return {"from_x_m": start, "to_x_m": end, "level_m": rng.uniform(0, height)}

    fill = {"unit_weight_kn_m3": 20, "cohesion_kpa": 0, "friction_angle_deg": 38}
    centre = {"x_m": rng.uniform(0.3, 0.6) * width, "y_m": 1.2 * height}
    extras = {
        "head_cut": bench(),
        "toe_load": bench() | fill,
        "drains": section.water and {"drawdown_m": rng.uniform(0.5, 5), "outlet_level_m": 0},
        "back_analysis": {"strength": rng.choice(["cohesion_kpa", "friction_angle_deg"])},
        "circle": centre | {"radius_m": 1.1 * height},
    }
    chosen = {key: extra for key, extra in extras.items() if rng.random() < 0.3}
    return as_inputs(section) | chosen | {"analysis": rng.choice(list(FACTOR_OF_SAFETY))}


def brute_force_minimum(
    section: Section, measure: Measure, *, ends: int, angles: int
) -> tuple[float, int]:
    """The least value over a plain grid of ends and angles, and the number of arcs tried.

    It shares only the slices and their equilibrium with the real search: it places its own
    circles, and tests each for admissibility directly.
    """
    ground = section.ground
    along = np.append(0, np.hypot(np.diff(ground.x), np.diff(ground.y)).cumsum())
    x = np.union1d(np.interp(np.linspace(0, along[-1], ends), along, ground.x), ground.x)
    left, right = (x[i] for i in np.triu_indices(len(x), 1))
    left, right = left[right - left > 0.01], right[right - left > 0.01]
    left_y, right_y = ground.at(left), ground.at(right)
    tilt = np.arctan2(right_y - left_y, right - left)
    probes = np.vstack(
        [np.clip(ground.x[:, None], left, right), np.linspace(left, right, 12)[1:-1]]
    )
    ground_y = ground.at(probes)
    least, tried = np.inf, 0
    for share in np.linspace(0, 1, angles + 1)[1:]:
        half_angle = share * (np.pi / 2 - np.abs(tilt))
        radius = np.hypot(right - left, right_y - left_y) / 2 / np.sin(half_angle)
        centre_x = left - radius * np.sin(tilt - half_angle)
        centre_y = left_y + radius * np.cos(tilt - half_angle)
        arcs = Arcs(left, right, centre_x, centre_y, radius)
        depth = ground_y - arcs.level_at(probes)
        lowest = arcs.level_at(np.clip(centre_x, left, right))
        underground = depth.min(axis=0) > -1e-6
        arcs = arcs[underground & (depth.max(axis=0) >= MIN_DEPTH_M) & (lowest >= section.base_m)]
        values = measure_arcs(section, arcs, measure, 50)
        least = np.min(values[np.isfinite(values)], initial=least)
        tried += len(arcs)
    return float(least), tried
