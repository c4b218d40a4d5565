"""The record of forms that were sent."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Receipt(models.Model):
    """One sending of a form, and the answer that it got. See `common.pages.resends`."""

    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key_sha256 = models.CharField(max_length=64)
    content_sha256 = models.CharField(max_length=64)
    answer = models.TextField(blank=True)  # Encrypted. Empty while the first sending is at work.
    sent_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["key_sha256", "content_sha256"], name="one_receipt")
        ]

    def __str__(self) -> str:
        return self.key_sha256
