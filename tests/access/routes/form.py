from tests.access.route import ANYONE, SIGNED_IN, Route

ROUTES = [
    Route("form", ANYONE),
    Route("form-worker", ANYONE),
    Route("form-manifest", ANYONE),
    Route("load-outbox", SIGNED_IN),
    Route("api:field-session", SIGNED_IN),
    Route("api:field-pack", "inspector", query=lambda f: {"road": "TR"}),
    Route("api:field-pack", "inspector", query=lambda f: {"site": "TR-1"}),
    Route("api:field-pack", SIGNED_IN, query=lambda f: {"tasks": "true"}),
]
