"""A slope's factor of safety on circular slips, and what drains, earthworks or anchors add."""

from typing import NamedTuple

from design.methods.frame import Bill, Feed, Figure, Method, Output, Section, Sheet, refuse
from design.methods.parts.sources import GUIDE
from design.methods.slope import figure, working
from design.methods.slope.bolting import equivalent_block
from design.methods.slope.equilibrium import FACTOR_OF_SAFETY
from design.methods.slope.inputs import MOST_COHESION_KPA, MOST_FRICTION_DEG, Slope
from design.methods.slope.remedies import cut, drained, filled
from design.methods.slope.study import Stage, Study

USUAL_DRAWDOWN_M = 3.0  # Section 4.4.2.


class Findings(NamedTuple):
    before: Stage
    after: Stage | None
    cut_m2: float = 0.0
    fill_m2: float = 0.0


def calculate(slope: Slope, sheet: Sheet) -> Findings:
    study = _back_analysed(slope, sheet)
    before = _stage(study, slope.target_fs, sheet, "circle" if slope.circle else "surface_m")
    slip = before.critical
    sheet.heading("The slope as it stands")
    working.write_factor(sheet, slip, before.study.analysis, before.fs, "Slices as it stands")
    sheet.output("fs", before.fs)
    sheet.output("analysis", before.study.analysis)
    sheet.output("circle", working.circle_of(slip))
    sheet.output("slip_depth_m", slip.depth_m)
    sheet.output("slip_area_m2", slip.area_m2)
    for analysis in FACTOR_OF_SAFETY:
        sheet.output(f"fs_{analysis}", slip.fs(analysis))
    sheet.output("required_force_kn_m", before.force_kn_m)
    if before.neediest:
        sheet.heading("The slip that needs most force")
        working.write_force(sheet, before.neediest, before.study.analysis, slope.target_fs)
        sheet.output("force_circle", working.circle_of(before.neediest))

    has_works = slope.drains or slope.head_cut or slope.toe_load
    found = _with_works(slope, study, before, sheet) if has_works else Findings(before, None)
    final = found.after or before
    label = "Factor of safety with the works" if found.after else "Factor of safety"
    sheet.check("fs_ok", label, final.fs, ">=", slope.target_fs)
    sheet.output("remaining_force_kn_m", final.force_kn_m)
    if final.neediest:
        for key, value in equivalent_block(
            final.neediest, slope.target_fs, final.force_kn_m
        ).items():
            sheet.output(f"block_{key}", value)
    if slope.circle:
        sheet.warn("Only the given circle was analysed. Another may have a lower factor.")
    if slope.kh:
        sheet.warn("This is the earthquake case. The slope must also pass with kh = 0.")
    return found


def _back_analysed(slope: Slope, sheet: Sheet) -> Study:
    study, back = slope.study(), slope.back_analysis
    if back is None:
        return study
    cohesion = back.strength == "cohesion_kpa"
    most = MOST_COHESION_KPA if cohesion else MOST_FRICTION_DEG
    value = study.back_analyse(back.layer - 1, back.strength, back.fs, most)
    if value is None:
        raise refuse(
            "back_analysis",
            "No value from 0 to {most} in that layer gives a factor of {fs}. Check the water "
            "table, the other strength and the choice of layer.",
            most=most,
            fs=back.fs,
        )
    sheet.heading("Back-analysis")
    if cohesion:
        sheet.step("Cohesion that gives the stated factor", "c", value, "kPa")
    else:
        sheet.step("Friction angle that gives the stated factor", "φ", value, "°")
    sheet.output(f"back_analysed_{back.strength}", value)
    sheet.warn(
        "Every result uses the back-analysed strength of layer {layer}. It holds only if the "
        "water and loads entered are those under which the slope moved.",
        layer=back.layer,
    )
    return study.with_strength(back.layer - 1, back.strength, value)


