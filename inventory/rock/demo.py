"""The demo's rock cut. All of it is made up."""

from collections.abc import Sequence

from inventory.ground.demo import MADE_UP, ROAD
from inventory.ground.services import save_section
from inventory.models import JointSurvey, Person, Section, Site
from inventory.rock.services import save_survey

CUT = [[-14, -9], [-4, 0], [8, 0], [14, 20], [17, 21], [23, 38], [32, 42]]


def build(by: Person, sites: Sequence[Site]) -> None:
    site = next(each for each in sites if each.hazards == ["rockfall"])
    save_section(by, Section(site=site), {"points_m": CUT, **ROAD})
    sets = [{"dip_deg": d, "dip_direction_deg": b} for d, b in ((45, 105), (70, 235), (42, 190))]
    face = {"face_angle_deg": 70, "face_direction_deg": 185, "block_size_m": 0.4}
    save_survey(by, JointSurvey(site=site, note=MADE_UP), {"joint_sets": sets, **face})
