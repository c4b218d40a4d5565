from uuid import uuid4

from tests.access.route import Route

LEG = {"side": "right", "length_m": 10, "angle_deg": 30}
NEW = {"args": lambda f: [uuid4()], "names_a_record": False}


def of(name, *more):
    return lambda f: [f(name).uuid, *more]


def at_site(*more):
    return lambda f: [f("site").code, *more]


def survey(f):
    return {"site": "TR-1", "legs": [LEG]}


def hole(f):
    return {"site": "TR-1"}


def soil(f):
    return {"office": f("office").pk, "table_row": "sand-dense"}


def listed(name):
    return lambda f: f(name) and {}


SOIL, SECTION, HOLE = of("named_soil"), of("taped_section"), of("borehole")
ROUTES = [
    Route(
        "add-section",
        "inspector",
        "GET POST",
        at_site("points"),
        lambda f: {"points_m": "0 0\n5 3"},
    ),
    Route("section", "viewer", "GET", SECTION),
    Route("edit-section", "engineer", "GET POST", of("taped_section", "legs")),
    Route("draw-section", "engineer", "GET POST", SECTION),
    Route("delete-section", "engineer", "GET POST", SECTION),
    Route("section-history", "viewer", "GET", SECTION),
    Route("add-borehole", "inspector", "GET POST", at_site()),
    Route("borehole", "viewer", "GET", HOLE),
    Route("edit-borehole", "engineer", "GET POST", HOLE),
    Route("delete-borehole", "engineer", "GET POST", HOLE),
    Route("borehole-history", "viewer", "GET", HOLE),
    Route("soil-list", "viewer", data=listed("named_soil")),
    Route("add-soil", "engineer", "GET POST", data=soil),
    Route("soil", "viewer", "GET", SOIL),
    Route("edit-soil", "engineer", "GET POST", SOIL),
    Route("delete-soil", "engineer", "GET POST", SOIL),
    Route("soil-history", "viewer", "GET", SOIL),
    Route("api:soil-list", "viewer", data=listed("named_soil")),
    Route("api:soil-list", "engineer", "POST", data=soil),
    Route("api:soil-detail", "viewer", "GET", SOIL),
    Route("api:soil-detail", "engineer", "PATCH DELETE", SOIL),
    Route("api:soil-history", "viewer", "GET", SOIL),
    Route("api:section-list", "viewer", data=listed("taped_section")),
    Route("api:section-list", "inspector", "POST", data=survey),
    Route("api:section-detail", "inspector", "PUT", data=survey, **NEW),
    Route("api:section-detail", "viewer", "GET", SECTION),
    Route("api:section-detail", "engineer", "PATCH DELETE", SECTION),
    Route("api:section-ground", "viewer", "GET", SECTION),
    Route("api:section-history", "viewer", "GET", SECTION),
    Route("api:borehole-list", "viewer", data=listed("borehole")),
    Route("api:borehole-list", "inspector", "POST", data=hole),
    Route("api:borehole-detail", "inspector", "PUT", data=hole, **NEW),
    Route("api:borehole-detail", "viewer", "GET", HOLE),
    Route("api:borehole-detail", "engineer", "PATCH DELETE", HOLE),
    Route("api:borehole-history", "viewer", "GET", HOLE),
]
