"""What an engineer enters for rock bolts."""

from typing import Self

from pydantic import model_validator

from design.methods.frame import Inputs, Point, number, refuse, rows
from design.methods.parts.beam import Beam
from design.methods.parts.maths import cos, sin, tan
from design.methods.slope.inputs import check_rising, optional_line

MOST_FREE_LENGTH_M = 20.0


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
    fs_target: float = number("Target factor of safety", "Fp", "", 1, 5, default=1.2, group="Slip")
    unit_weight_kn_m3: float = number(
        "Unit weight",
        "γ",
        "kN/m³",
        10,
        30,
        default=20.0,
        group="Slip",
        help="It gives the thickness of the slip from its weight.",
        picks=("soil-unit-weight",),
    )
    greatest_thickness_m: float = number(
        "Thickest slip for bolts",
        "",
        "m",
        1,
        10,
        default=3.0,
        group="Slip",
        help="The guide uses them on slips about 1 to 3 m thick.",
    )
    face_m: tuple[Point, ...] | None = optional_line(
        "Face to be bolted", "x and level. The rows are centred on it.", "Section", most=100
    )
    slip_m: tuple[Point, ...] | None = optional_line(
        "Deepest slip",
        "With the face, each row is checked against it. A slope's analysis gives both.",
        "Section",
        most=100,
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
        MOST_FREE_LENGTH_M,
        default=2.0,
        group="Bolts",
        help="Along the bolt. The bond starts there.",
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
        check_rising("face_m", self.face_m)
        check_rising("slip_m", self.slip_m)
        if bool(self.face_m) != bool(self.slip_m):
            absent = "slip_m" if self.face_m else "face_m"
            raise refuse(absent, "Give both the face and the deepest slip, or neither.")
        if self.efficiency <= 1e-6:
            raise refuse("bolt_inclination_deg", "At this angle a bolt does not resist the slip.")
        if self.hole_diameter_mm <= self.bolt_diameter_mm:
            raise refuse("hole_diameter_mm", "The hole must be wider than the bolt.")
        if min(self.horizontal_spacing_m, self.row_spacing_m) <= self.beam_width_m:
            raise refuse("beam_width_m", "A beam must be narrower than the spacing of the bolts.")
        return self
