"""Pull-out of one layer of reinforced earth, and the limits on its fill (road guide 6.3.7)."""

from typing import Literal

from design.methods.frame import Inputs, Method, Output, Sheet, choice, number
from design.methods.parts import soil
from design.methods.parts.maths import tan
from design.methods.parts.sources import GUIDE

MOST_FINES_PERCENT = {"geogrid": 50.0, "strip": 25.0}  # Table 6.3.7.
LARGEST_GRAIN_MM = 300.0


class Layer(Inputs):
    reinforcement: Literal["geogrid", "strip"] = choice(
        "Reinforcement",
        {"geogrid": "Geogrid or geotextile", "strip": "Steel strips"},
        group="Layer",
    )
    depth_m: float = number("Depth below the top", "z", "m", 0.1, 30, group="Layer")
    embedded_length_m: float = number(
        "Length behind the slip surface", "Le", "m", 0.1, 30, group="Layer"
    )
    coverage_ratio: float = number(
        "Share of the plan that it covers",
        "Rc",
        "",
        0.01,
        1,
        group="Layer",
        help="1 for a full sheet. For strips, their width over their spacing.",
    )
    tension_kn_m: float = number("Tension to resist", "T", "kN/m", 0.1, 1000, group="Layer")
    interface_friction_deg: float = number(
        "Friction between it and the fill", "φ", "°", 5, 60, group="Layer"
    )
    interface_cohesion_kpa: float = number(
        "Cohesion between it and the fill", "c", "kPa", 0, 50, default=0.0, group="Layer"
    )
    fs_pullout: float = number(
        "Factor of safety on pull-out", "Fs", "", 1, 5, default=2.0, group="Layer"
    )
    unit_weight_kn_m3: float = soil.unit_weight(group="Fill")
    fines_percent: float = number("Fine fraction", "", "%", 0, 100, group="Fill")
    max_grain_size_mm: float = number("Largest grain", "", "mm", 0.1, 1000, group="Fill")


def calculate(layer: Layer, sheet: Sheet) -> None:
    sheet.heading("Pull-out")
    stress = sheet.step(
        "Pressure on the layer", "σ = {γ} × {z}", layer.unit_weight_kn_m3 * layer.depth_m, "kPa"
    )
    grip = sheet.step(
        "Resistance for each metre embedded",
        "r = 2 × ({c} + {σ} × tan({φ})) × {Rc}",
        2
        * (layer.interface_cohesion_kpa + stress * tan(layer.interface_friction_deg))
        * layer.coverage_ratio,
        "kPa",
    )
    allowed = sheet.step(
        "Allowable resistance",
        "Ra = {r} × {Le} / {Fs}",
        grip * layer.embedded_length_m / layer.fs_pullout,
        "kN/m",
        key="allowable_resistance_kn_m",
    )
    sheet.step(
        "Length needed",
        "Ln = {Fs} × {T} / {r}",
        layer.fs_pullout * layer.tension_kn_m / grip,
        "m",
        key="required_length_m",
    )
    sheet.check("pullout_ok", "Pull-out", allowed, ">=", layer.tension_kn_m, "kN/m")
    sheet.check(
        "fines_ok",
        "Fines in the fill",
        layer.fines_percent,
        "<",
        MOST_FINES_PERCENT[layer.reinforcement],
        "%",
    )
    if layer.reinforcement == "strip":
        sheet.check(
            "grain_ok", "Largest grain", layer.max_grain_size_mm, "<=", LARGEST_GRAIN_MM, "mm"
        )
    else:
        sheet.warn("The guide sets no grain size for geogrids, but angular gravel damages them.")


METHOD = Method(
    slug="reinforced-earth",
    title="Pull-out of reinforced earth",
    summary="Grip of one layer of geogrid or strips, and whether the fill suits it.",
    version=1,
    source=f"{GUIDE}, 6.3.7",
    inputs=Layer,
    example={
        "reinforcement": "geogrid",
        "depth_m": 2.0,
        "embedded_length_m": 1.5,
        "coverage_ratio": 1.0,
        "tension_kn_m": 12,
        "interface_friction_deg": 30,
        "unit_weight_kn_m3": 19,
        "fines_percent": 20,
        "max_grain_size_mm": 75,
    },
    outputs={
        "allowable_resistance_kn_m": Output("Allowable resistance", "kN/m"),
        "required_length_m": Output("Embedded length needed", "m"),
        "pullout_ok": Output("Pull-out passes"),
        "fines_ok": Output("The fines are within the limit"),
    },
    calculate=calculate,
    not_checked=(
        "Rupture, corrosion and the joint with the facing.",
        "Stability of the block and of the whole slope.",
        "Anchor plates, which hold by bearing and not by friction.",
    ),
    departures=(
        "The guide's formula is for a full sheet. It is multiplied by the share of the "
        "plan covered, "
        "as its table does for strips; the table gives a half-covering geogrid the full value.",
        "The pressure on the layer is that of the fill alone, with no help from a surcharge.",
    ),
)
