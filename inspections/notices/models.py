"""Messages to one person, shown in the product and sent by e-mail."""

from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from inspections.weather.models.rain import RainReading
from inventory.access import OfficeQuerySet
from inventory.models import Office, Person

WITHDRAWN = "withdrawn"


class NoticeQuerySet(OfficeQuerySet["Notice"]):
    def to(self, person: Person) -> Self:
        """Keep a person's last word on each subject."""
        return self.visible_to(person).filter(person=person, is_replaced=False)

    def standing(self) -> Self:
        """Keep those that were neither replaced nor are withdrawals."""
        return self.filter(is_replaced=False).exclude(state=WITHDRAWN)

    def saying(self, state: str) -> Self:
        """Keep the last words that gave this state. With none, any that stands will do."""
        return self.filter(is_replaced=False, state=state) if state else self.standing()

    def unread(self) -> Self:
        return self.filter(read_at=None)


class Notice(models.Model):
    office_path = "office"

    office = models.ForeignKey(Office, models.CASCADE, related_name="+")
    person = models.ForeignKey(Person, models.CASCADE, related_name="notices")
    key = models.CharField(max_length=150)  # Names its subject.
    state = models.CharField(max_length=64, blank=True)  # The facts whose change would be news.
    is_replaced = models.BooleanField(default=False)  # By a later notice on its subject.
    title = models.CharField(max_length=300)
    text = models.TextField(blank=True)
    link = models.CharField(max_length=300, blank=True)
    # Heavy rain that opened nothing. The notice offers to inspect its gauge's stretch.
    reading = models.ForeignKey(RainReading, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    read_at = models.DateTimeField(null=True)
    mailed_at = models.DateTimeField(null=True)
    mail_error = models.CharField(max_length=300, blank=True)

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["office", "key", "person"],
                condition=models.Q(is_replaced=False),
                name="one_last_word",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("notice", args=[self.pk])
