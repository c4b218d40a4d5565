"""The categories of a hazard rating, and the scores that people gave them."""

from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from inventory.access import OfficeQuerySet
from inventory.models import Site

SCORES = (3, 9, 27, 81)


def _category(label: Any, *answers: Any) -> "models.PositiveSmallIntegerField[Any, int | None]":
    choices = list(zip(SCORES, answers, strict=True))
    return models.PositiveSmallIntegerField(label, choices=choices, null=True, blank=True)


class HazardAnswers(models.Model):
    """A score that is given here stands in for the one that the site's records give."""

    office_path = "site__road__office"

    site = models.OneToOneField(Site, models.CASCADE, related_name="hazard_answers")
    width = _category(
        _("share of the road’s width that a slide takes"),
        *(_("Up to 5%"), _("6 to 25%"), _("26 to 50%"), _("Over half")),
    )
    offset = _category(
        _("step in the road, or deposit on it"),
        _("A crack"),
        _("A step of 2.5 cm, or a deposit of 15 cm"),
        _("A step of 5 cm, or a deposit of 30 cm"),
        _("A step of 10 cm, or a deposit of 60 cm"),
    )
    length = _category(_("length of road affected"), _("8 m"), _("30 m"), _("70 m"), _("120 m"))
    ditch = _category(
        _("what the ditch catches"), _("Nearly all"), _("Most"), _("Little"), _("Nothing")
    )
    falls = _category(
        _("how often rocks fall"), _("Seldom"), _("Now and then"), _("Often"), _("All the time")
    )
    block = _category(
        _("size of a block, or volume of a fall"),
        _("0.3 m, or 2 m³"),
        _("0.6 m, or 5 m³"),
        _("0.9 m, or 7 m³"),
        _("1.2 m, or 9 m³"),
    )
    use = _category(
        _("effect on traffic"),
        _("A small delay"),
        _("Part of the road stays open"),
        _("Closed for up to some days"),
        _("Closed for over a week, or with no detour"),
    )
    traffic = _category(_("vehicles a day"), "50", "200", "450", _("800 or more"))

    objects = OfficeQuerySet["HazardAnswers"].as_manager()
    history = HistoricalRecords()

    def __str__(self) -> str:
        return gettext("Hazard rating")
