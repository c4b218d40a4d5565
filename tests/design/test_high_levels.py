from design.calculations.presenting import ResultText
from design.methods import calculate


def test_circle_at_a_level_over_1000_m_is_shown_to_the_centimetre():
    result = calculate(
        "slope-stability",
        {
            "surface_m": [[2000, 1200], [2010, 1200], [2022, 1214], [2050, 1216]],
            "base_elevation_m": 1194,
            "layers": [{"unit_weight_kn_m3": 20, "cohesion_kpa": 30, "friction_angle_deg": 30}],
            "circle": {"x_m": 2010.25, "y_m": 1222.48, "radius_m": 23},
        },
    )
    shown = ResultText(result)
    lines = {line["formula"]: line["value"] for line in shown.working[0][1]}
    assert (lines["xc"], lines["yc"]) == ("2010.25", "1222.48")
    assert all(len(row[1]) == len("1200.00") for row in shown.tables[0]["rows"])
