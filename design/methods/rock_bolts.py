"""Rock bolts at the joints of a crib frame, with their plates (road guide 5.4)."""

from math import ceil, pi, sqrt
from typing import Self

from pydantic import model_validator

from design.methods.frame import (
    Bill,
    Dimension,
    Figure,
    Inputs,
    Label,
    Line,
    Method,
    Output,
    Polygon,
    Section,
    Shape,
    Sheet,
    number,
    rectangle,
    refuse,
    rows,
    say,
)
from design.methods.parts.annotations import rotate
from design.methods.parts.beam import BEAM_OUTPUTS, Beam, check_beam, draw_beam, measure_frame
from design.methods.parts.maths import cos, round_up, sin, tan
from design.methods.parts.sources import GUIDE

LEAST_BOND_M = 1.0
BOLT_STEP_M = 0.5
BOLT_FORCE_KN_M = 300.0  # Table 5.2.2.


class Slice(Inputs):
    weight_kn_m: float = number("Weight", "", "kN/m", 0.1, 10_000)
    base_angle_deg: float = number("Angle of the base", "", "°", -60, 89)
    base_length_m: float = number("Length of the base", "", "m", 0.05, 100)
    pore_pressure_kpa: float = number("Pore pressure", "", "kPa", 0, 500, default=0.0)


class RockBolts(Beam):
    slices: tuple[Slice, ...] = rows("Slices of the slip", items=(1, 100), group="Slip")
    friction_angle_deg: float = number(
        "Friction angle on the slip", "φ", "°", 0, 60, group="Slip", picks=("spt-friction-angle",)
    )
    cohesion_kpa: float = number(
        "Cohesion on the slip", "c", "kPa", 0, 600, group="Slip", picks=("spt-cohesion",)
    )
    slip_angle_deg: float = number(
        "Angle of the slip where the bolts cross it", "β", "°", 0, 89, group="Slip"
    )
    fs_target: float = number(
        "Target factor of safety", "Fp", "", 1, 2.5, default=1.2, group="Slip"
    )
    bolt_inclination_deg: float = number("Inclination below level", "α", "°", 0, 75, group="Bolts")
    horizontal_spacing_m: float = number("Spacing along the road", "B", "m", 0.5, 6, group="Bolts")
    row_spacing_m: float = number("Spacing of the rows", "Wr", "m", 0.5, 6, group="Bolts")
    bolt_rows: int = number("Number of rows", "N", "", 1, 50, group="Bolts")
    bolt_diameter_mm: float = number("Diameter of a bolt", "db", "mm", 10, 60, group="Bolts")
    bolt_area_mm2: float = number("Area of a bolt", "Ab", "mm²", 50, 3000, group="Bolts")
    hole_diameter_mm: float = number("Diameter of the hole", "D", "mm", 20, 250, group="Bolts")
    free_length_m: float = number(
        "Length from the face to the slip",
        "Lu",
        "m",
        0.2,
        20,
        default=2.0,
        group="Bolts",
        help="Along the bolt. It sets the length to drill, and no check.",
    )
    axial_factor: float = number(
        "Share of the pull along the slip that counts", "λ", "", 0, 1, default=1.0, group="Bolts"
    )
    ground_friction_mpa: float = number(
        "Friction between grout and ground",
        "τ",
        "MPa",
        0.01,
        3,
        group="Bolts",
        picks=("bolt-ground-friction",),
    )
    fs_pullout: float = number(
        "Factor of safety on pull-out", "f", "", 1, 5, default=2.0, group="Bolts"
    )
    allowable_bolt_tension_mpa: float = number(
        "Bolt in tension", "σba", "MPa", 50, 800, default=180.0, group="Allowable stresses"
    )
    allowable_bolt_shear_mpa: float = number(
        "Bolt in shear", "τba", "MPa", 20, 500, default=80.0, group="Allowable stresses"
    )
    allowable_grout_bond_mpa: float = number(
        "Bond between bolt and grout", "τb", "MPa", 0.3, 4, default=1.6, group="Allowable stresses"
    )
    concrete_strength_mpa: float = number(
        "Strength of the concrete", "σck", "MPa", 10, 60, default=15.0, group="Plate"
    )
    plate_hole_area_mm2: float = number(
        "Area of the plate's hole", "Ah", "mm²", 0, 50_000, default=0.0, group="Plate"
    )

    @property
    def efficiency(self) -> float:
        """Resistance along the slip for each unit of tension."""
        angle = self.bolt_inclination_deg + self.slip_angle_deg
        return sin(angle) * tan(self.friction_angle_deg) + self.axial_factor * cos(angle)

    @model_validator(mode="after")
    def _can_work(self) -> Self:
        if self.efficiency <= 1e-6:
            raise refuse("bolt_inclination_deg", "At this angle a bolt does not resist the slip.")
        if self.hole_diameter_mm <= self.bolt_diameter_mm:
            raise refuse("hole_diameter_mm", "The hole must be wider than the bolt.")
        if min(self.horizontal_spacing_m, self.row_spacing_m) <= self.beam_width_m:
            raise refuse("beam_width_m", "A beam must be narrower than the spacing of the bolts.")
        return self


