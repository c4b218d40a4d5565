"""Saving an office's maintenance rules."""

from django.db import transaction

from common.history import save_as
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person
from maintenance.models import MaintenanceRules


@transaction.atomic
def save_rules(actor: Person | None, rules: MaintenanceRules) -> MaintenanceRules:
    require(actor, Role.MANAGER, rules.office)
    return save_as(rules, actor)
