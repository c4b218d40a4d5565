"""Seeded walls such as a road office would try. Each comes as inputs, and for a second opinion."""

from math import cos, hypot, pi, radians, tan

import numpy as np

from tests.design.methods.second_opinion import Wall


def site_for(rng, height, *, firm=False):
    slope, behind = rng.choice([0, 0, rng.uniform(15, 32)]), rng.choice([0, rng.uniform(8, 20)])
    return {
        "backfill_slope_deg": behind,
        "embankment_height_m": rng.uniform(1, 5) if behind else 0,
        "surcharge_kpa": 0 if firm else rng.choice([0, 12, 20]),
        "water_height_m": height * rng.uniform(0.02, 0.12 if firm else 0.35),
        "seismic_kh": rng.uniform(0.05, 0.12 if firm else 0.18),
        "hillside": {
            "unit_weight_kn_m3": rng.uniform(18, 21),
            "cohesion_kpa": rng.uniform(30, 80) if firm else rng.uniform(5, 25),
            "friction_angle_deg": rng.uniform(30, 38),
            "cohesion_behind_kpa": rng.uniform(0, 8),
            "slope_deg": slope,
            "slope_height_m": rng.uniform(3, 12) if slope else 0,
            "berm_m": rng.choice([0, 1.5, 3]),
        },
    }


def soils(rng, least_friction_deg=30):
    return {
        "unit_weight_kn_m3": rng.uniform(18, 20),
        "friction_angle_deg": rng.uniform(least_friction_deg, least_friction_deg + 7),
        "base_friction_coefficient": rng.choice([0.6, 0.7]),
        "allowable_bearing_kpa": rng.choice([200, 300, 600]),
    }


def rigid(data, *shape, **more):
    soil = data["unit_weight_kn_m3"], data["friction_angle_deg"]
    base = data["base_friction_coefficient"], data["allowable_bearing_kpa"]
    return data, Wall(data, *shape, soil, *base, **more)


def gravity(rng):
    height, crest = rng.randint(4, 10) / 2, rng.uniform(0.5, 1.2)
    front, back = rng.uniform(0.1, 0.5), rng.uniform(0, 0.4)
    data = {"height_m": height, "crest_width_m": crest, "front_batter": front, "back_batter": back}
    return rigid(
        data | soils(rng) | site_for(rng, height),
        height,
        lambda y: front * y,
        lambda y: crest + front * height + back * (height - y),
        23,
        loads_slope=False,
    )


def gabion(rng):
    height, top, flush_back = rng.randint(2, 6), rng.choice([1, 1.5, 2, 2]), rng.random() < 0.5
    widths = np.array([top + 0.5 * i for i in range(height)][::-1])
    offsets = (widths[0] - widths) * flush_back
    courses = [
        {"width_m": float(width), "height_m": 1, "front_offset_m": float(offset)}
        for width, offset in zip(widths, offsets, strict=True)
    ]
    data = {"courses": courses, "gabion_unit_weight_kn_m3": 17, "wall_friction_deg": 20}

    def course(y):
        return np.minimum(np.asarray(y).astype(int), height - 1)

    return rigid(
        data | soils(rng, 32) | site_for(rng, height),
        height,
        lambda y: offsets[course(y)],
        lambda y: (offsets + widths)[course(y)],
        17,
        wall_friction=20,
        joints=[(level, 0.7) for level in range(1, height)],
    )


def masonry(rng):
    height, batter, backing = rng.choice([(1.5, 0.3, 0.05), (2, 0.3, 0.1), (3.5, 0.4, 0.15)])
    width = (0.35 + backing) * hypot(1, batter)
    data = {"height_m": height} | soils(rng, 36) | site_for(rng, height, firm=True)
    return rigid(data, height, lambda y: batter * y, lambda y: width + batter * y, 22.5, leans=True)


