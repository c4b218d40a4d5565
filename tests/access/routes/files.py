from django.core.files.uploadedfile import SimpleUploadedFile

from tests.access.route import SIGNED_IN, Route

SITES = {"args": lambda f: ["sites"], "names_a_record": False}


def sites_file(f):
    return {"file": SimpleUploadedFile("sites.csv", b"road,s_no,from\nTR,9,1+000\n")}


def as_csv(f):
    return {"extension": "csv"}


def draft(f):
    return [f("draft_import").uuid]


def saved(f):
    return [f("saved_import").uuid]


ROUTES = [
    Route("files", "viewer"),
    Route("load", "engineer", "GET POST", data=sites_file, **SITES),
    Route("template", SIGNED_IN, **SITES),
    Route("export", "viewer", query=as_csv, **SITES),
    Route("import", "viewer", "GET", draft),
    Route("import", "engineer", "POST", draft),
    Route("import-bad-rows", "viewer", "GET", draft),
    Route("discard-import", "engineer", "POST", draft),
    Route("undo-import", "engineer", "GET POST", saved),
    Route("api:load", "engineer", "POST", data=sites_file, format="multipart", **SITES),
    Route("api:template", SIGNED_IN, **SITES),
    Route("api:export", "viewer", query=as_csv, **SITES),
    Route("api:fileimport-list", "viewer"),
    Route("api:fileimport-detail", "viewer", "GET", saved),
    Route("api:fileimport-bad-rows", "viewer", "GET", draft),
    Route("api:fileimport-undo", "engineer", "POST", saved),
]
