"""Figures that a large office's dashboard would be too slow to count at each visit."""

from django.db import models

from inventory.models import Office


class RatedYear(models.Model):
    """`reports.dashboard.rated_years` writes it, from the visits alone."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="+")
    year = models.PositiveSmallIntegerField()
    rated = models.PositiveIntegerField()  # Sites.
    poor = models.PositiveIntegerField()  # Those of them that were found poor or failed.
    counted_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["office", "year"], name="one_rated_year")]

    def __str__(self) -> str:
        return f"{self.year}: {self.poor}/{self.rated}"
