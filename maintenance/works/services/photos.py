"""The rule of a work order's photos."""

from django.utils.translation import gettext as _

from common.errors import ConflictError
from inventory.photos.services import PhotoService
from maintenance.models import WorkOrder, WorkPhoto
from maintenance.works.choices import WorkStatus


class WorkPhotos(PhotoService[WorkPhoto]):
    def check_open(self, owner: WorkOrder) -> None:
        if owner.status == WorkStatus.VERIFIED:
            raise ConflictError(_("A verified work order never changes."), code="status")


work_photos = WorkPhotos(WorkPhoto, "order")
