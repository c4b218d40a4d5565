"""Saving an office's assumptions."""

from django.db import transaction

from common.history import save_as
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person
from reports.models import RiskSettings


@transaction.atomic
def save_settings(actor: Person | None, settings: RiskSettings) -> RiskSettings:
    require(actor, Role.MANAGER, settings.office)
    return save_as(settings, actor)
