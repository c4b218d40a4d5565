"""A wall checked by other means than the product's, and with none of its code.

The wall is cut into thin strips, the thrust comes from a polygon of forces, and overall stability
from Bishop's method on random circles. The limits are those of the road guide's table 6.2.5.
"""

from dataclasses import dataclass
from math import atan, cos, exp, pi, radians, sin, tan

import numpy as np

WATER = 9.81
STRIP_M = 0.01


@dataclass
class Wall:
    """`front` and `back` give x at heights above the base. Angles are in degrees."""

    site: dict
    height: float
    front: object
    back: object
    weight: float
    soil: tuple  # Unit weight and friction angle of what pushes.
    friction: float
    allowable: float = np.inf
    wall_friction: float | None = None
    adhesion: float = 0.0
    embedment: float = 0.6
    joints: tuple = ()  # Height and friction of each that takes no tension.
    is_soil: bool = False
    leans: bool = False
    loads_slope: bool = True
    layers: tuple = ()  # Spacing, strength and friction angles of the fill and of a sheet.
    nails: tuple = ()

    @property
    def foot(self):
        return float((self.front if self.is_soil else self.back)(self.height))

    def behind(self, x):
        climb = np.maximum(x - self.foot, 0) * tan(radians(self.site["backfill_slope_deg"]))
        return self.height + np.minimum(climb, self.site["embankment_height_m"])

    def surcharge(self, x):
        top = self.behind(x) >= self.height + self.site["embankment_height_m"] - 1e-9
        return self.site["surcharge_kpa"] * ((x > self.foot) & (top | self.loads_slope))


def thrust(wall, heel, top, delta, *, loaded=False, kh=0.0, water=0.0):
    """The greatest force that holds any wedge from the heel, by two equations of equilibrium."""
    gamma, phi = wall.soil[0], radians(wall.soil[1])
    x = top[0] + np.geomspace(0.01, 400, 700)
    y = wall.behind(x)
    xs, ys = np.append(top[0], x) - heel[0], np.append(top[1], y) - heel[1]
    weight = gamma * np.cumsum(xs[1:] * ys[:-1] - xs[:-1] * ys[1:]) / 2
    if loaded:
        weight += np.cumsum(wall.surcharge(x - np.diff(xs) / 2) * np.diff(xs))
    weight -= WATER * water**2 / 2 * (xs[1:] / ys[1:] - xs[0] / ys[0])
    lean, dip = np.arctan2(ys[1:], xs[1:]) - phi, atan(-xs[0] / ys[0]) + delta
    force = weight * (np.sin(lean) + kh * np.cos(lean)) / np.cos(lean - dip)
    return max(force.max(), 0), dip


def loads(wall, level, water, kh):
    """Vertical and horizontal force, moment about the toe, and width, above a level."""
    y = np.arange(level + STRIP_M / 2, wall.height, STRIP_M)
    toe, heel = float(wall.front(y[0] - 0.499 * STRIP_M)), float(wall.back(y[0] - 0.499 * STRIP_M))
    strips = wall.weight * STRIP_M * (wall.back(y) - wall.front(y))
    forces = list(zip(strips, kh * strips, (wall.back(y) + wall.front(y)) / 2, y, strict=True))
    top = float(wall.back(wall.height)), wall.height
    batter = (heel - top[0]) / (wall.height - level)
    if wall.is_soil:
        x, step = np.linspace(wall.foot, top[0], 101, retstep=True)
        x = x[1:] - step / 2
        for at, rise in zip(x, wall.behind(x) - wall.height, strict=True):
            w = wall.soil[0] * rise * step
            forces.append((w, kh * w, at, wall.height + rise / 2))
        top = top[0], float(wall.behind(top[0]))
    height, head = top[1] - level, max(water - level, 0)
    given = wall.wall_friction
    delta = radians(wall.soil[1] * (1 / 2 if kh else 2 / 3) if given is None else given)
    ends = (top[0] + batter * height, level), top
    soil, dip = thrust(wall, *ends, delta)
    loaded, _ = thrust(wall, *ends, delta, loaded=True)
    whole, _ = thrust(wall, *ends, delta, loaded=True, kh=kh, water=head)
    last = head / 3 if head else height / 2
    for force, at in ((soil, height / 3), (loaded - soil, height / 2), (whole - loaded, last)):
        forces.append((force * sin(dip), force * cos(dip), heel - batter * at, level + at))
    push, width = WATER * head**2 / 2, heel - toe
    forces.append((push * batter, push, heel - batter * head / 3, level + head / 3))
    forces.append((-WATER * head * width / 2, 0, toe + 2 * width / 3, level))
    down, out, x, y = np.array(forces).T
    return down.sum(), out.sum(), (down * (x - toe) - out * (y - level)).sum(), width


