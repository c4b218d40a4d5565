"""The work order that the crew takes along."""

from common.pdf import Document, Section
from maintenance.models import WorkOrder
from maintenance.works.choices import PhotoStage

MOST_PHOTOS = 4  # Of each stage.


def order_document(order: WorkOrder) -> Document:
    photos = [p for stage in PhotoStage for p in order.photos.filter(stage=stage)[:MOST_PHOTOS]]
    context = {
        "order": order,
        "regional": order.office.regional,
        "items": order.items.select_related("site"),
        "changes": order.changes.select_related("site", "countermeasure"),
        "photos": photos,
    }
    section = Section("maintenance/order_sheet.html", context, list(photos))
    return Document(str(order), order.code, [section])
