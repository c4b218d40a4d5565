import json

import pytest
from django.core.management import CommandError
from django.urls import reverse

from inventory.loading import undoing
from inventory.models import FileImport, OwnMap
from tests.inventory.map_files import TILE, mbtiles, tile, villages

ENDLESS = (
    "CREATE VIEW tiles AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "
    "SELECT max(i) zoom_level, 0 tile_column, 0 tile_row, '' tile_data FROM n"
)


def offered(client, name):
    layers = client.get(reverse("map-layers")).json()["layers"]
    return next((each for each in layers if each["name"] == name), None)


def test_a_base_map_is_served_replaced_and_put_back(road, load, pages, viewer, manager, stranger):
    def served(z=TILE[0], x=TILE[1], y=TILE[2]):
        return client.get(offered(client, "Topo")["address"].format(z=z, x=x, y=y))

    client = pages(viewer)
    for picture in (tile(), tile(), tile("red")):
        load("basemap", mbtiles(picture), "--name=Topo", "--office", road.office.name)
    layer = offered(client, "Topo")
    (south, west), (north, east) = layer["options"]["bounds"]
    assert (south < 27.72 < north, west < 84.5 < east) == (True, True)
    assert layer["credit"] == "© A survey"
    assert (served().content, served()["Content-Type"]) == (tile("red"), "image/png")
    assert served(x=1).status_code == 204
    assert offered(pages(stranger), "Topo") is None
    undoing.undo(manager, FileImport.objects.first())
    assert served().content == tile()


def test_a_layer_in_utm_is_shown_in_degrees_with_its_names(road, load, pages, viewer, capsys):
    crs = {"type": "name", "properties": {"name": "EPSG:32645"}}
    load("layer", villages(at=(500_000, 3_000_000), crs=crs))
    assert "far from every road" in "".join(capsys.readouterr())
    reply = pages(viewer).get(offered(pages(viewer), "layer")["address"])
    (village,) = json.loads(b"".join(reply.streaming_content))["features"]
    assert village["properties"] == {"label": "<b>Jalbire</b>"}
    assert village["geometry"]["coordinates"][0] == 87  # The zone's central meridian.


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("basemap", b"a,b", "no MBTiles"),
        ("basemap", mbtiles()[:5000], "cut short"),
        ("basemap", mbtiles(b"\x1f\x8b vector"), "not pictures"),
        ("basemap", mbtiles(tiles=ENDLESS), "damaged"),
        ("layer", b"a,b", "no GIS file"),
        ("layer", villages(at=(27.7, 184.5)), "outside the world"),
    ],
    ids=range(6),
)
def test_a_file_that_is_no_map_is_refused(office, load, kind, content, cause):
    with pytest.raises(CommandError, match=cause):
        load(kind, content)
    assert not OwnMap.objects.exists()


def test_online_tiles_are_allowed_only_when_on_and_only_where_there_is_a_map(
    road, api, pages, manager, stranger
):
    def is_allowed(person, page="/sites/"):
        return "https://tiles.example.org" in pages(person).get(page)["Content-Security-Policy"]

    def change(**values):
        address = reverse("api:online-map", args=[road.office_id])
        return api(manager).patch(address, values, format="json").status_code

    assert change(uses_online_tiles=True) == 400
    for start in ("https://a.org; img-src *", "https://{s}.a.org", "https://*", "ftp://a.org"):
        assert change(tile_address=start + "/{z}/{x}/{y}.png") == 400
    assert change(tile_address="https://tiles.example.org/{z}/{x}.png") == 400
    assert change(tile_address="https://tiles.example.org/{z}/{x}/{y}.png?key=1") == 200
    assert (is_allowed(manager), offered(pages(manager), "Online map")) == (False, None)
    assert change(uses_online_tiles=True) == 200
    assert is_allowed(manager)
    assert not is_allowed(manager, "/account/")
    assert not is_allowed(stranger)