def bearing_fs(wall, down, out, width, water):
    """Vesić's factors. A slope counts only where it starts at the toe."""
    ground = wall.site["hillside"]
    phi, gamma = radians(ground["friction_angle_deg"]), ground["unit_weight_kn_m3"]
    nq = exp(pi * tan(phi)) * tan(pi / 4 + phi / 2) ** 2
    near = not ground["berm_m"] and ground["slope_height_m"] > 0
    slope = (1 - tan(radians(ground["slope_deg"]))) ** 2 if near else 1
    upright = max(1 - out / down, 0)
    cover = (ground["cohesion_kpa"] * (nq - 1) / tan(phi)) + gamma * wall.embedment * nq * slope
    under = (gamma - WATER * bool(water)) * width * (nq + 1) * tan(phi) * slope
    return (cover * upright**2 + under * upright**3) * width / down


def overall_fs(wall, water, kh, rng):
    """The least of Bishop's factors on circles through two points of the ground and one below."""
    ground, count = wall.site["hillside"], 1200
    heel, size = float(wall.back(0)), wall.height + ground["slope_height_m"]
    grade = tan(radians(ground["slope_deg"]))

    def ahead(x):
        fall = np.maximum(-x - ground["berm_m"], 0) * grade
        return wall.embedment - np.minimum(fall, ground["slope_height_m"])

    ys = np.arange(STRIP_M / 2, wall.height, STRIP_M)

    def surface(x):
        face = np.interp(x, wall.front(ys) + 1e-6 * ys, ys, left=-np.inf)
        return np.where(x >= wall.front(wall.height), wall.behind(x), np.maximum(ahead(x), face))

    left = -3 * size * rng.random(count) ** 2 - 0.01
    right = wall.foot + (2 * size + 2 * heel) * rng.random(count)
    mid = heel + 0j - 1j * (0.02 + size * rng.random(count) ** 4)
    if wall.nails:
        left[::2] = -1e-6
        mid[::2] = (right * (0.5 + 0.3 * rng.random(count)) + 0.5j * surface(right))[::2]
    a, b = left + 1j * surface(left), right + 1j * surface(right)
    ratio = (b - a) / (mid - a)
    centre = a + (mid - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    radius = abs(centre - a)
    step = (right - left) / 40
    x = left + step * np.arange(0.5, 40)[:, None]
    sine = np.clip((x - centre.real) / radius, -0.999, 0.999)
    cosine = np.sqrt(1 - sine**2)
    base, top = centre.imag - radius * cosine, surface(x)
    valid = (centre.imag >= b.imag) & (base <= top).all(axis=0) & (abs(centre) < radius)
    if not wall.nails:
        valid &= right > max(heel, float(wall.back(wall.height)))

    natural = np.maximum(np.minimum(top, wall.embedment) - base, 0)
    weight = (ground["unit_weight_kn_m3"] * natural + wall.soil[0] * (top - base - natural)) * step
    stations = np.linspace(0, max(heel, float(wall.back(wall.height))), 200)
    inside = np.clip(stations[:, None], wall.front(ys), wall.back(ys)) - wall.front(ys)
    area = inside.sum(axis=1) * STRIP_M
    body = np.interp(x + step / 2, stations, area) - np.interp(x - step / 2, stations, area)
    weight += (wall.weight - wall.soil[0]) * body
    load = weight + wall.surcharge(x) * step
    deep = base < wall.embedment
    behind = wall.nails[0] if wall.nails else ground["cohesion_behind_kpa"]
    cohesion = np.where(deep, ground["cohesion_kpa"], behind)
    friction = np.tan(np.radians(np.where(deep, ground["friction_angle_deg"], wall.soil[1])))
    within = water * (1 if wall.is_soil else np.minimum(x / heel, 1))
    table = np.where(x < 0, ahead(x) - wall.embedment, within)
    effective = load - bool(water) * WATER * np.maximum(np.minimum(table, top) - base, 0) * step
    driving = (load * sine + kh * weight * (centre.imag - (top + base) / 2) / radius).sum(axis=0)
    pressing, holding = np.zeros_like(x), 0.0
    if wall.nails:
        _, heads, dip, length, per_metre, most = wall.nails
        along = complex(cos(radians(dip)), -sin(radians(dip)))
        for level in heads:
            start = (float(wall.front(level)) + 1j * level - centre) / along
            reach = np.sqrt(np.maximum(radius**2 - start.imag**2, 0)) - start.real
            pull = np.clip(per_metre * (length - reach), 0, most)
            cut = float(wall.front(level)) + reach * along.real
            pressing -= (abs(x - cut) <= step / 2) * pull * along.imag
            holding -= pull * start.imag / radius
    fs = np.full(count, 2.0)
    with np.errstate(all="ignore"):
        for _ in range(8):
            m = cosine + sine * friction / fs
            grip = (cohesion * step + (effective + pressing / fs) * friction) / m
            fs = (grip.sum(axis=0) + holding) / driving
    return fs[valid & (driving > 0) & (m.min(axis=0) > 0.2)].min()


def margins(wall, rng):
    """Each capacity over what is required of it, by load case and check. Under 1 fails."""
    site, found = wall.site, {}
    cases = {
        "dry": (0, 0),
        "wet": (site["water_height_m"], 0),
        "earthquake": (0, site["seismic_kh"]),
    }
    for case, (water, kh) in cases.items():
        factor, share, bearing = (1.2, 1 / 3, 2) if kh else (1.5, 1 / 6, 3)
        for i, (level, friction) in enumerate([(0, wall.friction), *wall.joints]):
            down, out, moment, width = loads(wall, level, water, kh)
            offset = width / 2 - moment / down
            offset = max(offset, 1e-9) if wall.leans or wall.is_soil else abs(offset)
            grip = friction * down + (0 if i else wall.adhesion * width)
            found[case, "sliding", i] = grip / out / factor
            found[case, "eccentricity", i] = share * width / offset
            if i or offset >= width / 2:
                continue
            if wall.is_soil:
                on_top = site["surcharge_kpa"] * width
                offset, down = offset * down / (down + on_top), down + on_top
            peak = down / width * (1 + 6 * offset / width)
            if wall.is_soil:
                peak = down / (width - 2 * offset)
            elif offset > width / 6:
                peak = 2 * down / (3 * (width / 2 - offset))
            found[case, "pressure", 0] = wall.allowable * 3 / bearing / peak
            found[case, "bearing", 0] = (
                bearing_fs(wall, down, out, width - 2 * offset, water) / bearing
            )
        found[case, "overall", 0] = overall_fs(wall, water, kh, rng) / factor
    if wall.layers:
        spacing, strength, phi, grip = wall.layers
        ka = tan(pi / 4 - radians(phi) / 2) ** 2
        for i, depth in enumerate(np.arange(spacing, wall.height + 1e-6, spacing)):
            tension = ka * (wall.weight * depth + site["surcharge_kpa"]) * spacing
            beyond = float(wall.back(0)) - (wall.height - depth) * ka**0.5
            held = 2 * wall.weight * depth * tan(radians(grip)) * beyond
            found["dry", "rupture", i] = strength / tension / 1.4
            found["dry", "pull-out", i] = held / tension / 1.5
    return found
