from tests.access.route import Route
from tests.access.routes.ground import NEW, at_site, listed, of

SURVEY = of("joint_survey")


def block(f):
    return {"site": "TR-1", "block_size_m": 0.5}


ROUTES = [
    Route("add-joints", "inspector", "GET POST", at_site()),
    Route("edit-joints", "engineer", "GET POST", SURVEY),
    Route("delete-joints", "engineer", "GET POST", SURVEY),
    Route("hazard-rating", "inspector", "GET POST", at_site()),
    Route("rock-options", "viewer", "GET", at_site()),
    Route("api:jointsurvey-list", "viewer", data=listed("joint_survey")),
    Route("api:jointsurvey-list", "inspector", "POST", data=block),
    Route("api:jointsurvey-detail", "inspector", "PUT", data=block, **NEW),
    Route("api:jointsurvey-detail", "viewer", "GET", SURVEY),
    Route("api:jointsurvey-detail", "engineer", "PATCH DELETE", SURVEY),
    Route("api:jointsurvey-history", "viewer", "GET", SURVEY),
    Route("api:hazard-rating", "viewer", "GET", at_site()),
    Route("api:hazard-rating", "inspector", "PATCH", at_site()),
    Route("api:rock-options", "viewer", "GET", at_site(), listed("rock_paths")),
]
