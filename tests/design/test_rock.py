"""A rock face from its survey to its rating, its analyses and the choice of protection."""

from datetime import timedelta
from decimal import Decimal
from uuid import uuid4

import pytest

from design.calculations.freshness import JOINTS_CHANGED, Freshness
from inspections.visits.services import review
from inventory.models import JointSurvey, Road
from inventory.rock.services import delete_survey, save_survey
from inventory.sites.services import save_site
from reports.hazard.rating import kinds_of

RATING = "/api/v1/sites/TR-1/hazard-rating/"


def scores(client):
    return {
        each["kind"]: ({s["letter"]: s["score"] for s in each["scores"]}, each["total"])
        for each in client.get(RATING).json()
    }


def test_the_rating_fills_itself_and_asks_the_rest(joint_survey, rock_cut, inspector, api, pages):
    """A block of 0.3 m is 0.984 ft, and 3^0.984 = 2.9. 3^√(200 / 50) = 9."""
    client = api(inspector)
    Road.objects.update(aadt=200)
    assert scores(client) == {"rock": ({"D": None, "E": None, "F": 3, "G": 9, "H": 9}, 27)}
    assert "at least 27" in pages(inspector).get("/sites/TR-1/").text
    asked, _folded = pages(inspector).get("/sites/TR-1/hazard-rating/").text.split("Overrule")
    assert 'name="ditch"' in asked
    assert 'name="block"' not in asked

    incident = {"site": "TR-1", "road": "TR", "station": "2+010", "hazard": "rockfall"}
    for day in (1, 2):
        sent = incident | {"date": f"2026-07-0{day}", "blockage": "open"}
        assert client.put(f"/api/v1/incidents/{uuid4()}/", sent).status_code == 201
    client.patch(RATING, {"ditch": 81, "block": 27})
    assert scores(client) == {"rock": ({"D": 81, "E": 9, "F": 27, "G": 9, "H": 9}, 135)}
    client.patch(RATING, {"block": None})
    assert scores(client)["rock"][0]["F"] == 3
    assert client.patch(RATING, {"ditch": 5}).status_code == 400
    rock_cut.refresh_from_db()
    assert rock_cut.rank == ""


def test_a_slide_is_rated_by_its_length(site, viewer, api):
    """60 m is 196.9 ft, and 3^√(196.9 / 25) = 21.8. Any traffic over 880 a day scores 100."""
    Road.objects.update(aadt=9000)
    assert scores(api(viewer)) == {"slide": ({"A": 27, "B": None, "C": 22, "G": 9, "H": 100}, 161)}
    save_site(None, site, {"hazards": ["rockfall", "landslide"]})
    assert list(scores(api(viewer))) == ["rock", "slide"]


def test_a_survey_is_sent_once_and_refused_by_its_place(rock_cut, inspector, api):
    address, sent = f"/api/v1/joint-surveys/{uuid4()}/", {"site": "TR-1"}
    assert "Give a joint set" in api(inspector).put(address, sent).text
    sent["joint_sets"] = [{"dip_deg": dip, "dip_direction_deg": 10} for dip in (40, 95)]
    assert "Row 2" in api(inspector).put(address, sent).json()["joint_sets"][0]
    sent["joint_sets"].pop()
    assert [api(inspector).put(address, sent).status_code for _twice in "12"] == [201, 200]


@pytest.mark.parametrize(
    ("method", "filled"),
    [
        ("rock-kinematics", {"face_direction_deg": 185, "face_angle_deg": 70}),
        ("rock-plane", {"plane_angle_deg": 40, "face_angle_deg": 70}),
        ("rock-wedge", {"joint_a": {"dip_deg": 45, "dip_direction_deg": 105}}),
        ("rockfall-path", {"start_m": [26, 45], "road_m": [-4, 4], "block_size_m": 0.3}),
    ],
)
def test_each_analysis_opens_on_the_section_and_joints(joint_survey, viewer, api, method, filled):
    inputs = api(viewer).get(f"/api/v1/sites/TR-1/design/{method}/").json()["inputs"]
    assert {name: inputs[name] for name in filled} == filled


def test_paths_follow_the_latest_block_size_whenever_it_arrives(rock_paths, rock_cut, joint_survey):
    def why():
        return Freshness.of_site(rock_cut).out_of_date(rock_paths)

    earlier = {"block_size_m": 2, "date": joint_survey.date - timedelta(days=9)}
    save_survey(None, JointSurvey(site=rock_cut), earlier)
    save_survey(None, JointSurvey(site=rock_cut), {"face_direction_deg": 100})
    assert why() is None
    delete_survey(None, joint_survey)
    assert why() == JOINTS_CHANGED


def test_the_options_differ_in_cost_life_and_effect(rock_paths, viewer, api):
    found = api(viewer).get("/api/v1/sites/TR-1/rockfall-options/").json()
    options = {each["key"]: each for each in found}
    assert list(options) == ["scaling", "shotcrete", "ditch", "wall", "fence", "net", "shed"]
    scaling, shed = options["scaling"], options["shed"]
    assert (scaling["stopped_percent"], scaling["life_years"]) == (40, 5)
    assert (shed["stopped_percent"], shed["life_years"]) == (95, 50)
    # 60 m at the starter rate, over 50 years, with 1% a year of upkeep.
    assert Decimal(shed["yearly_cost"]) == 60 * 1_500_000 * Decimal("0.03")
    # 45 m at 70° is 57.47 m² a metre with a fifth for unevenness, at 450 + 0.1 × 2,400 a m².
    assert Decimal(scaling["price"]) == 2_379_000
    assert 90 <= options["wall"]["stopped_percent"] < 100
    assert [key for key, each in options.items() if not each["is_assumed"]] == list(options)[2:6]


def test_a_rated_rock_face_calls_for_the_rating_of_rockfall(bare_site, send_visit, engineer):
    assert kinds_of(bare_site) == ["slide"]
    review.check_visit(engineer, send_visit({"rock-face": 4}, at=bare_site))
    assert kinds_of(save_site(None, bare_site, {"hazards": []})) == ["rock"]
    assert kinds_of(save_site(None, bare_site, {"hazards": ["landslide"]})) == ["rock", "slide"]
