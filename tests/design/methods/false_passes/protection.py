from tests.design.methods.false_passes import Entry


def same(*keys):
    return {key: key for key in keys}


def limit_of(key):
    return lambda result: next(check.limit for check in result.checks if check.key == key)


def sliding_in(name):
    return lambda result: next(
        each["fs_sliding"] for each in result.values["scenarios"] if each["name"] == name
    )


BANK = same("required_size_m", "required_edge_size_m", "hec11_d50_m")
FENCE = same("post_force_kn", "overturning_knm", "resisting_knm", "fs_footing") | {
    "bounce_m": limit_of("height_ok")
}
SABO = same("flood_fs_sliding", "flood_eccentricity_m", "least_opening_m", "least_crest_m") | {
    "eccentricity_limit_m": limit_of("flood_eccentricity_ok")
}

ENTRIES = {
    "bank-apron-advisory": Entry({}, BANK),
    "bank-roughness": Entry({}, BANK | {"required_size_m": "own_roughness_size_m"}),
    "barrier-one-scenario": Entry(
        {},
        {
            "fs_sliding_first_surge": sliding_in("Surge 1"),
            "fs_sliding_at_crest": sliding_in("Impact at the crest"),
        },
    ),
    "crib-beyond-scope": Entry(
        {},
        {
            "soil_force_kn_m": "soil_force_kn_m",
            "guide_limit_kn_m": limit_of("force_in_scope"),
            "guide_depth_m": limit_of("depth_in_scope"),
            "guide_length_m": limit_of("length_in_scope"),
        },
    ),
    "ditch-velocity": Entry(
        {"max_velocity_m_s": 6},
        same("runoff_m3_s", "normal_depth_m", "velocity_m_s", "freeboard_m", "velocity_head_m")
        | {"velocity_limit_m_s": limit_of("velocity_ok"), "froude": "froude_number"},
    ),
    "fence-below-bounce": Entry({}, FENCE),
    "fence-footing": Entry({}, FENCE),
    "sabo-thin-crest-narrow-opening": Entry({}, SABO),
    "sabo-uplift": Entry({"uplift_share": 1}, SABO),
}
