"""The holes that a pier or an abutment digs round itself."""

from design.methods.frame import Sheet
from design.methods.parts.roots import rising_root
from design.methods.river.reach import Flow

LONG_ABUTMENT = 25  # Depths of flow.
_SHAPE = {"spill_slope": 1.1, "vertical_wall": 2.15}


def pier_scour(width_m: float, flow: Flow, sheet: Sheet) -> None:
    depth, froude, ratio = flow.depth_m, flow.froude, width_m / flow.depth_m
    sheet.heading("Local scour at a pier")
    root = rising_root(lambda x: 5.5 * x * ((1 + x / 11.5) ** 1.7 - 1) - ratio, 0)
    sheet.step("Root of b / h = 5.5 x ((1 + x / 11.5)^1.7 − 1)", "x", root)
    for key, label, formula, scour in (
        ("laursen", "Laursen", "{x} × {h}", root * depth),
        (
            "csu",
            "Colorado State University",
            "2.2 × {h} × ({b} / {h})^0.65 × {F}^0.43",
            2.2 * depth * ratio**0.65 * froude**0.43,
        ),
        ("neill", "Neill", "1.5 × {b} × ({h} / {b})^0.3", 1.5 * width_m / ratio**0.3),
        (
            "shen",
            "Shen",
            "3.4 × {b} × {F}^(2 / 3) × ({h} / {b})^(1 / 3)",
            3.4 * width_m * froude ** (2 / 3) / ratio ** (1 / 3),
        ),
    ):
        sheet.step(label, f"yp = {formula}", scour, "m", key=f"pier_scour_{key}_m")


def abutment_scour(length_m: float, kind: str, flow: Flow, sheet: Sheet) -> None:
    depth = flow.depth_m
    sheet.heading("Local scour at an abutment")
    shape = sheet.step("Shape factor", "C", _SHAPE[kind])
    if length_m / depth < LONG_ABUTMENT:
        formula, reach = "({a} / {h})^0.4", (length_m / depth) ** 0.4
    else:
        formula, reach = "4 / 1.1", 4 / 1.1
    sheet.step(
        "Scour at equilibrium",
        f"ya = {{C}} × {{h}} × {formula} × {{F}}^0.33",
        shape * depth * reach * flow.froude**0.33,
        "m",
        key="abutment_scour_m",
    )
    sheet.warn("At the peak of a flood the hole at an abutment may be 30% deeper.")
