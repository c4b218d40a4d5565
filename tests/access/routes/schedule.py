from tests.access.route import OWNER, SIGNED_IN, Route


def job(f):
    return [f("viewers_job").uuid]


ROUTES = [
    Route("job-list", SIGNED_IN),
    Route("job", OWNER, args=job),
    Route("job-file", OWNER, args=job),
    Route("api:job-list", SIGNED_IN),
    Route("api:job-detail", OWNER, args=job),
    Route("api:job-file", OWNER, args=job),
]
