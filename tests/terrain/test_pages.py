"""What the terrain shows: the list of unseen places, the strip, the maps and sheet 1."""

import io

import numpy as np
import pytest
from django.urls import reverse
from PIL import Image

from inspections.models import Inspection, Task
from inspections.visits.sheets import visit_document
from inventory.models import Countermeasure, Crossing, Road, Site
from inventory.roads.services import save_road
from inventory.sites.services import retire_site, save_countermeasure, save_site
from inventory.terrain import screening, services
from inventory.terrain.location_maps import location_map
from inventory.terrain.relief import Tile
from tests.terrain.valleys import TO_DEGREES, add_ground, valleys


def keys():
    return {place.key for place in screening.unseen_places(Road.objects.all())}


def test_one_click_makes_the_site_and_its_first_visit_once(
    terrain, inspector, engineer, pages, api
):
    text = pages(inspector).get(reverse("unseen-places")).text
    assert "This is a screen, and predicts no slide." in text
    assert "The terrain covers 22% of this road." in text
    assert "Catchment at least" in text
    key = "gully-right-1260-1260"
    reply = pages(inspector).post(reverse("register-place", args=["TR"]), {"place": key})
    site = Site.objects.get()
    assert reply.url == site.get_absolute_url()
    assert (site.from_m, site.side, site.hazards) == (1260, "right", ["debris-flow"])
    assert api(engineer).post("/api/v1/roads/TR/unseen/", {"key": key}).data["code"] == "TR-1"
    assert (Task.objects.get().reason, Site.objects.count()) == ("first-visit", 1)
    assert "Melton ratio 0.70" in pages(inspector).get(reply.url).text
    retire_site(None, site, "Looked at, and sound")
    assert key not in keys()
    assert api(engineer).post("/api/v1/roads/TR/unseen/", {"key": key}).status_code == 409


def test_a_site_across_the_road_is_not_the_gullys_unless_it_has_the_culvert(road, terrain):
    def found():
        return (
            Crossing.objects.with_sites().values_list("site_code", "has_culvert").get(station_m=630)
        )

    bank = save_site(None, Site(road=road, from_m=560, until_m=600, side="left"))
    assert found() == (None, False)
    save_countermeasure(None, Countermeasure(site=bank, kind="box-culvert"))
    assert found() == ("TR-1", True)
    assert "gully-right-630-630" not in keys()


def test_high_slopes_are_listed_around_the_sites_and_drawn_on_the_strip(site, manager, pages, api):
    add_ground(site.office, lambda x, y: 900 + np.minimum(x, 1200 - x) + 0 * y, 1500)  # 600 m, 45°.
    places = screening.unseen_places(Road.objects.all())
    assert {(p.kind, p.side, p.height_m, p.angle_deg) for p in places} == {
        ("slope", "right", 600, 45)
    }
    covered = [m for p in places for m in range(p.from_m, p.until_m)]
    assert {1550, 1900, 2150, 2480} <= set(covered)
    assert not {1400, 2000, 2060, 2600} & set(covered)
    ground = pages(manager).get("/").context["strip"].ground
    bars = [bar and (bar.slope.height_m, bar.is_whole) for bar in ground.rows["right"][1:6]]
    assert bars == [None, (600, False), (600, True), (600, True), None]  # Steps of 500 m.
    assert ground.rows["left"][4].slope.height_m == 0
    settings = f"/api/v1/offices/{site.office.pk}/terrain-settings/"
    api(manager).patch(settings, {"least_angle_deg": 46})
    assert not keys()


def test_tiles_show_streams_and_voids_and_a_phone_packs_them(road, inspector, api, pages):
    assert pages(inspector).get(reverse("map-layers")).json() == {"layers": []}
    add_ground(road.office, lambda x, y: np.where(abs(x + 300) < 100, np.nan, valleys(x, y)))
    relief = pages(inspector).get(reverse("map-layers")).json()["layers"][0]["address"]

    def around(x, y):
        across, down = map(int, Tile(15, 0, 0).pixels(*TO_DEGREES(x, y)))
        tile = api(inspector).get(relief.format(z=15, x=across // 256, y=down // 256))
        pixels = np.array(Image.open(io.BytesIO(tile.content)).convert("RGBA"), int)
        top, left = max(down % 256 - 4, 0), max(across % 256 - 4, 0)
        return pixels[top : top + 8, left : left + 8].reshape(-1, 4)

    def blueness(pixels):
        return (pixels[:, 2] - pixels[:, 0]).max()

    assert blueness(around(300, 1260)) > 40 > blueness(around(300, 1400))
    assert set(around(300, 1400)[:, 3]) == {255}
    assert set(around(-300, 1400)[:, 3]) == {0, 255}  # Hatched.
    assert set(around(-900, 1400)[:, 3]) == {0}
    packed = api(inspector).get("/api/v1/field/pack/?road=TR").json()["roads"][0]["relief"]
    for y in (0, 1200, 2500):
        east, north = TO_DEGREES(500, y)
        assert any(w < east < e and s < north < n for w, s, e, n in (t["bounds"] for t in packed))
    assert all(tile["bounds"][1] < 27.723 for tile in packed)  # The terrain ends there.
    add_ground(road.office)
    assert pages(inspector).get(reverse("map-layers")).json()["layers"][0]["address"] != relief


def test_a_signed_sheet_keeps_its_location_map(site, terrain, rate):
    drawn = location_map(site)
    # The site's marker is at 2+000 and 5 m to the right, and a unit is 5 m.
    assert drawn.road in ("M149 300 149 0", "M149 0 149 300")
    assert (149, 150, "2+000") in drawn.ticks
    assert "296 172 29 172" in drawn.streams  # The stream at 1+890 is 22 units south.
    rate(4)
    printed = visit_document(Inspection.objects.get()).html()
    assert drawn.contours
    assert drawn.contours in printed
    services.remove_terrain(None, terrain)
    save_road(None, site.road, {"centre_line": [[84.5, 27.69], [84.5002, 27.8]]})
    assert visit_document(Inspection.objects.get()).html() == printed
    assert location_map(Site.objects.get()).contours == ""


def test_the_api_gives_crossings_slopes_and_cuts(terrain, viewer, stranger, api):
    crossing = api(viewer).get("/api/v1/crossings/?road=tr").data["results"][1]
    assert (crossing["station_m"], crossing["melton"]) == (630, pytest.approx(0.7005, abs=1e-3))
    assert not api(stranger).get("/api/v1/crossings/").data["results"]
    slopes = api(viewer).get("/api/v1/roads/TR/slopes/").data["slopes"]
    assert {each["height_m"] for each in slopes if each["side"] == "right"} == {450}
    cut = api(viewer).get("/api/v1/roads/TR/cut/?station_m=630&left_m=0&right_m=30").data
    assert cut[-1] == {"offset_m": 30, "level_m": pytest.approx(509, abs=0.02)}
