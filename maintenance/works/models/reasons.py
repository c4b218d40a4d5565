"""The reason that someone gave for going past an order's estimate, money or lines."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.fields import optional_number
from common.money import money_text, plain_number
from inventory.access import OfficeQuerySet
from maintenance.works.models.orders import WorkOrder


class Matter(models.TextChoices):
    OVERRUN = "overrun", _("Over the estimate")
    PROGRAMME = "programme", _("Beyond the programme’s money")
    NEW_ITEM = "new-item", _("A new item")
    UNMEASURED = "unmeasured", _("Lines not measured")
    CHANGED = "changed", _("The contract changed after a bill")


SENTENCES = {
    Matter.OVERRUN: _("It comes to %(figure)s, against an estimate of %(limit)s."),
    Matter.PROGRAMME: _("It takes %(figure)s, and the programme gives the site %(limit)s."),
    Matter.NEW_ITEM: _("“%(detail)s” is a new item, of %(figure)s."),
    Matter.UNMEASURED: _("Lines with no quantity done: %(figure)s of %(limit)s."),
    Matter.CHANGED: _("The contract’s rates or terms changed after a bill was signed."),
}


class Justification(models.Model):
    office_path = "order__office"

    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="justifications")
    matter = models.CharField(_("matter"), max_length=10, choices=Matter)
    figure = optional_number(_("figure"))
    limit = optional_number(_("limit"))
    detail = models.CharField(max_length=300, blank=True)
    reason = models.CharField(_("reason"), max_length=500, blank=True)
    given_by = models.CharField(max_length=300, blank=True)
    given_on = models.DateField(_("date"))

    objects = OfficeQuerySet["Justification"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        is_count, regional = self.matter == Matter.UNMEASURED, self.order.office.regional
        facts = {
            name: plain_number(value) if is_count else money_text(value, regional)
            for name, value in (("figure", self.figure), ("limit", self.limit))
            if value is not None
        }
        return str(SENTENCES[Matter(self.matter)] % (facts | {"detail": self.detail}))
