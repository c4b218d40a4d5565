from tests.access.route import SIGNED_IN, Route

ROUTES = [Route("form", SIGNED_IN)]
