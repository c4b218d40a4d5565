"""The strip's rows for the height and steepness of the ground above each side."""

from typing import NamedTuple

from inventory.models import Road, RoadTerrain, TerrainSettings
from inventory.stations import station_text
from inventory.terrain import wording
from inventory.terrain.screening import is_high
from inventory.terrain.slopes import SIDES, STEP_M, Slope, stored_slopes

BAR_UNITS = 24


class Bar(NamedTuple):
    """One step's ground: its highest high slope, or else its highest."""

    slope: Slope
    units: int  # Its height, against the road's highest.
    is_high: bool
    is_whole: bool  # The terrain covers all of the step.
    label: str


class GroundAbove(NamedTuple):
    rows: dict[str, list[Bar | None]]  # None is unknown.
    highest_m: int
    settings: TerrainSettings


def ground_above(road: Road, starts: range) -> GroundAbove | None:
    survey = RoadTerrain.objects.filter(road=road, covered_percent__gt=0).first()
    if survey is None:
        return None
    settings = TerrainSettings.of(road.office)
    highest = max(Slope(*each).height_m for each in survey.slopes)

    def bar(start: int, slopes: list[Slope]) -> Bar | None:
        if not slopes:
            return None
        top = max(slopes, key=lambda each: (is_high(each, settings), each.height_m))
        length = min(start + starts.step, road.end_m or 0) - max(start, road.start_m)
        label = f"{station_text(top.station_m)}: {wording.of_slope(top)}"
        units = max(round(BAR_UNITS * top.height_m / max(highest, 1)), 1)
        return Bar(top, units, is_high(top, settings), len(slopes) >= length // STEP_M, label)

    rows = {}
    for side in SIDES:
        steps: dict[int, list[Slope]] = {}
        for slope in stored_slopes(survey.slopes, side):
            # A step shorter than the spacing of the slopes takes the nearest.
            reach = STEP_M // 2 if starts.step < STEP_M else 0
            first, last = ((slope.station_m + m) // starts.step for m in (-reach, reach))
            for index in range(first, last + 1):
                steps.setdefault(index * starts.step, []).append(slope)
        rows[side] = [bar(start, steps.get(start, [])) for start in starts]
    return GroundAbove(rows, highest, settings)
