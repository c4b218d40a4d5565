from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from common.errors import ConflictError
from inventory.photos import services
from maintenance.models import WorkOrder, WorkPhoto
from maintenance.works.services import progress
from maintenance.works.services.photos import work_photos
from tests.builders import picture


def test_a_photo_is_refused_if_its_order_is_verified_while_it_is_decoded(
    order_to_verify, inspector, engineer, monkeypatch, settings, tmp_path
):
    settings.MEDIA_ROOT, decode = tmp_path, services.decode_picture
    depth = len(connection.atomic_blocks)

    def verify_meanwhile(*args, **options):
        assert len(connection.atomic_blocks) == depth  # Decoding holds no lock.
        progress.verify(engineer, WorkOrder.objects.get())
        return decode(*args, **options)

    monkeypatch.setattr(services, "decode_picture", verify_meanwhile)
    with pytest.raises(ConflictError, match="verified"):
        work_photos.store(inspector, picture(), "a.jpg", order=order_to_verify, stage="after")
    assert (WorkPhoto.objects.count(), list(tmp_path.rglob("*.jpg"))) == (0, [])


def test_a_photo_stays_if_its_order_was_verified_since_it_was_fetched(order_to_verify, engineer):
    photo, _ = work_photos.store(None, picture(), "a.jpg", order=order_to_verify, stage="after")
    progress.verify(engineer, WorkOrder.objects.get())
    with pytest.raises(ConflictError, match="verified"):
        work_photos.remove(engineer, photo)


def test_a_resend_is_known_even_after_the_verification(
    order_to_verify, api, inspector, engineer, stranger
):
    address = f"/api/v1/work-photos/{uuid4()}/"

    def send(colour, by=inspector):
        file = SimpleUploadedFile("a.jpg", picture(colour))
        sent = {"order": order_to_verify.uuid, "stage": "after", "file": file}
        reply = api(by).put(address, sent, format="multipart")
        return reply.status_code, reply.data.get("code")

    assert send("red") == (201, None)
    progress.verify(engineer, order_to_verify)
    assert [send("red"), send("blue")] == [(200, None), (409, "other_photo")]
    assert send("red", stranger) == (404, "not_found")
