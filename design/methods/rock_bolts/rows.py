"""Which rows of bolts cross the slip, and how far each runs to reach it."""

from math import floor
from typing import NamedTuple

from design.methods.frame import Point, Sheet, refuse
from design.methods.parts.maths import sin
from design.methods.rock_bolts.inputs import RockBolts
from design.methods.slope.reach import distance_to, inward_of, points_up
from design.methods.slope.section import Line

UNBOLTED_ROWS = 1.5
"""The face left beyond an outer row, in spacings of the rows. More could slip on its own."""


class Rows(NamedTuple):
    on_slip: int
    free_length_m: float
    """The longest way from the face to the slip."""
    heads: tuple[Point, ...] = ()
    distances_m: tuple[float | None, ...] = ()
    """From each head to the slip; None for a row that does not cross it."""


def place_rows(bolts: RockBolts, sheet: Sheet) -> Rows:
    """By the section if it is given, and otherwise by a slip of even thickness."""
    sheet.heading("The rows and the slip")
    weight = sheet.step("Weight", "W", sum(part.weight_kn_m for part in bolts.slices), "kN/m")
    length = sheet.step(
        "Length of the slip", "Ls", sum(part.base_length_m for part in bolts.slices), "m"
    )
    thickness = sheet.step(
        "Mean thickness of the slip",
        "t = {W} / ({γ} × {Ls})",
        weight / (bolts.unit_weight_kn_m3 * length),
        "m",
        key="mean_slip_thickness_m",
    )
    most = bolts.greatest_thickness_m
    sheet.scope("thickness_ok", "Mean thickness of the slip", thickness, "<=", most, "m")
    through = sheet.step(
        "Way through that thickness along a bolt",
        "Lm = {t} / max(sin({α} + {β}), 0.01)",
        thickness / max(sin(bolts.bolt_inclination_deg + bolts.slip_angle_deg), 0.01),
        "m",
        key="least_free_length_m",
    )
    rows = Rows(min(bolts.bolt_rows, floor(length / bolts.row_spacing_m + 1e-9) + 1), through)
    if bolts.face_m and bolts.slip_m:
        face, slip = Line.through(bolts.face_m), Line.through(bolts.slip_m)
        rows = _in_section(bolts, face, slip, rows.on_slip, sheet)
    elif len(bolts.slices) > 1:
        thickest = max(part.weight_kn_m / part.base_length_m for part in bolts.slices)
        longest = through * thickest * length / weight
        sheet.step("The same through the thickest slice", "Lx", longest, "m")
        rows = rows._replace(free_length_m=longest)
    sheet.step("Rows that share the force", "Ns", rows.on_slip, key="rows_on_the_slip")
    if rows.on_slip < bolts.bolt_rows:
        sheet.warn(
            "Only {count} of the {rows} rows are on the slip, so they take all the force.",
            count=rows.on_slip,
            rows=bolts.bolt_rows,
        )
    label = "Length from the face to the slip"
    sheet.check("reach_ok", label, bolts.free_length_m, ">=", rows.free_length_m, "m")
    return rows


def _in_section(bolts: RockBolts, face: Line, slip: Line, most: int, sheet: Sheet) -> Rows:
    spacing, dip = bolts.row_spacing_m, bolts.bolt_inclination_deg
    margin = (face.length_m - (bolts.bolt_rows - 1) * spacing) / 2
    ups = [max(margin, spacing / 2) + i * spacing for i in range(bolts.bolt_rows)]
    heads = tuple(points_up(face, ups) or points_up(face, [face.length_m / 2]))
    distances = tuple(distance_to(slip, head, -dip, inward_of(face)) for head in heads)
    crossing = [each for each in distances if each is not None]
    if not crossing:
        raise refuse("slip_m", "No bolt crosses this slip. Check it against the face and the rows.")
    sheet.output("face_to_slip_m", crossing)
    lines = [(i, *head, way) for i, (head, way) in enumerate(zip(heads, distances, strict=True), 1)]
    sheet.table("Rows, from the foot", ("Row", "x (m)", "y (m)", "To the slip (m)"), lines)
    label = "Face beyond the outer rows"
    sheet.check("cover_ok", label, max(margin, 0.0), "<=", UNBOLTED_ROWS * spacing, "m")
    return Rows(min(len(crossing), most), max(crossing), heads, distances)
