"""An office's own maps, with a stand-in for the online tiles."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from inventory.models import MapSettings
from tests.inventory.map_files import tile


@pytest.fixture
def tile_server():
    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            server.referers.add(self.headers["Referer"])
            self.send_response(200)
            self.end_headers()
            self.wfile.write(tile("lightblue"))

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        server.referers = set()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_own_maps_lie_under_a_map_and_the_tile_server_learns_no_page(
    page, live_server, sign_in, site, viewer, basemap, gis_layer, tile_server
):
    origin = f"http://127.0.0.1:{tile_server.server_port}"
    address = origin + "/{z}/{x}/{y}.png"
    MapSettings.objects.create(office=site.office, tile_address=address, uses_online_tiles=True)
    sign_in(viewer.username)
    page.goto(live_server.url + site.get_absolute_url())
    for start in (origin, f"/api/v1/maps/{basemap.uuid}/"):
        expect(page.locator(f".leaflet-tile-loaded[src^='{start}']").first).to_be_visible()
    assert tile_server.referers == {live_server.url + "/"}
    page.locator(".leaflet-shapes-pane path").click()
    expect(page.locator(".leaflet-popup-content")).to_have_text("<b>Jalbire</b>")
