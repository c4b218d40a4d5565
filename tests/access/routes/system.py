from tests.access.route import ANYONE, Route

ROUTES = [
    Route("health", ANYONE),
    Route("js-messages", ANYONE),
    Route("api-schema", ANYONE),
    Route("api-docs", ANYONE),
]
