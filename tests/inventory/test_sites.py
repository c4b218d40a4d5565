from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError

from inventory.models import Countermeasure, KmPost, Site
from inventory.roads import services as roads
from inventory.sites import services as sites

FORM = {"from_m": "3+000", "consequence": "medium"}


def listed(client, query):
    return [site.code for site in client.get(f"/sites/?{query}").context["page"]]


def test_a_site_typed_by_station_gets_the_next_number_and_a_position(pages, inspector, site):
    reply = pages(inspector).post("/sites/add/", FORM | {"road": site.road_id, "from_m": "५+५४१"})
    assert reply["Location"] == "/sites/TR-2/"
    assert Site.objects.get(s_no=2).position == pytest.approx((27.75, 84.5), abs=1e-5)


def test_a_site_placed_by_position_gets_its_station_side_and_distance(road):
    site = sites.save_site(None, Site(road=road, latitude=27.75, longitude=84.499))
    assert (site.from_m, site.side, site.offset_m) == (5541, "left", 99)  # 0.001° is 98.6 m.


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"from_m": "40+000"}, "from_m", "40+000 is past the end of TR, at 11+082."),
        ({"from_m": "27"}, "from_m", "km or in m"),
        ({"until_m": "2+000"}, "until_m", "before the start of the site"),
        ({"from_m": "", "latitude": 0, "longitude": 0}, "from_m", "Give a station or a position"),
        ({"from_m": "", "latitude": 84.5, "longitude": 27.75}, "latitude", "probably swapped"),
        ({"latitude": 27.79, "longitude": 84.5}, "latitude", "7.0 km from station 3+000"),
        ({"s_no": 1}, "s_no", "TR-1 exists"),
    ],
)
def test_a_bad_site_is_refused_beside_its_field(pages, inspector, site, change, field, words):
    reply = pages(inspector).post("/sites/add/", FORM | {"road": site.road_id} | change)
    assert words in reply.context["form"].errors[field][0]
    assert Site.objects.count() == 1


def test_a_position_follows_its_station_unless_it_was_given(site):
    assert sites.save_site(None, site, {"from_m": 5541, "until_m": 5541}).latitude == pytest.approx(
        27.75, abs=1e-5
    )
    sites.save_site(None, site, {"latitude": 27.751})
    assert sites.save_site(None, site, {"from_m": 5500}).latitude == 27.751


def test_sites_stay_on_the_ground_when_the_line_is_replaced(site, pages, viewer):
    position, road = site.position, site.road
    roads.save_road(None, road, {"centre_line": road.centre_line[::-1]})
    site.refresh_from_db()
    assert (site.from_m, site.until_m, site.side) == (11_082 - 2060, 11_082 - 2000, "left")
    assert site.position == position
    assert "2+000</del> → 9+022" in pages(viewer).get("/sites/TR-1/history/").text


def test_a_road_cannot_be_cut_short_of_its_sites(empty_road):
    sites.save_site(None, Site(road=empty_road, from_m=9000))
    with pytest.raises(ValidationError, match="past the end"):
        roads.save_road(None, empty_road, {"end_m": 8000})


def test_a_second_countermeasure_of_a_kind_is_numbered(site):
    second = sites.save_countermeasure(None, Countermeasure(site=site, kind="gabion-wall"))
    assert second.part.key == "gabion-wall#2"


def test_a_site_with_a_sheet_is_retired_and_never_deleted(site, draft, engineer, pages):
    with pytest.raises(ValidationError, match="Retire it instead"):
        sites.delete_site(engineer, site)
    sites.retire_site(engineer, site, "Cut away by the widening")
    client = pages(engineer)
    assert (listed(client, ""), listed(client, "state=retired")) == ([], ["TR-1"])
    assert "Cut away by the widening" in client.get("/sites/TR-1/history/").text


def test_the_second_of_two_people_editing_a_site_is_told(pages, engineer, manager, site):
    address = "/sites/TR-1/edit/"
    seen = pages(engineer).get(address).context["seen"]
    pages(manager).post(address, FORM | {"seen": seen, "description": "First"})
    reply = pages(engineer).post(address, FORM | {"seen": seen, "description": "Second"})
    assert "Someone else changed this" in reply.text
    assert Site.objects.get().description == "First"


def test_a_phone_may_resend_a_site_after_the_office_has_changed_it(api, inspector, engineer, road):
    address, sent = f"/api/v1/sites/{uuid4()}/", {"road": "TR", "from_m": 700, "side": "left"}
    assert api(inspector).put(address, sent).status_code == 201
    api(engineer).patch("/api/v1/sites/TR-1/", {"side": "both"})
    again = api(inspector).put(address, sent)
    assert (again.status_code, again.json()["code"], again.json()["side"]) == (200, "TR-1", "both")
    assert api(inspector).put(address, sent | {"from_m": 800}).status_code == 409


def test_the_list_is_searched_filtered_and_sorted_from_its_address(pages, viewer, site, rate):
    other = Site(road=site.road, from_m=500, hazards=["rockfall"], description="साना पहिरो")
    sites.save_site(None, other)
    rate(4)
    client = pages(viewer)
    for query, codes in {
        "": ["TR-2", "TR-1"],
        "sort=rank": ["TR-1", "TR-2"],
        "sort=-rank": ["TR-1", "TR-2"],  # A site never rated is last either way.
        "q=tr-1": ["TR-1"],
        "q=2%2B030": ["TR-1"],
        "q=पहिरो": ["TR-2"],
        "hazard=rockfall": ["TR-2"],
        "rank=none": ["TR-2"],
        "countermeasure=gabion-wall": ["TR-1"],
        "after=1%2B000": ["TR-1"],
    }.items():
        assert listed(client, query) == codes, query
    assert [each["code"] for each in client.get("/map/sites.json?rank=B").json()["sites"]] == [
        "TR-1"
    ]
    assert "is not a station" in client.get("/sites/?after=soon").text


def test_the_search_box_goes_straight_to_a_single_match(pages, viewer, stranger, site, bare_site):
    def found(person, text):
        return pages(person).get("/search/", {"q": text})["Location"]

    assert found(viewer, "tr-2") == found(viewer, "Ch 5+000") == "/sites/TR-2/"
    assert found(viewer, "TR") == "/sites/?q=TR"
    assert found(stranger, "TR-2") == "/sites/?q=TR-2"


def test_the_map_follows_a_new_km_post_at_once(road, viewer, pages):
    def tick_of_km_6():
        (shape,) = pages(viewer).get("/map/roads.json").json()["roads"]
        return shape["ticks"][6]

    assert tick_of_km_6() == pytest.approx([6, 27.7 + 6000 / 110_815.4, 84.5], abs=1e-5)
    roads.add_posts(None, road, [KmPost(road=road, station_m=6000, latitude=27.75, longitude=84.5)])
    assert tick_of_km_6() == pytest.approx([6, 27.75, 84.5])
