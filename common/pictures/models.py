"""The abstract model of a stored picture."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from uuid import uuid4

from django.core.files.base import ContentFile
from django.db import models
from django.http import FileResponse, Http404
from django.urls import reverse

from common.pictures import heic
from common.pictures.decoding import DecodedPicture, digest

PICTURE_SIZES = "file|preview|thumbnail"


class Picture(models.Model):
    """A file kept as it was received, with two upright JPEG copies for pages and sheets.

    Rows may share files (a revision copies its visit's photos), so deleting a row leaves them.
    """

    file_route = ""  # Name of the API route that takes `uuid` and `size` and checks who asks.

    uuid = models.UUIDField(default=uuid4, unique=True)
    file = models.FileField(upload_to="pictures/%Y/%m")
    preview = models.FileField(upload_to="pictures/%Y/%m")
    thumbnail = models.FileField(upload_to="pictures/%Y/%m")
    sha256 = models.CharField(max_length=64)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()

    class Meta:
        abstract = True

    @contextmanager
    def storing(self, picture: DecodedPicture) -> Iterator[None]:
        """Write the files, and take them away again unless the row is saved inside the block."""
        self.sha256 = digest(picture.original)
        self.width, self.height = picture.width, picture.height
        # A resend that loses a race takes its files away, so it must not share their names.
        stem = f"{self.uuid}-{secrets.token_hex(4)}"
        files = [
            (self.file, f"{stem}.{picture.extension}", picture.original),
            (self.preview, f"{stem}-preview.jpg", picture.preview),
            (self.thumbnail, f"{stem}-thumbnail.jpg", picture.thumbnail),
        ]
        is_kept = False
        try:
            for field, name, content in files:
                field.save(name, ContentFile(content), save=False)
            yield
            is_kept = self.pk is not None
        finally:
            if not is_kept:
                for field, _name, _content in files:
                    field.delete(save=False)

    def url(self, size: str) -> str:
        return reverse(self.file_route, kwargs={"uuid": self.uuid, "size": size})

    @property
    def file_url(self) -> str:
        return self.url("file")

    @property
    def preview_url(self) -> str:
        return self.url("preview")

    @property
    def thumbnail_url(self) -> str:
        return self.url("thumbnail")

    @property
    def link_url(self) -> str:
        """Say where the thumbnail leads: to the preview, or to a HEIC that has none."""
        is_card = (self.width, self.height) == heic.STAND_IN_SIZE
        return self.file_url if is_card and self.file.name.endswith(".heic") else self.preview_url

    def response(self, size: str) -> FileResponse:
        try:
            response = FileResponse(getattr(self, size).open("rb"), as_attachment=size == "file")
        except FileNotFoundError as error:
            raise Http404 from error
        response["Cache-Control"] = "private, max-age=86400"
        return response
