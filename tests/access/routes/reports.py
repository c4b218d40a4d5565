from tests.access.route import Route

ROUTES = [Route("home", "viewer")]
