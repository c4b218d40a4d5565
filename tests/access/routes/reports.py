from tests.access.route import Route


def site(f):
    return [f("site").code]


def named(*args):
    return {"args": lambda f: args, "names_a_record": False}


ROUTES = [
    Route("home", "viewer"),
    Route("results", "viewer"),
    Route("report-file", "viewer", query=lambda f: {"page": 1}, **named("results", "pdf")),
    Route("site-sheets", "viewer", "GET", site, query=lambda f: {"page": 1}),
    Route("api:report", "viewer", **named("results")),
    Route("api:report-file", "viewer", query=lambda f: {"extension": "xlsx"}, **named("results")),
    Route("api:site-sheets", "viewer", "GET", site),
]
