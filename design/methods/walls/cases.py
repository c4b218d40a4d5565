"""The load cases, with the limits of the road guide's table 6.2.5."""

from math import inf
from typing import NamedTuple

from design.methods.frame import Sheet, Text, refuse, say
from design.methods.parts.maths import atan
from design.methods.walls.inputs import Surroundings
from design.methods.walls.model import Wall

SEISMIC_HEIGHT_M = 8.0  # Section 6.2.3 (4).


class Limits(NamedTuple):
    sliding: float
    eccentricity_share: float
    bearing_relief: float  # The factor on bearing drops from 3 to 2 in an earthquake.
    overall: float

    @property
    def share(self) -> float:
        """What is required of any other factor of safety, against the normal case."""
        return self.sliding / NORMAL.sliding


NORMAL = Limits(1.5, 1 / 6, 1.0, 1.5)
SEISMIC = Limits(1.2, 1 / 3, 1.5, 1.2)


class Case(NamedTuple):
    key: str
    limits: Limits
    water_m: float = 0.0  # Above the heel.
    kh: float = 0.0

    @property
    def name(self) -> Text:
        return _NAMES[self.key]


_NAMES = {"dry": say("Dry"), "wet": say("Wet"), "earthquake": say("Earthquake")}
DRY = Case("dry", NORMAL)


def declare_missing(site: Surroundings, height_m: float, sheet: Sheet) -> None:
    """Tell the sheet of each check that the wall's surroundings leave unmade."""
    if site.water_height_m is None:
        sheet.lacks(
            "wet_case",
            "The wet case was not checked. Enter the height of the water behind the wall.",
        )
    if site.seismic_kh is None:
        sheet.lacks(
            "earthquake_case",
            "The earthquake case was not checked. Enter the horizontal seismic coefficient.",
        )
    elif not site.seismic_kh and height_m > SEISMIC_HEIGHT_M + 1e-9:
        sheet.lacks(
            "earthquake_case",
            "A wall over {limit} m needs an earthquake check. Enter a seismic coefficient above 0.",
            limit=SEISMIC_HEIGHT_M,
        )
    elif not site.seismic_kh:
        sheet.warn("No earthquake is allowed for, as its coefficient is 0.")
    if not site.hillside:
        sheet.lacks(
            "overall_stability",
            "Overall stability, and bearing near a slope, were not checked. Enter the ground under "
            "and in front of the wall.",
        )
    if site.rise_m == inf:
        sheet.lacks(
            "slope_behind",
            "The slope behind the wall is taken as endless, so it was not checked for slips. "
            "Enter its height.",
        )
    if site.water_height_m == 0:
        sheet.warn("No water is allowed for behind the wall, so it is only as safe as its drains.")
    if site.embankment_height_m and not site.backfill_slope_deg:
        sheet.warn("The ground behind is level, so the height of its slope is not used.")


def load_cases(wall: Wall, sheet: Sheet) -> list[Case]:
    """The cases that the inputs allow."""
    site, cases = wall.site, [DRY]
    water, kh, friction = site.water_height_m, site.seismic_kh, wall.fill.friction_deg
    endless = site.backfill_slope_deg if wall.rise_m == inf else 0.0
    if endless > friction:
        raise refuse(
            "backfill_slope_deg", "A slope steeper than the fill's friction angle needs its height."
        )
    if (water or 0) > wall.height_m + 1e-9:
        raise refuse("water_height_m", "The water can't stand higher than the wall.")
    if water or (site.hillside and site.hillside.water_depth_m is not None):
        cases.append(Case("wet", NORMAL, water_m=water or 0.0))
    if kh and atan(kh) > friction - 1:
        raise refuse("seismic_kh", "Even level fill slides in an earthquake this strong.")
    if kh and endless > friction - atan(kh):
        sheet.lacks(
            "earthquake_case",
            "The earthquake case was not checked, as an endless slope this steep would slide. "
            "Enter the height of the slope behind the wall.",
        )
    elif kh:
        cases.append(Case("earthquake", SEISMIC, kh=kh))
    return cases
