"""Published slopes with slips that are not circles, quoted from xslope's verification pages."""

from math import sqrt

ACADS_GROUND = [[20, 27.75], [43, 27.75], [67.5, 40], [84, 40]]
FOOT_M, PSF_KPA, PCF_KN_M3 = 0.3048, 0.04788026, 0.15708746


def soil(weight, cohesion, friction, **more):
    return {
        "unit_weight_kn_m3": weight,
        "cohesion_kpa": cohesion,
        "friction_angle_deg": friction,
    } | more


def seam_between(top, bottom):
    return [
        soil(18.84, 28.5, 20),
        soil(18.84, 0, 10, top_m=top),
        soil(18.84, 28.5, 20, top_m=bottom),
    ]


ACADS_3 = {
    "surface_m": ACADS_GROUND,
    "base_elevation_m": 20,
    "layers": seam_between([[20, 27], [84, 27]], [[20, 26.5], [84, 26.5]]),
    "water_table_m": [[20, 26.5], [84, 26.5]],
}
ACADS_3B_SLIP = [[41.85, 27.75], [44, 26.5], [63.5, 27], [73.31, 40]]
ACADS_4 = {
    "surface_m": ACADS_GROUND,
    "base_elevation_m": 15,
    "layers": seam_between([[20, 18.88], [84, 36.8]], [[20, 18.28], [84, 36.2]]),
    "water_table_m": [
        *ACADS_GROUND[:2],
        *[[49, 29.8], [60, 34], [66, 35.8], [74, 37.6], [80, 38.4], [84, 38.4]],
    ],
    "surcharges": [
        {"from_x_m": 23, "to_x_m": 43, "pressure_kpa": 20},
        {"from_x_m": 70, "to_x_m": 80, "pressure_kpa": 20, "end_pressure_kpa": 40},
    ],
}
BAKER = {
    "surface_m": [[0, 40], [10, 40], [70, 10], [80, 10]],
    "base_elevation_m": 0,
    "layers": [soil(18, 10.8, 40, ru=0.5)],
    "search": "all",
}
LI_AND_LUMB = {
    "surface_m": [[0, 5], [5, 5], [15, 15], [20, 15]],
    "base_elevation_m": 0,
    "layers": [
        soil(18, 18, 30, ru=0.2, ru_sd=0.02)
        | {"cohesion_sd_kpa": 3.6, "friction_angle_sd_deg": 3, "unit_weight_sd_kn_m3": 0.9}
    ],
}


def fredlund_and_krahn(ru):
    """Their circle, cut off by rock under a seam 1 ft thick."""

    def metres(points):
        return [[x * FOOT_M, y * FOOT_M] for x, y in points]

    weight = 120 * PCF_KN_M3
    circle = [(x, max(90 - sqrt(80**2 - (x - 120) ** 2), 15)) for x in range(45, 162, 2)]
    return {
        "surface_m": metres([(0, 60), (60, 60), (140, 20), (180, 20)]),
        "base_elevation_m": 15 * FOOT_M,
        "layers": [
            soil(weight, 600 * PSF_KPA, 20, ru=ru),
            soil(weight, 0, 10, ru=ru, top_m=metres([(0, 16), (180, 16)])),
        ],
        "slip_m": metres(circle),
    }
