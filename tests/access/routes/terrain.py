from inventory.terrain.relief import Tile
from tests.access.route import Route

GULLY = "gully-right-630-630"


def office(f):
    return [f("office").pk]


def road(f):
    f("terrain")
    return [f("road").code]


def terrain(f):
    return [f("terrain").uuid]


def tile(f):
    pixels = Tile(14, 0, 0).pixels(84.5, 27.71)
    return [f("terrain").office_id, 14, *(int(each // 256) for each in pixels)]


def loaded(f):
    f("terrain")
    return {}


ROUTES = [
    Route("terrain", "viewer", query=loaded),
    Route("unseen-places", "viewer", query=loaded),
    Route("map-catchments", "viewer", query=loaded),
    Route("remove-terrain", "engineer", "GET POST", terrain),
    Route("terrain-settings", "manager", "GET POST", office),
    Route("road-terrain", "viewer", "GET", road, query=lambda f: {"at": "630"}),
    Route("register-place", "inspector", "POST", road, lambda f: {"place": GULLY}),
    Route("api:terrain-list", "viewer", query=loaded),
    Route("api:terrain-detail", "viewer", "GET", terrain),
    Route("api:terrain-detail", "engineer", "DELETE", terrain),
    Route("api:crossing-list", "viewer", query=loaded),
    Route("api:road-slopes", "viewer", "GET", road),
    Route("api:road-cut", "viewer", "GET", road, query=lambda f: {"station_m": 630}),
    Route("api:unseen-places", "viewer", "GET", road),
    Route("api:unseen-places", "inspector", "POST", road, lambda f: {"key": GULLY}),
    Route("api:terrain-settings", "viewer", "GET", office),
    Route("api:terrain-settings", "manager", "PATCH", office),
    Route("api:terrain-tile", "viewer", "GET", tile),
]
