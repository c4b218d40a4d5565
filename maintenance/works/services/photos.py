"""The rule of a work order's photos."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.errors import ConflictError
from inventory.models import Person
from inventory.photos.services import PhotoService
from maintenance.models import WorkOrder, WorkPhoto
from maintenance.works.choices import WorkStatus


class WorkPhotos(PhotoService[WorkPhoto]):
    def require_to_add(self, actor: Person | None, photo: WorkPhoto) -> None:
        super().require_to_add(actor, photo)
        if photo.measurement and photo.measurement.order != photo.order:
            raise ValidationError({"measurement": _("It is of another work order.")})

    def check_open(self, owner: WorkOrder) -> None:
        if owner.status == WorkStatus.VERIFIED:
            raise ConflictError(_("A verified work order never changes."), code="status")


work_photos = WorkPhotos(WorkPhoto, "order")
