"""The section of a barrier in one scenario."""

from design.methods.barrier.inputs import Barrier
from design.methods.barrier.scenarios import Scenario
from design.methods.frame import Dimension, Line, Polygon, Section, Shape, rectangle, say
from design.methods.parts.annotations import force
from design.methods.parts.maths import cos, sin, tan


def draw_barrier(barrier: Barrier, scenario: Scenario) -> Section:
    heel, slab, face = barrier.base_width_m, barrier.base_thickness_m, barrier.impact_face_offset_m
    key, wall, cot = barrier.key_depth_m, barrier.stem_height_m, barrier.back_cot
    cushion = min(barrier.build.cushion_thickness_m, face / 2)
    stem = min(barrier.build.stem_thickness_m, face - cushion)
    front = face - cushion - stem
    brow = barrier.bearing_width_m, barrier.back_height_m
    left, right, floor = -0.15 * heel, brow[0] + 0.5 * heel, -key - 0.12 * heel
    bed = right, brow[1] + (right - brow[0]) * tan(barrier.bed_slope_deg or 0)
    rest, top = slab + scenario.static_m, slab + scenario.static_m + scenario.surge_m
    shapes: list[Shape] = [
        Polygon(points=rectangle(face, slab, right - face, top - slab), material="debris"),
        Line(points=((face, rest), (right, rest)), style="hidden"),
        Polygon(
            points=((left, floor), (left, 0), (heel, 0), brow, bed, (right, floor)), material="soil"
        ),
        Line(points=((left, 0), (0, 0)), style="ground"),
        Line(points=(brow, bed), style="ground"),
    ]
    back = min(slab, (heel - face) / 2) if barrier.back_slab_height_m else 0.0
    underside = [(0.0, 0.0), (heel, 0.0)]
    if key:
        width = min(slab * 1.5, heel / 3)
        underside[1:1] = [(front, 0), (front, -key), (front + width, -key), (front + width, 0)]
    outline = (
        *((min(x, heel), y) for x, y in underside),
        brow,
        (brow[0] - back, brow[1]),
        (heel + slab * cot - back, slab),
        (front + stem, slab),
        (front + stem, slab + wall),
        (front, slab + wall),
        (front, slab),
        (0, slab),
    )
    shapes.append(Polygon(points=outline, material="concrete"))
    if cushion:
        shapes.append(
            Polygon(points=rectangle(face - cushion, slab, cushion, wall), material="gabion")
        )
    dip = barrier.nail_inclination_deg
    for height in barrier.nail_heights_m:
        x = heel + height * cot
        shown = min(barrier.build.nail_length_m, 0.4 * heel)
        shown = min(shown, (height - floor) / sin(dip)) if dip else shown
        tip = x + shown * cos(dip), height - shown * sin(dip)
        shapes.append(Line(points=((x, height), tip), style="steel"))
    for template, load, level, length in (
        ("Surge {force} kN/m", scenario.debris_kn_m, (rest + top) / 2, 0.3),
        ("Boulders {force} kN/m", scenario.boulder_kn_m, top + 0.02 * heel, 0.2),
        ("Drag {force} kN/m", scenario.drag_kn_m, rest, 0.3),
    ):
        if load:
            shapes.append(
                force((face, level), 180, length * heel, say(template, force=round(load)))
            )
    shapes += [
        Dimension(start=(0, floor), end=(heel, floor), along="x", lane=-1.5),
        Dimension(start=(0, slab + wall), end=(face, slab + wall), along="x", lane=2),
        Dimension(start=(0, slab), end=(front, slab + wall), along="y", lane=-2),
        Dimension(start=(0, 0), end=(0, slab), along="y", lane=-2),
    ]
    title = say("Section of the barrier: {scenario}", scenario=scenario.name)
    return Section(title=title, shapes=tuple(shapes))
