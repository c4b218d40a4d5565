from math import sqrt

from tests.design.methods.false_passes import Entry

BOLTS = (
    "fs_unreinforced",
    "required_force_kn_m",
    "mean_slip_thickness_m",
    "least_free_length_m",
    "rows_on_the_slip",
    "bolt_tensile_stress_mpa",
    "bolt_shear_stress_mpa",
)
XC, YC, RADIUS = 4.06298, 22.65077, 23.41592
ARC = [[x / 4, YC - sqrt(RADIUS**2 - (x / 4 - XC) ** 2)] for x in range(40, 106)]


def rows_with(bond_m):
    return lambda result: sum(
        way + bond_m <= result.values["bolt_length_m"] - 1e-4
        for way in result.values["face_to_slip_m"]
    )


ENTRIES = {
    "slope-given-circle": Entry(site={}, right={"fs": "fs_lowest"}),
    "slope-short-drains": Entry(site={}, right={"fs": "fs_lowest_with_works"}),
    "slope-weak-seam": Entry(
        site={"slip_m": [[10.58, 1.159], [71.0, 25.571], [76.312, 34.772]]},
        right={"fs_xslope_spencer": "fs"},
    ),
    "bolts-rows-off-the-slip": Entry(
        site={"unit_weight_kn_m3": 20}, right={key: key for key in BOLTS}
    ),
    "bolts-too-short": Entry(
        site={"unit_weight_kn_m3": 20, "face_m": [[10, 0], [22, 14]], "slip_m": ARC},
        right={
            **{key: key for key in (*BOLTS, "face_to_slip_m")},
            "bolt_length_needed_m": "bolt_length_needed_m",
            "rows_that_reach_the_slip": rows_with(0),
            "rows_with_1_m_of_bond": rows_with(1),
        },
    ),
}
