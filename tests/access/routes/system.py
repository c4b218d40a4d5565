from tests.access.route import ANYONE, Route

ROUTES = [
    Route("manual", ANYONE, args=lambda f: ["README.md"]),
    Route("health", ANYONE),
    Route("js-messages", ANYONE),
    Route("language", ANYONE, "POST", data=lambda f: {"language": "en"}),
    Route("api-schema", ANYONE),
    Route("api-docs", ANYONE),
]
