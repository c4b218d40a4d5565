from uuid import uuid4

from inventory.models import ApiToken
from tests.access.route import ANYONE, SIGNED_IN, Route


def office(f):
    return [f("office").pk]


def member(f):
    return [f("viewer").memberships.get().pk]


def road(f):
    return [f("road").code]


def site(f):
    return [f("site").code]


def wall(f):
    return [f("wall").uuid]


def managers_office(f):
    f("administrator")
    return {"name": "New office"}


def token(f):
    ApiToken.objects.create(person=f("viewer"), name="A script", sha256="0")
    return [0]


def new(**options):
    return {"args": lambda f: [uuid4()], "names_a_record": False, **options}


ROUTES = [
    Route("set-up", ANYONE, "GET POST", lambda f: ["guess"]),
    Route("restore", ANYONE, "GET POST", lambda f: ["guess"]),
    Route("sign-in", ANYONE, "GET POST"),
    Route("sign-out", SIGNED_IN, "POST"),
    Route("choose-password", ANYONE, "GET POST", lambda f: ["MQ", "guess"]),
    Route("account", SIGNED_IN, "GET POST"),
    Route("change-password", SIGNED_IN, "GET POST"),
    Route("revoke-token", ANYONE, "POST", token),  # Only its owner's: see test_people.
    Route("office-list", "viewer"),
    Route("add-office", "manager", "GET POST", data=managers_office),
    Route("office", "viewer", "GET", office),
    Route("switch-office", "viewer", "POST", office),
    Route("edit-office", "manager", "GET POST", office),
    Route("office-history", "manager", "GET", office),
    Route("add-member", "manager", "GET POST", office),
    Route("edit-member", "manager", "GET POST", member),
    Route("password-link", "manager", "POST", member),
    Route("road-list", "viewer"),
    Route("add-road", "engineer", "GET POST"),
    Route("road", "viewer", "GET", road),
    Route("edit-road", "engineer", "GET POST", road),
    Route("delete-road", "manager", "GET POST", road),
    Route("road-history", "viewer", "GET", road),
    Route("add-post", "engineer", "GET POST", road),
    Route("delete-post", "engineer", "GET POST", lambda f: [f("km_post").pk]),
    Route("map-roads", "viewer"),
    Route("map-layers", "viewer"),
    Route("map-sites", "viewer"),
    Route("search", "viewer", query=lambda f: {"q": "slope"}),
    Route("site-list", "viewer"),
    Route(
        "add-site",
        "inspector",
        "GET POST",
        data=lambda f: {"road": f("road").pk, "from_m": "1+000", "consequence": "low"},
    ),
    Route("site", "viewer", "GET", site),
    Route("edit-site", "engineer", "GET POST", site),
    Route("retire-site", "engineer", "GET POST", site),
    Route("reinstate-site", "engineer", "POST", site),
    Route("delete-site", "engineer", "GET POST", site),
    Route("site-history", "viewer", "GET", site),
    Route("add-countermeasure", "inspector", "GET POST", site),
    Route("countermeasure-list", "viewer"),
    Route("countermeasure", "viewer", "GET", wall),
    Route("edit-countermeasure", "engineer", "GET POST", wall),
    Route("delete-countermeasure", "engineer", "GET POST", wall),
    Route("countermeasure-history", "viewer", "GET", wall),
    Route("api:office-list", "viewer"),
    Route("api:office-list", "manager", "POST", data=managers_office),
    Route("api:office-detail", "viewer", "GET", office),
    Route("api:office-detail", "manager", "PATCH", office, lambda f: {"region": "Gandaki"}),
    Route("api:membership-list", "viewer"),
    Route(
        "api:membership-list",
        "manager",
        "POST",
        data=lambda f: {"office": f("office").pk, "username": "new", "role": "viewer"},
    ),
    Route("api:membership-detail", "viewer", "GET", member),
    Route("api:membership-detail", "manager", "PATCH", member, lambda f: {"post": "Clerk"}),
    Route("api:road-list", "viewer"),
    Route(
        "api:road-list",
        "engineer",
        "POST",
        data=lambda f: {"office": f("office").pk, "code": "N", "name": "New"},
    ),
    Route("api:road-detail", "viewer", "GET", road),
    Route("api:road-detail", "engineer", "PATCH", road, lambda f: {"aadt": 900}),
    Route("api:road-detail", "manager", "DELETE", lambda f: [f("empty_road").code]),
    Route("api:road-preview", "engineer", "POST", road, lambda f: {"start_m": 500}),
    Route("api:road-history", "viewer", "GET", road),
    Route(
        "api:road-locate",
        "viewer",
        "GET",
        road,
        query=lambda f: {"latitude": 27.75, "longitude": 84.5},
    ),
    Route("api:kmpost-list", "viewer"),
    Route(
        "api:kmpost-list",
        "engineer",
        "POST",
        data=lambda f: {"road": "TR", "station_m": 3000, "latitude": 27.727, "longitude": 84.5},
    ),
    Route("api:kmpost-detail", "viewer", "GET", lambda f: [f("km_post").pk]),
    Route("api:kmpost-detail", "engineer", "DELETE", lambda f: [f("km_post").pk]),
    Route("api:site-list", "viewer"),
    Route("api:site-list", "inspector", "POST", data=lambda f: {"road": "TR", "from_m": 100}),
    Route("api:site-detail", "viewer", "GET", site),
    Route(
        "api:site-detail", "inspector", "PUT", **new(data=lambda f: {"road": "TR", "from_m": 100})
    ),
    Route("api:site-detail", "engineer", "PATCH DELETE", site),
    Route("api:site-history", "viewer", "GET", site),
    Route("api:site-retire", "engineer", "POST", site, lambda f: {"reason": "Cut away"}),
    Route("api:site-reinstate", "engineer", "POST", site),
    Route("api:countermeasure-list", "viewer"),
    Route(
        "api:countermeasure-list",
        "inspector",
        "POST",
        data=lambda f: {"site": "TR-1", "kind": "crib-work"},
    ),
    Route("api:countermeasure-detail", "viewer", "GET", wall),
    Route(
        "api:countermeasure-detail",
        "inspector",
        "PUT",
        **new(data=lambda f: {"site": "TR-1", "kind": "crib-work"}),
    ),
    Route("api:countermeasure-detail", "engineer", "PATCH DELETE", wall),
]
