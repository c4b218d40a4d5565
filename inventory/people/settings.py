"""The base of an office's settings. Each app's page and API route for them build on it."""

from typing import Any, ClassVar, Self

from django.db import models

from inventory.access import OfficeQuerySet
from inventory.people.models import Office


class OfficeSettings(models.Model):
    """One row for an office, which is stored only once the office has changed a default."""

    office_path = "office"

    office = models.OneToOneField(Office, models.PROTECT, related_name="+")

    objects: ClassVar[Any] = OfficeQuerySet[Any].as_manager()

    class Meta:
        abstract = True

    @classmethod
    def defaults(cls, office: Office) -> dict[str, Any]:
        """Return the defaults that depend on the office."""
        return {}

    @classmethod
    def of(cls, office: Office) -> Self:
        stored: Any = cls.objects.filter(office=office).first()
        settings: Self = stored or cls(**cls.defaults(office))
        settings.office = office
        return settings
