"""The chance of failure from the spread of the soils, by the Taylor series (Duncan, 2000)."""

from math import erfc, hypot, log, sqrt
from typing import NamedTuple

from design.methods.frame import Sheet
from design.methods.slope.equilibrium import Analysis
from design.methods.slope.slip import Slip
from design.methods.slope.stage import Stage

_RANGES = {
    "unit_weight_kn_m3": (1.0, 50.0),
    "cohesion_kpa": (0.0, 2000.0),
    "friction_angle_deg": (0.0, 85.0),
    "ru": (0.0, 1.0),
}


class Spread(NamedTuple):
    """The factor of one slip and its standard deviation. The factor is taken as lognormal."""

    fs: float
    deviation: float

    @property
    def beta(self) -> float:
        """The reliability index."""
        ratio = 1 + (self.deviation / self.fs) ** 2
        return log(self.fs / sqrt(ratio)) / sqrt(log(ratio))

    @property
    def chance(self) -> float:
        return erfc(self.beta / sqrt(2)) / 2


def least_reliable(stage: Stage) -> Spread | None:
    """Of the critical slips and their rivals, the likeliest to fail; None if no spread counts.

    It need not have the least factor: a slip through a soil that is little known may be likelier.
    """
    layers = stage.slope.layers
    first = len(stage.section.soils) - len(layers)  # A berm comes before them.
    deviations = [
        (first + i, name, deviation)
        for i, layer in enumerate(layers)
        for name, deviation in layer.deviations.items()
    ]
    if not deviations:
        return None
    spreads = (
        _spread(slip, found.study.analysis, deviations) or _spread(slip, "janbu", deviations)
        for found in stage.findings
        for slip in found.study.rivals()
    )
    return min(filter(None, spreads), key=lambda spread: spread.beta, default=None)


def _spread(
    slip: Slip, analysis: Analysis, deviations: list[tuple[int, str, float]]
) -> Spread | None:
    fs, total = slip.fs(analysis), 0.0
    for layer, name, deviation in deviations:
        mean, (least, most) = getattr(slip.section.soils[layer], name), _RANGES[name]
        values = max(mean - deviation, least), min(mean + deviation, most)
        low, high = (
            slip.within(slip.section.with_soil(layer, name, value)).fs(analysis) for value in values
        )
        if low is None or high is None:
            return None
        total = hypot(total, (high - low) * deviation / (values[1] - values[0]))
    return Spread(fs, total) if fs and total > 1e-6 * fs else None


def write_chance(sheet: Sheet, spread: Spread) -> None:
    sheet.step("Factor of the slip likeliest to fail", "Fm", spread.fs)
    sheet.step("Its standard deviation", "σF = √Σ((F₊ − F₋) / 2)²", spread.deviation)
    sheet.step("Coefficient of variation", "VF = {σF} / {Fm}", spread.deviation / spread.fs)
    sheet.step("Reliability index", "β = ln({Fm} / √(1 + {VF}²)) / √(ln(1 + {VF}²))", spread.beta)
    sheet.step("Chance of failure", "Pf = Φ(−β)", 100 * spread.chance, "%")
    sheet.warn(
        "The chance of failure counts only the spreads entered, each on its own, under the water "
        "and loads entered. It is not a chance per year."
    )
