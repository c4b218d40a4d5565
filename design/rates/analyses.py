"""Rate analysis: what a unit of work costs, from its norm and the prices of a year."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.money import round_money
from common.tables.spelling import plain
from inventory.sites.snapshots import Stored


class ResourceKind(models.TextChoices):
    LABOUR = "labour", _("Labour")
    MATERIAL = "material", _("Materials")
    EQUIPMENT = "equipment", _("Equipment")


def resource_key(name: str) -> str:
    """Reduce a resource's name to what a norm and a price must share."""
    return " ".join(plain(name).casefold().split())


class Input(Stored):
    """One resource of a norm, at its price."""

    resource: str
    kind: ResourceKind
    unit: str
    quantity: Decimal
    price: Decimal
    haulage: Decimal = Decimal(0)

    @property
    def amount(self) -> Decimal:
        return self.quantity * (self.price + self.haulage)


class Analysis(Stored):
    """Nothing is rounded but the rate. A plan's line keeps a copy of the one that priced it."""

    per: Decimal
    tools_percent: Decimal
    overhead_percent: Decimal
    inputs: list[Input]

    @property
    def tools(self) -> Decimal:
        labour = [each.amount for each in self.inputs if each.kind == ResourceKind.LABOUR]
        return sum(labour, Decimal(0)) * self.tools_percent / 100

    @property
    def direct(self) -> Decimal:
        return sum((each.amount for each in self.inputs), self.tools)

    @property
    def overhead(self) -> Decimal:
        return self.direct * self.overhead_percent / 100

    @property
    def rate(self) -> Decimal:
        return round_money((self.direct + self.overhead) / self.per)


def analyse(norm: Any, prices: Mapping[str, Any], overhead_percent: Decimal) -> Analysis | None:
    """Price a norm, unless one of its resources has no price."""
    if norm.unpriced(prices):
        return None
    inputs = [
        Input(
            resource=price.resource,
            kind=price.kind,
            unit=price.unit,
            quantity=Decimal(each["quantity"]),
            price=price.price,
            haulage=price.haulage,
        )
        for each in norm.resources
        for price in [prices[resource_key(each["resource"])]]
    ]
    own = norm.overhead_percent
    return Analysis(
        per=norm.per,
        tools_percent=norm.tools_percent,
        overhead_percent=overhead_percent if own is None else own,
        inputs=inputs,
    )
