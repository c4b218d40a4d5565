from tests.access.route import Route
from tests.inventory.map_files import TILE


def basemap(f):
    return [f("basemap").uuid]


def office(f):
    return [f("office").pk]


ROUTES = [
    Route("edit-map", "engineer", "GET POST", basemap),
    Route("delete-map", "engineer", "GET POST", basemap),
    Route("edit-online-map", "manager", "GET POST", office),
    Route("api:ownmap-list", "viewer", data=lambda f: f("basemap") and {}),
    Route("api:ownmap-detail", "viewer", "GET", basemap),
    Route("api:ownmap-detail", "engineer", "PATCH DELETE", basemap),
    Route("api:ownmap-tile", "viewer", "GET", lambda f: [*basemap(f), *TILE]),
    Route("api:ownmap-shapes", "viewer", "GET", lambda f: [f("gis_layer").uuid]),
    Route("api:online-map", "viewer", "GET", office),
    Route("api:online-map", "manager", "PATCH", office),
]
