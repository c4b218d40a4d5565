import hashlib

from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from design.plans.services.plans import delete_plan
from maintenance.models import Document

PAGE = b"<html><b>A web page that calls itself a PDF</b>"


def send(client, name="नक्सा.pdf", content=PAGE, **owner):
    body = {"file": SimpleUploadedFile(name, content, "text/html"), **owner}
    return client.post("/api/v1/documents/", body, format="multipart")


def test_a_document_is_kept_once_and_only_ever_downloaded(api, pages, inspector, viewer, site):
    first, again = (send(api(inspector), site="TR-1") for _ in range(2))
    assert (first.status_code, again.status_code, again.json()) == (201, 200, first.json())
    assert first.json()["sha256"] == hashlib.sha256(PAGE).hexdigest()
    assert first.json()["file"] in pages(viewer).get(site.get_absolute_url()).text

    reply = pages(viewer).get(first.json()["file"])
    assert b"".join(reply.streaming_content) == PAGE
    assert reply["Content-Type"] == "application/octet-stream"
    assert reply["Content-Disposition"].startswith("attachment; filename*=utf-8''%E0%A4%A8")
    assert reply["X-Content-Type-Options"] == "nosniff"


def test_a_refused_document_says_why(api, inspector, site, draft_plan, settings):
    client = api(inspector)
    assert "not a kind of file" in send(client, "wall.pdf.exe", site="TR-1").text
    assert "Give one of" in send(client).text
    assert "Give one of" in send(client, site="TR-1", plan=draft_plan.uuid).text
    settings.MAX_UPLOAD_BYTES = 2**20
    assert "limit of 1 MB" in send(client, content=bytes(2**20 + 1), site="TR-1").text
    assert not Document.objects.exists()


def test_a_site_shows_its_plans_and_orders_documents_and_keeps_a_deleted_drafts(
    pages, engineer, site, draft_plan, work_order, django_capture_on_commit_callbacks
):
    client = pages(engineer)
    for kind, owner in (("plan", draft_plan), ("order", work_order)):
        file = SimpleUploadedFile(f"{kind}.DWG", b"AC1032")
        address = reverse(f"add-{kind}-document", args=[owner.uuid])
        assert f"{kind}.DWG" in client.post(address, {"file": file}, follow=True).text
    delete_plan(engineer, draft_plan)
    page = client.get(site.get_absolute_url()).text
    assert "plan.DWG" in page
    assert "order.DWG" in page

    kept = Document.objects.get(site=site)
    with django_capture_on_commit_callbacks(execute=True):
        client.post(reverse("delete-document", args=[kept.uuid]))
    assert not default_storage.exists(kept.file.name)
    assert default_storage.exists(Document.objects.get().file.name)