def _stage(asked: Study, target_fs: float, sheet: Sheet, field: str) -> Stage:
    study = asked.settled
    if study.critical is None or study.fs is None:
        if study.circle:
            raise refuse(
                field,
                "The circle gives no slip. Its lower half must cut the ground twice within the "
                "section, keep above the base and carry soil that tends to slide.",
            )
        raise refuse(field, "No slip can form. Check the ground, the base and the least depth.")
    if study is not asked:
        sheet.warn(
            "Spencer's method has no solution on a critical circle, which is common on steep "
            "faces. Bishop's factor is used there."
        )
    working.warn_of_slices(sheet, study.critical, study.analysis, study.fs)
    working.warn_of_limits(sheet, study, study.critical)
    neediest, force = study.neediest(target_fs), 0.0
    if neediest:
        working.warn_of_limits(sheet, study, neediest)
        force = neediest.required_force_kn_m(study.analysis, target_fs)
    elif study.fs < target_fs:
        sheet.warn("The slope misses its target, yet Bishop's method finds no force to add.")
    return Stage(study, study.critical, study.fs, neediest, force)


def _with_works(slope: Slope, study: Study, before: Stage, sheet: Sheet) -> Findings:
    ground = study.section.ground
    dug = cut(study.section, slope.head_cut)
    built = filled(dug, slope.toe_load)
    cut_m2, fill_m2 = ground.area_above(dug.ground), built.ground.area_above(dug.ground)
    if slope.head_cut and cut_m2 < 1e-6:
        raise refuse("head_cut.level_m", "The bench is above the ground, so nothing is cut.")
    if slope.toe_load and fill_m2 < 1e-6:
        raise refuse("toe_load.level_m", "The bench is below the ground, so nothing is filled.")

    alone = {
        "drains": ("Drains alone", drained(study.section, slope.drains)),
        "head_cut": ("Cut at the head alone", dug),
        "toe_load": ("Fill at the toe alone", filled(study.section, slope.toe_load)),
    }
    rows = [("As it stands", before.fs, before.force_kn_m, 0.0, 0.0)]
    for field, (label, section) in alone.items():
        if getattr(slope, field):
            after = _stage(study.of(section), slope.target_fs, sheet, field)
            sheet.output(f"fs_with_{field}", after.fs)
            areas = ground.area_above(section.ground), section.ground.area_above(ground)
            rows.append((label, after.fs, after.force_kn_m, *areas))
    if len(rows) > 2:
        together = study.of(drained(built, slope.drains))
        after = _stage(together, slope.target_fs, sheet, "toe_load" if fill_m2 else "head_cut")
        rows.append(("All the works", after.fs, after.force_kn_m, cut_m2, fill_m2))
    columns = "Works", "Factor of safety", "Force still needed (kN/m)", "Cut (m³/m)", "Fill (m³/m)"
    sheet.table("Before and after", columns, rows)

    sheet.heading("The slope with the works")
    sheet.step("Area of the cut", "Ac", cut_m2, "m²", key="cut_volume_m3_m")
    sheet.step("Area of the fill", "Af", fill_m2, "m²", key="fill_volume_m3_m")
    working.write_factor(sheet, after.critical, after.study.analysis, after.fs, "Slices with works")
    sheet.output("fs_with_works", after.fs)
    if after.neediest:
        sheet.heading("The slip that still needs most force")
        working.write_force(sheet, after.neediest, after.study.analysis, slope.target_fs)
    if slope.drains:
        sheet.warn("The fall of the water table is assumed. Confirm it with piezometers.")
        if slope.drains.drawdown_m > USUAL_DRAWDOWN_M:
            sheet.warn("The guide expects horizontal drains to lower the water by only 1 to 3 m.")
        if any(layer.ru is not None for layer in slope.layers):
            sheet.warn("Drains change nothing in a layer that has its own pore pressure ratio.")
    return Findings(before, after, cut_m2, fill_m2)


def draw(slope: Slope, found: Findings) -> list[Figure]:
    before, after = found.before, found.after
    shapes = (
        *figure.draw_stage(before),
        *figure.given_circle(slope, before.critical),
        *figure.section_handles(slope),
    )
    figures: list[Figure] = [Section(title="The slope as it stands", shapes=shapes)]
    if after:
        shapes = (
            *figure.draw_stage(after, has_berm=bool(slope.toe_load)),
            figure.stroke(before.study.section.ground, "thin"),
            *figure.works_handles(slope),
        )
        figures.append(Section(title="The slope with the works", shapes=shapes))
    return figures