def leaning(rng):
    height = rng.randint(7, 10) / 2
    base = 0.9 + 0.45 + 0.2 * (height - 1) - 0.4
    data = {"height_m": height, "ground": "soft-rock"}
    return rigid(
        data | soils(rng, 32) | site_for(rng, height, firm=True),
        height,
        lambda y: np.where(y < 1, 0, 0.9 + 0.6 * (y - 1)),
        lambda y: base + 0.4 * y,
        23,
        embedment=1.0,
        leans=True,
    )


def _block(rng):
    count, grip = rng.randint(6, 14), rng.uniform(22, 30)
    height, strength = count * 0.5, rng.uniform(25, 50)
    site, phi = site_for(rng, height), rng.uniform(32, 38)
    length = height * rng.uniform(0.8, 1.5)
    wall = Wall(
        site,
        height,
        lambda y: 0 * y,
        lambda y: length + 0 * y,
        19,
        (18, 31),
        tan(radians(30)),
        wall_friction=0,
        joints=[(0.5 * i, tan(radians(grip))) for i in range(count)],
        is_soil=True,
        layers=(0.5, strength, phi, grip),
    )
    shared = {
        "allowable_tension_kn_m": strength,
        "friction_angle_deg": phi,
        "backfill_unit_weight_kn_m3": 18,
        "backfill_friction_angle_deg": 31,
    }
    return site | {"unit_weight_kn_m3": 19, "interface_friction_deg": grip}, shared, length, wall


def geotextile(rng):
    data, shared, length, wall = _block(rng)
    return data | shared | {
        "layers": [{"count": len(wall.joints), "spacing_m": 0.5, "length_m": length}],
        "base_friction_deg": 30,
        "foundation_cohesion_kpa": 30,
        "foundation_unit_weight_kn_m3": 19,
        "bearing_factor_nc": 46,
        "bearing_factor_ngamma": 48,
    }, wall


def reinforced_earth(rng):
    data, shared, length, wall = _block(rng)
    wall.allowable = 250
    block = {"height_m": wall.height, "length_m": length, "spacing_m": 0.5}
    base = {"base_friction_coefficient": wall.friction, "allowable_bearing_kpa": 250}
    layer = {"depth_m": 2, "embedded_length_m": 2, "coverage_ratio": 1, "tension_kn_m": 10}
    fill = {"reinforcement": "geogrid", "fines_percent": 15, "max_grain_size_mm": 50}
    return data | layer | fill | {"wall": shared | block | base}, wall


def nailed(rng):
    height, lean, spacing = rng.randint(4, 10), rng.uniform(5, 25), rng.choice([1, 1.5])
    length, bond = height * rng.uniform(0.7, 1.4), rng.uniform(60, 140)
    cohesion, phi, site = rng.uniform(3, 15), rng.uniform(28, 35), site_for(rng, height)
    data = site | {
        "height_m": height,
        "face_batter_deg": lean,
        "unit_weight_kn_m3": 19,
        "friction_angle_deg": phi,
        "cohesion_kpa": cohesion,
        "nail_length_m": length,
        "nail_inclination_deg": 15,
        "vertical_spacing_m": spacing,
        "horizontal_spacing_m": spacing,
        "bar_diameter_mm": 25,
        "bar_yield_mpa": 400,
        "hole_diameter_mm": 100,
        "bond_strength_kpa": bond,
    }
    heads = np.arange(height - spacing / 2, 1e-6, -spacing)
    bar = 400 * pi * 25**2 / 4000
    ground = site["hillside"]
    return data, Wall(
        data,
        height,
        lambda y: tan(radians(lean)) * y,
        lambda y: tan(radians(lean)) * y + length * cos(radians(15)),
        19,
        (19, phi),
        tan(radians(min(phi, ground["friction_angle_deg"]))),
        adhesion=min(cohesion, ground["cohesion_kpa"]),
        embedment=0.0,
        is_soil=True,
        nails=(cohesion, heads, 15, length, pi * 0.1 * bond / spacing, bar / spacing),
    )


KINDS = {
    "gravity-wall": gravity,
    "gabion-wall": gabion,
    "masonry-wall": masonry,
    "leaning-wall": leaning,
    "geotextile-wall": geotextile,
    "reinforced-earth": reinforced_earth,
    "soil-nail-wall": nailed,
}
