"""The drawings of rock bolts."""

from design.methods.frame import (
    Dimension,
    Figure,
    Label,
    Line,
    Polygon,
    Section,
    Shape,
    Text,
    rectangle,
    say,
)
from design.methods.parts.annotations import rotate
from design.methods.parts.beam import draw_beam
from design.methods.parts.maths import cos, sin
from design.methods.rock_bolts.inputs import RockBolts
from design.methods.rock_bolts.rows import Rows
from design.methods.slope import section
from design.methods.slope.reach import inward_of


def draw(bolts: RockBolts, found: tuple[Rows, float]) -> list[Figure]:
    rows, length_m = found
    text = say(
        "Bolts {length} m long, {angle}° below level",
        length=length_m,
        angle=bolts.bolt_inclination_deg,
    )
    drawing = _in_section if rows.heads else _schematic
    return [drawing(bolts, rows, length_m, text), draw_beam(bolts)]


def _in_section(bolts: RockBolts, rows: Rows, length_m: float, text: Text) -> Section:
    assert bolts.face_m
    assert bolts.slip_m
    face, slip, inward = bolts.face_m, bolts.slip_m, inward_of(section.Line.through(bolts.face_m))
    run, drop = (length_m * part(bolts.bolt_inclination_deg) for part in (cos, sin))
    rods = [((x, y), (x + inward * run, y - drop)) for x, y in rows.heads]
    shapes: list[Shape] = [
        Polygon(points=(*face, *slip[::-1]), material="soil"),
        Line(points=face, style="ground"),
        Line(points=slip, style="slip"),
        *(Line(points=rod, style="steel") for rod in rods),
        Label(at=rods[0][1], text=text, leader=(2 * inward, -2)),
        Label(at=slip[-1 if inward > 0 else 0], text="Deepest slip", leader=(2 * inward, 1)),
    ]
    if len(rods) > 1:
        rows_text = say("{count} × {spacing}", count=len(rods) - 1, spacing=bolts.row_spacing_m)
        shapes.append(Dimension(start=rods[0][0], end=rods[-1][0], lane=2 * inward, text=rows_text))
    return Section(title="Bolts in the section", shapes=tuple(shapes))


def _schematic(bolts: RockBolts, rows: Rows, length_m: float, text: Text) -> Section:
    angle, spacing, thick = bolts.slip_angle_deg, bolts.row_spacing_m, bolts.beam_depth_m
    dip, face = bolts.bolt_inclination_deg + angle, bolts.bolt_rows * spacing
    cover = rows.free_length_m * sin(dip)
    reach = max(length_m * sin(dip), cover) + 0.5
    low, high = min(0, length_m * cos(dip)), face + max(0, length_m * cos(dip))
    heads = [(i + 0.5) * spacing for i in range(bolts.bolt_rows)]
    rods = [rotate(((u, 0), (u + length_m * cos(dip), -length_m * sin(dip))), angle) for u in heads]
    slip = rotate(((low, -cover), (high, -cover)), angle)
    start, end = rotate(((heads[0], thick), (heads[-1], thick)), angle)
    shapes: list[Shape] = [
        Polygon(points=rotate(rectangle(low, -reach, high - low, reach), angle), material="rock"),
        Polygon(points=rotate(rectangle(low, -cover, high - low, cover), angle), material="soil"),
        Line(points=slip, style="slip"),
        Polygon(points=rotate(rectangle(0, 0, face, thick), angle), material="concrete"),
        *(Line(points=rod, style="steel") for rod in rods),
        Label(at=rods[0][1], text=text, anchor="start", leader=(3, -2)),
        Label(at=slip[1], text="Slip", anchor="start", leader=(2, 1)),
    ]
    if len(heads) > 1:
        rows_text = say("{count} × {spacing}", count=len(heads) - 1, spacing=spacing)
        shapes.append(Dimension(start=start, end=end, lane=2, text=rows_text))
    return Section(title="Bolts, with the face drawn parallel to the slip", shapes=tuple(shapes))
