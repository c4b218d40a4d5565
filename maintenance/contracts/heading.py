"""What heads a work order's measurement book, bills and certificate."""

from typing import Any, Self

from common.regional import Regional
from design.models import CostSettings
from inventory.sites.snapshots import Stored
from maintenance.works.models.orders import WorkOrder


class Heading(Stored):
    regional: Regional
    office: str
    order: str
    place: str
    contractor: str
    contract: str
    headings: dict[str, str]  # The office's own.

    @classmethod
    def of(cls, order: WorkOrder, **rest: Any) -> Self:
        """Take the order as it stands now. `rest` are a subclass's own fields."""
        return cls(
            regional=order.office.regional,
            office=order.office.name,
            order=str(order),
            place=", ".join(str(each) for each in (order.road, order.site, order.stations) if each),
            contractor=order.crew,
            contract=str(order.contract) if order.has_contract else "",
            headings=CostSettings.of(order.office).headings,
            **rest,
        )
