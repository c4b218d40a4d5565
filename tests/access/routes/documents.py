from django.core.files.uploadedfile import SimpleUploadedFile

from tests.access.route import Route


def of(name):
    return lambda f: [f(name).uuid]


def upload(**more):
    return lambda f: {"file": SimpleUploadedFile("wall.dwg", b"AC1032"), **more}


ROUTES = [
    Route("add-site-document", "inspector", "GET POST", lambda f: [f("site").code], upload()),
    Route("add-plan-document", "inspector", "GET POST", of("draft_plan"), upload()),
    Route("add-order-document", "inspector", "GET POST", of("work_order"), upload()),
    Route("edit-document", "engineer", "GET POST", of("document")),
    Route("delete-document", "engineer", "GET POST", of("document")),
    Route("api:document-list", "viewer", data=lambda f: f("document") and {}),
    Route("api:document-list", "inspector", "POST", data=upload(site="TR-1"), format="multipart"),
    Route("api:document-detail", "viewer", "GET", of("document")),
    Route("api:document-detail", "engineer", "PATCH DELETE", of("document")),
    Route("api:document-file", "viewer", "GET", of("document")),
]