def calculate(bolts: RockBolts, sheet: Sheet) -> float:
    needed = _force_needed(bolts, sheet)
    sheet.heading("One bolt")
    share = sheet.step(
        "Its share of the force",
        "Ts = {Pr} × {B} / {N}",
        needed * bolts.horizontal_spacing_m / bolts.bolt_rows,
        "kN",
    )
    tension = sheet.step(
        "Tension",
        "Td = {Ts} / (sin({α} + {β}) × tan({φ}) + {λ} × cos({α} + {β}))",
        share / bolts.efficiency,
        "kN",
        key="bolt_tension_kn",
    )
    pull = sheet.step(
        "Tensile stress",
        "σt = 1000 × {Td} / {Ab}",
        1000 * tension / bolts.bolt_area_mm2,
        "MPa",
        key="bolt_tensile_stress_mpa",
    )
    cut = sheet.step(
        "Shear stress",
        "τs = 1000 × {Ts} / {Ab}",
        1000 * share / bolts.bolt_area_mm2,
        "MPa",
        key="bolt_shear_stress_mpa",
    )
    pull_ok = sheet.check(
        "bolt_tension_ok", "Bolt in tension", pull, "<=", bolts.allowable_bolt_tension_mpa, "MPa"
    )
    cut_ok = sheet.check(
        "bolt_shear_ok", "Bolt in shear", cut, "<=", bolts.allowable_bolt_shear_mpa, "MPa"
    )
    sheet.output("bolt_ok", pull_ok and cut_ok)
    in_grout = tension / (pi * bolts.bolt_diameter_mm * bolts.allowable_grout_bond_mpa)
    in_ground = (
        bolts.fs_pullout * tension / (pi * bolts.hole_diameter_mm * bolts.ground_friction_mpa)
    )
    bond = sheet.step(
        "Bond length beyond the slip",
        "Lb = max({Td} / (π × {db} × {τb}), {f} × {Td} / (π × {D} × {τ}))",
        max(in_grout, in_ground),
        "m",
        key="bond_length_m",
    )
    if bond < LEAST_BOND_M:
        sheet.warn(
            "The bond length is under {least} m, so the bolt is given that much.",
            least=LEAST_BOND_M,
        )
    length = sheet.step(
        "Length of a bolt, Lu + Lb rounded up to 0.5 m",
        "Lt",
        round_up(bolts.free_length_m + max(bond, LEAST_BOND_M), BOLT_STEP_M),
        "m",
        key="bolt_length_m",
    )
    plate = sheet.step(
        "Least width of a square plate",
        "bp = √(1000 × {Td} / (0.3 × {σck}) + {Ah})",
        sqrt(1000 * tension / (0.3 * bolts.concrete_strength_mpa) + bolts.plate_hole_area_mm2),
        "mm",
        key="plate_width_mm",
    )
    if plate > 1000 * bolts.beam_width_m:
        sheet.warn("The plate is wider than the beam that it bears on.")

    sheet.heading("Load on the frame")
    across, down = bolts.horizontal_spacing_m, bolts.row_spacing_m
    load = sheet.step(
        "Line load",
        "w = {Td} / ({B} + {Wr} − {b})",
        tension / (across + down - bolts.beam_width_m),
        "kN/m",
    )
    span = sheet.step("Longer span", "ls = max({B}, {Wr})", max(across, down), "m")
    moment = sheet.step(
        "Greatest moment", "M = {w} × {ls}² / 9", load * span**2 / 9, "kN·m", key="max_moment_knm"
    )
    shear = sheet.step(
        "Greatest shear", "S = 0.6 × {w} × {ls}", 0.6 * load * span, "kN", key="max_shear_kn"
    )
    check_beam(bolts, sheet, moment, shear)
    return length


def _force_needed(bolts: RockBolts, sheet: Sheet) -> float:
    sheet.heading("The slip without bolts")
    lines = []
    for i, part in enumerate(bolts.slices, start=1):
        normal = max(
            0.0,
            part.weight_kn_m * cos(part.base_angle_deg)
            - part.pore_pressure_kpa * part.base_length_m,
        )
        strength = normal * tan(bolts.friction_angle_deg) + bolts.cohesion_kpa * part.base_length_m
        lines.append((i, part.weight_kn_m * sin(part.base_angle_deg), normal, strength))
    sheet.table(
        "Slices",
        ("Slice", "W sin a (kN/m)", "N′ = W cos a − u l (kN/m)", "N′ tan φ + c l (kN/m)"),
        lines,
    )
    driving = sheet.step("Driving force", "T", sum(line[1] for line in lines), "kN/m")
    if driving <= 1e-6:
        raise refuse("slices", "These slices do not push down the slope.")
    resisting = sheet.step("Resisting force", "R", sum(line[3] for line in lines), "kN/m")
    sheet.step("Factor of safety", "F0 = {R} / {T}", resisting / driving, key="fs_unreinforced")
    needed = sheet.step(
        "Force needed",
        "Pr = max(0, {Fp} × {T} − {R})",
        max(0.0, bolts.fs_target * driving - resisting),
        "kN/m",
        key="required_force_kn_m",
    )
    if not needed:
        sheet.warn("The slope already meets its target, so the bolts are checked under no load.")
    if needed > BOLT_FORCE_KN_M:
        sheet.warn("Above {limit} kN/m the guide uses ground anchors.", limit=BOLT_FORCE_KN_M)
    return needed