def measure(slope: Slope, found: Findings, bill: Bill) -> None:
    length = bill.length_m
    bill.add("excavation", "{Ac} × {length}", found.cut_m2 * length, "Cut at the head")
    bill.add("selected-fill", "{Af} × {length}", found.fill_m2 * length, "Fill at the toe")
    if drains := slope.drains:
        drilled = drains.length_m * length / drains.spacing_m
        bill.add("horizontal-drain", "{Ld} × {length} / {Sd}", drilled)


_BLOCK = {
    "slices": Output("Block on a plane that needs that force, for the bolts"),
    "friction_angle_deg": Output("Friction angle under the block", "°"),
    "cohesion_kpa": Output("Equivalent cohesion under the block", "kPa"),
    "slip_angle_deg": Output("Inclination of the slip's chord", "°"),
    "fs_target": Output("Target factor for the bolts"),
}

METHOD = Method(
    slug="slope-stability",
    title="Slope stability",
    summary="The critical slip circle, the force that a slope needs, and the effect of works.",
    version=1,
    source=f"{GUIDE}, 4.4.2 and 5.4.3, with Bishop's and Spencer's methods of slices",
    inputs=Slope,
    example={
        "surface_m": [[0, 0], [18, 0], [36, 10], [48, 14], [75, 15]],
        "base_elevation_m": -8,
        "layers": [
            {
                "name": "Colluvium",
                "unit_weight_kn_m3": 19,
                "cohesion_kpa": 6,
                "friction_angle_deg": 27,
            },
            {
                "name": "Weathered phyllite",
                "top_m": [[0, -3], [24, -3], [52, 5], [75, 7]],
                "unit_weight_kn_m3": 21,
                "cohesion_kpa": 25,
                "friction_angle_deg": 33,
            },
        ],
        "water_table_m": [[0, -0.5], [18, -0.5], [36, 7], [75, 12]],
        "drains": {"drawdown_m": 3, "outlet_level_m": 0.5},
    },
    outputs={
        "fs": Output("Factor of safety as the slope stands"),
        "analysis": Output("Method that gave it"),
        "circle": Output("Critical circle"),
        "slip_depth_m": Output("Greatest depth of that slip", "m"),
        "slip_area_m2": Output("Area of that slip", "m²"),
        "fs_ordinary": Output("Ordinary factor on that slip"),
        "fs_bishop": Output("Bishop's factor on that slip"),
        "fs_spencer": Output("Spencer's factor on that slip"),
        "required_force_kn_m": Output("Restraining force to reach the target", "kN/m"),
        "force_circle": Output("Circle that needs that force"),
        "back_analysed_cohesion_kpa": Output("Back-analysed cohesion", "kPa"),
        "back_analysed_friction_angle_deg": Output("Back-analysed friction angle", "°"),
        "fs_with_drains": Output("Factor with the drains alone"),
        "fs_with_head_cut": Output("Factor with the cut alone"),
        "fs_with_toe_load": Output("Factor with the fill alone"),
        "fs_with_works": Output("Factor with all the works"),
        "cut_volume_m3_m": Output("Volume of the cut", "m³/m"),
        "fill_volume_m3_m": Output("Volume of the fill", "m³/m"),
        "remaining_force_kn_m": Output("Force left for anchors, after any works", "kN/m"),
        **{f"block_{key}": output for key, output in _BLOCK.items()},
        "fs_ok": Output("The target is reached"),
    },
    calculate=calculate,
    draw=draw,
    measure=measure,
    feeds=tuple(Feed(f"block_{key}", "rock-bolts", key) for key in _BLOCK),
    slow=True,
    not_checked=(
        "Slips that are not circular, such as one along a thin weak seam or a joint in rock.",
        "Tension cracks, standing water, rapid drawdown and liquefaction.",
        "The sides of the slide: the section is taken as endless.",
        "Whether the drains achieve the fall entered, and the slope while the works are built.",
    ),
    departures=(
        "The guide's equation for the restraining force lists the pore force and leaves it out. "
        "It is subtracted here, since leaving it out overstates the resistance.",
        "The guide has the ordinary method only. Bishop's and Spencer's are added, and for both "
        "the force comes from Bishop's resistance at the target factor.",
        "The force is the greatest over all circles. The circle with the least factor seldom "
        "needs the most.",
        "Where Spencer's method has no solution on Bishop's critical circle, the lower of the two "
        "methods' factors is reported, with a warning.",
    ),
)
