"""A steep cut held by soil nails, checked on planes and circles through its toe."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from design.methods.frame import (
    Bill,
    Dimension,
    Drag,
    Figure,
    Handle,
    Label,
    Ladder,
    Line,
    Method,
    Output,
    Polygon,
    Section,
    Shape,
    Sheet,
    Sizer,
    arc,
    say,
    steps,
)
from design.methods.nails.mechanisms import Circle, Wedge, search_circles, worst_circle, worst_wedge
from design.methods.nails.wall import NailWall
from design.methods.parts.annotations import surcharge_arrows
from design.methods.parts.earthworks import measure_weep_holes
from design.methods.parts.maths import STEEL_KG_M3, cos, round_up, sin, tan
from design.methods.parts.sources import DISSERTATION

THIN_MARGIN = 1.15
SPACINGS_M = steps(0.75, 2.0, 0.25)


class Slips(NamedTuple):
    wedge: Wedge
    searched: Circle | None
    given: Circle | None


def calculate(wall: NailWall, sheet: Sheet) -> Slips:
    required, wedge = wall.required_fs, worst_wedge(wall)
    _write_wedge(wall, wedge, sheet)
    holds = sheet.check("wedge_ok", "Sliding of a wedge", wedge.fs, ">=", required)
    given = searched = None
    if wall.circle_arc_angle_deg is not None:
        angles = np.array([wall.circle_arc_angle_deg]), np.array([wall.circle_exit_angle_deg])
        given = worst_circle(wall, *angles)
        sheet.heading("The given circle")
        _write_circle(given, sheet)
        sheet.output("circle_radius_m", given.radius_m)
        sheet.output("circle_weight_kn_m", given.weight_kn_m)
        sheet.output("circle_driving_moment_knm_m", given.driving_knm_m)
        sheet.output("circle_nail_force_kn_m", given.nail_force_kn_m)
        sheet.output("fs_friction_circle", given.fs)
        sheet.check("circle_ok", "The given circle", given.fs, ">=", required)
    if sheet.record or (holds and wall.require_toe_circles):
        searched = search_circles(wall)
        sheet.heading("The worst circle through the toe")
        _write_circle(searched, sheet)
        fs, optional = sheet.output("fs_toe_circles", searched.fs), not wall.require_toe_circles
        sheet.check("toe_circles_ok", "Worst toe circle", fs, ">=", required)
        if optional and fs < required:
            sheet.warn("A circle through the toe has a factor of only {fs}.", fs=round(fs, 2))
    sheet.warn(
        "The wedge is not the global minimum. Curved slips give less, and none that passes below "
        "the toe is tried."
    )
    if wedge.fs < THIN_MARGIN * required and holds:
        sheet.warn("The wedge has under 15% in hand, which a curved slip can use up.")
    if wall.bond_strength_kpa is None:
        sheet.warn("The bond is estimated from the soil. Confirm it with pull-out tests.")
    return Slips(wedge, searched, given)


def _write_wedge(wall: NailWall, wedge: Wedge, sheet: Sheet) -> None:
    sheet.heading("The worst wedge")
    equation = "Ty = {fy} × π × {d}² / 4000"
    sheet.step("Strength of a bar", equation, wall.bar_capacity_kn, "kN", key="bar_capacity_kn")
    sheet.step("Rows of nails", "rows", wall.rows, key="nail_rows")
    sheet.step("Plane with the least factor", "ω", wedge.angle_deg, "°", key="wedge_angle_deg")
    equation = "V = ({γ} × {H} / 2 + {q}) × {H} × (1 / tan({ω}) − tan({ψ}))"
    sheet.step("Weight and surcharge", equation, wedge.load_kn_m, "kN/m")
    equation = "S = Σ min(Ty, π D τb (L − a)) / Sh"
    sheet.step(
        "Pull of the nails", equation, wedge.nail_force_kn_m, "kN/m", key="wedge_nail_force_kn_m"
    )
    a, b, c = wedge.terms
    sheet.step("Driving force", "A = {V} × sin({ω})", a, "kN/m")
    equation = "B = {c} × {H} / sin({ω}) + {V} × cos({ω}) × tan({φ}) + {S} × cos({ω} + {θ})"
    sheet.step("Resistance of soil and nails", equation, b, "kN/m")
    sheet.step("Friction that the nails add", "C = {S} × sin({ω} + {θ}) × tan({φ})", c, "kN/m")
    equation = "F = ({B} + √({B}² + 4 × {A} × {C})) / (2 × {A})"
    sheet.step("Factor of safety", equation, wedge.fs, key="fs_wedge")
    if sheet.record:
        cut_at = wedge.cut_at_m
        columns = wall.head_levels_m, cut_at, wall.bond_kpa(cut_at), wall.nail_forces_kn_m(cut_at)
        sheet.table(
            "Nails across the worst wedge",
            ("Head above the toe (m)", "Head to plane, a (m)", "Bond, τb (kPa)", "Pull (kN/m)"),
            np.hstack(columns).tolist(),
        )


def _write_circle(circle: Circle, sheet: Sheet) -> None:
    sheet.step("Angle at the centre", "α", circle.arc_deg, "°")
    sheet.step("Dip of the radius to the upper end", "β", circle.exit_deg, "°")
    sheet.step("Radius", "r = H / (sin(α + β) − sin β)", circle.radius_m, "m")
    sheet.step("Width on the crest", "s", circle.crest_width_m, "m")
    sheet.step("Weight", "W = γ (s H + r² (α − sin α)) / 2", circle.weight_kn_m, "kN/m")
    sheet.step("Moment of weight and surcharge", "M", circle.driving_knm_m, "kN·m/m")
    sheet.step("Pull of the nails", "S", circle.nail_force_kn_m, "kN/m")
    sheet.step("Their moment", "MT", circle.nail_moment_knm_m, "kN·m/m")
    sheet.step("Reaction of the soil", "P", circle.reaction_kn_m, "kN/m")
    label = "Factor at which (c r² α + MT) / F + P k r sin φm = M, with tan φm = tan φ / F"
    sheet.step(label, "F", circle.fs)


def draw(wall: NailWall, slips: Slips) -> list[Figure]:
    height, crest, lean = wall.height_m, wall.crest_x_m, tan(wall.face_batter_deg)
    dip, length = wall.nail_inclination_deg, wall.nail_length_m
    reach, drop = length * cos(dip), length * sin(dip)
    outcrop = height / tan(slips.wedge.angle_deg)
    circles = [circle for circle in (slips.searched, slips.given) if circle]
    right = max(outcrop, crest + reach, *(crest + c.crest_width_m for c in circles)) + 0.2 * height
    left, floor, skin = -0.3 * height, -drop - 0.1 * height, wall.facing_thickness_m
    ground = ((left, 0.0), (0.0, 0.0), (crest, height), (right, height))
    heads = [(level * lean, level) for level in wall.head_levels_m[:, 0].tolist()]
    tip = heads[-1][0] + reach, heads[-1][1] - drop
    shapes: list[Shape] = [
        Polygon(points=(*ground, (right, floor), (left, floor)), material="soil"),
        Line(points=ground, style="ground"),
        Polygon(points=(*ground[1:3], (crest - skin, height), (-skin, 0)), material="concrete"),
        *(Line(points=((x, y), (x + reach, y - drop)), style="steel") for x, y in heads),
        *surcharge_arrows((crest, height), (right, height), 0.08 * height, wall.surcharge_kpa),
        Line(points=((0, 0), (outcrop, height)), style="slip"),
        Label(
            at=(0.93 * outcrop, 0.93 * height),
            text=say("Wedge {fs}", fs=f"{slips.wedge.fs:.2f}"),
            leader=(2, -1),
        ),
    ]
    for circle, at, template in zip(circles, (38, 20), ("Circle {fs}", "Given {fs}"), strict=False):
        centre = circle.centre_x_m, circle.centre_y_m
        curve = arc(centre, circle.radius_m, -circle.exit_deg - circle.arc_deg, -circle.exit_deg)
        label = Label(at=curve[at], text=say(template, fs=f"{circle.fs:.2f}"), leader=(3, -1))
        shapes += [Line(points=curve, style="hidden"), label]
    shapes += [
        Dimension(start=(0, 0), end=(crest, height), along="y", lane=-5),
        Dimension(start=heads[-1], end=tip, lane=-1.5),
        Handle(at=(crest, height), y=Drag(field="height_m")),
        Handle(at=tip, x=Drag(field="nail_length_m", per_metre=1 / cos(dip))),
    ]
    if len(heads) > 1:
        shapes.append(Dimension(start=heads[1], end=heads[0], along="y", lane=-2))
    return [Section(title="Section of the nailed cut", shapes=tuple(shapes))]


def measure(wall: NailWall, _slips: Slips, bill: Bill) -> None:
    face = wall.height_m / cos(wall.face_batter_deg) * bill.length_m
    bill.add("slope-trimming", "{H} / cos({ψ}) × {length}", bill.let("Af", face))
    count = bill.let("nails", wall.rows * bill.length_m / wall.horizontal_spacing_m)
    bill.add("bearing-plate", "{rows} × {length} / {Sh}", count)
    bill.add("soil-nail", "{nails} × {L}", count * wall.nail_length_m)
    bill.let("ρs", STEEL_KG_M3)
    bill.add(
        "reinforcing-steel",
        "{nails} × {L} × π × {d}² / 4 / 10^6 × {ρs}",
        count * wall.nail_length_m * wall.bar_area_mm2 / 1e6 * STEEL_KG_M3,
        "Bars of the nails",
    )
    bill.add("shotcrete", "{Af} × {tf}", face * wall.facing_thickness_m)
    bill.add("wire-mesh", "{Af}", face, "In the facing")
    measure_weep_holes(bill, exposed_height_m=wall.height_m, thickness_m=wall.facing_thickness_m)


def ladders(wall: NailWall) -> Iterator[Ladder]:
    lengths = steps(round_up(wall.height_m / 2, 0.5), max(2 * wall.height_m, 6), 0.5)
    for vertical, horizontal in product(SPACINGS_M[::-1], repeat=2):
        spacing = {"vertical_spacing_m": vertical, "horizontal_spacing_m": horizontal}
        yield [spacing | {"nail_length_m": length} for length in lengths]


METHOD = Method(
    slug="soil-nail-wall",
    title="Soil nail wall",
    summary="The length and spacing of nails that hold a steep cut, by wedge and friction circle.",
    version=1,
    source=DISSERTATION,
    countermeasure="soil-nail-wall",
    inputs=NailWall,
    example={
        "height_m": 6,
        "face_batter_deg": 10,
        "unit_weight_kn_m3": 17,
        "friction_angle_deg": 27,
        "cohesion_kpa": 15,
        "surcharge_kpa": 45,
        "nail_length_m": 6,
        "nail_inclination_deg": 10,
        "vertical_spacing_m": 1.0,
        "horizontal_spacing_m": 1.0,
        "bar_diameter_mm": 25,
        "bar_yield_mpa": 400,
        "hole_diameter_mm": 100,
        "require_toe_circles": True,
    },
    outputs={
        "fs_wedge": Output("Factor of safety of the worst wedge"),
        "fs_toe_circles": Output("Factor of safety of the worst toe circle"),
        "fs_friction_circle": Output("Factor of safety of the given circle"),
        "nail_rows": Output("Rows of nails"),
        "bar_capacity_kn": Output("Strength of a bar", "kN"),
        "wedge_angle_deg": Output("Angle of the worst wedge", "°"),
        "wedge_nail_force_kn_m": Output("Pull of the nails across it", "kN/m"),
        "circle_radius_m": Output("Radius of the given circle", "m"),
        "circle_weight_kn_m": Output("Weight above it", "kN/m"),
        "circle_driving_moment_knm_m": Output("Driving moment on it", "kN·m/m"),
        "circle_nail_force_kn_m": Output("Pull of the nails across it", "kN/m"),
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    sizer=Sizer(
        "Spacings from 0.75 to 2 m each way in steps of 0.25 m, and nails from half the height to "
        "twice the height, or 6 m, in steps of 0.5 m.",
        ladders,
    ),
    not_checked=(
        "Slips below the toe, and sliding and bearing of the nailed block as a whole.",
        "The facing and the nail heads, which are taken as strong enough.",
        "Water, earthquakes, corrosion, and each stage of the digging.",
        "Ground that rises behind the crest. The bulk digging of the cut is not measured.",
    ),
    departures=(
        "The dissertation's program adds a force to moments, subtracts a moment from forces, has "
        "a wrong sign in one lever arm and misplaces the rows. Its factor of 0.829 is replaced by "
        "a full balance of the same circle, which gives 2.42.",
        "Shear in the nails, 40% of its resistance, is left out because it needs large movement.",
        "Bond acts on the grout, where the program uses the bar, and under the vertical stress.",
        "It checks one circle. A search of planes and one of circles through the toe are added.",
    ),
)