def draw(bolts: RockBolts, length_m: float) -> list[Figure]:
    angle, spacing, thick = bolts.slip_angle_deg, bolts.row_spacing_m, bolts.beam_depth_m
    dip, face = bolts.bolt_inclination_deg + angle, bolts.bolt_rows * spacing
    cover, reach = bolts.free_length_m * sin(dip), length_m * sin(dip) + 0.5
    low, high = min(0, length_m * cos(dip)), face + max(0, length_m * cos(dip))
    heads = [(i + 0.5) * spacing for i in range(bolts.bolt_rows)]
    rods = [rotate(((u, 0), (u + length_m * cos(dip), -length_m * sin(dip))), angle) for u in heads]
    slip = rotate(((low, -cover), (high, -cover)), angle)
    start, end = rotate(((heads[0], thick), (heads[-1], thick)), angle)
    text = say(
        "Bolts {length} m long, {angle}° below level",
        length=length_m,
        angle=bolts.bolt_inclination_deg,
    )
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
    return [
        Section(title="Bolts, with the face drawn parallel to the slip", shapes=tuple(shapes)),
        draw_beam(bolts),
    ]


def measure(bolts: RockBolts, length_m: float, bill: Bill) -> None:
    across = bolts.horizontal_spacing_m
    measure_frame(
        bolts,
        bill,
        face_m=bolts.bolt_rows * bolts.row_spacing_m,
        across_m=across,
        cross_beams=bolts.bolt_rows,
    )
    count = bolts.bolt_rows * bill.let("columns", ceil(bill.length_m / across - 1e-9))
    bill.add("rock-bolt", "{N} × {columns} × {Lt}", count * length_m)
    bill.add("bearing-plate", "{N} × {columns}", count)


METHOD = Method(
    slug="rock-bolts",
    title="Rock bolts with crib work",
    summary="Force needed to hold a shallow slip, and the bolts, plates and frame that give it.",
    version=1,
    source=f"{GUIDE}, 5.4",
    countermeasure="rock-bolts",
    inputs=RockBolts,
    example={
        "slices": [{"weight_kn_m": 300, "base_angle_deg": 40, "base_length_m": 10.0}],
        "friction_angle_deg": 30,
        "cohesion_kpa": 6,
        "slip_angle_deg": 40,
        "bolt_inclination_deg": 30,
        "horizontal_spacing_m": 2.0,
        "row_spacing_m": 2.0,
        "bolt_rows": 5,
        "bolt_diameter_mm": 25.4,
        "bolt_area_mm2": 506.7,
        "hole_diameter_mm": 65,
        "ground_friction_mpa": 0.5,
        "beam_width_m": 0.3,
        "effective_depth_m": 0.235,
        "bar_count": 2,
        "bar_area_mm2": 126.7,
        "bar_diameter_mm": 12.7,
        "plate_hole_area_mm2": 1250,
    },
    outputs={
        "fs_unreinforced": Output("Factor of safety without bolts"),
        "required_force_kn_m": Output("Force needed", "kN/m"),
        "bolt_tension_kn": Output("Tension in a bolt", "kN"),
        "bolt_tensile_stress_mpa": Output("Tensile stress in a bolt", "MPa"),
        "bolt_shear_stress_mpa": Output("Shear stress in a bolt", "MPa"),
        "bond_length_m": Output("Bond length needed", "m"),
        "bolt_length_m": Output("Length of a bolt", "m"),
        "plate_width_mm": Output("Least width of a plate", "mm"),
        "bolt_ok": Output("The bolts pass"),
        **BEAM_OUTPUTS,
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    not_checked=(
        "Slips other than the one given, such as one behind the bolts.",
        "Tension and shear in a bolt acting together, corrosion, and the plate's thickness.",
        "Earthquake.",
    ),
    departures=(
        "The guide's concrete stress divides by the spacing of the bolts, which can pass a failing "
        "frame. The width of the beam is used.",
        "The pore pressure, which the guide defines and then drops, is restored.",
        "α is the bolt's inclination, so that α + β is its angle to the slip. The guide does not "
        "define λ; 1 gives plain equilibrium.",
        "On a grid that is not square the longer span governs. The guide's factor b/h is dropped.",
        "The stress under a plate is at most 0.3 σck, where the guide prints at least.",
    ),
)
