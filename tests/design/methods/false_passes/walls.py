from tests.design.methods.false_passes import Entry

HILLSIDE = {
    "hillside": {
        "unit_weight_kn_m3": 19,
        "cohesion_kpa": 8,
        "friction_angle_deg": 32,
        "berm_m": 1,
        "slope_deg": 35,
        "slope_height_m": 15,
    },
    "earthworks": {"embedment_m": 0.6},
}
BALANCE = ("active_thrust_kn_m", "fs_sliding", "fs_overturning", "eccentricity_m")
TOPPLED = (*BALANCE, "eccentricity_limit_m")
BASE = (*TOPPLED, "max_bearing_kpa")


def in_case(case, *keys):
    return {key: lambda result, key=key: result.values["load_cases"][case][key] for key in keys}


def at_joint(index, key):
    return lambda result: result.values["load_cases"]["dry"]["joints"][index][key]


BISHOP = in_case("dry", "fs_overall_bishop")
TOE_CIRCLE = {"fs_toe_circle_bishop": BISHOP["fs_overall_bishop"]}

ENTRIES = {
    "gabion-high-no-earthquake": Entry({"seismic_kh": 0.15}, in_case("earthquake", *BASE)),
    "gabion-hillside": Entry(HILLSIDE, BISHOP),
    "gabion-joint-topples": Entry({}, {key: at_joint(1, key) for key in TOPPLED}),
    # The reference circle clears the heel by 0.3 m. One that grazes it is 1% lower.
    "geotextile-hillside": Entry(HILLSIDE, BISHOP, rel_tol=0.015),
    "geotextile-inclined-bearing": Entry(
        {},
        in_case("dry", "fs_bearing", "inclination_factor")
        | {"fs_sliding_on_lowest_sheet": at_joint(0, "fs_sliding")}
        | {"fs_bearing_vertical": "fs_bearing"},
    ),
    "geotextile-slides-on-sheet": Entry(
        {},
        in_case("dry", "fs_bearing", "inclination_factor")
        | {"fs_sliding_on_lowest_sheet": at_joint(0, "fs_sliding")}
        | {"fs_bearing_vertical": "fs_bearing"},
    ),
    "gravity-high-no-earthquake": Entry(
        {"seismic_kh": 0.15, "height_limit_m": 10},
        in_case("earthquake", *TOPPLED, "thrust_height_m"),
    ),
    "gravity-hillside": Entry(HILLSIDE, BISHOP),
    "gravity-seismic-thrust-height": Entry({}, in_case("earthquake", *BASE, "thrust_height_m")),
    # Its right values have the thrust at H/3, as the guide's own figures do.
    "gravity-static-hidden": Entry(
        {"seismic_kh": 0}, {key: key for key in (*BALANCE, "max_bearing_kpa")}
    ),
    "gravity-thrust-height": Entry({}, in_case("dry", *BASE, "thrust_height_m")),
    "gravity-water": Entry({"water_height_m": 2.5}, in_case("wet", *BASE, "thrust_height_m")),
    "leaning-no-stability": Entry(
        {
            "unit_weight_kn_m3": 19,
            "friction_angle_deg": 35,
            "base_friction_coefficient": 0.7,
            "allowable_bearing_kpa": 1000,
            "backfill_slope_deg": 30,
        },
        in_case("dry", "active_thrust_kn_m", "fs_sliding", "fs_overturning")
        | {"base_width_m": "base_width_m"},
    ),
    "nail-hillside-above": Entry({"backfill_slope_deg": 30, "embankment_height_m": 15}, TOE_CIRCLE),
    "nail-toe-circle-advisory": Entry({}, TOE_CIRCLE),
}
