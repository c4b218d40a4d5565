"""An office's assumptions, and a manager's rules about plans."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import save_as
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person
from reports.models import PlanRule, RiskSettings
from reports.options import checked_fiscal_year


@transaction.atomic
def save_settings(actor: Person | None, settings: RiskSettings) -> RiskSettings:
    require(actor, Role.MANAGER, settings.office)
    return save_as(settings, actor)


@transaction.atomic
def save_rule(actor: Person | None, rule: PlanRule) -> PlanRule:
    require(actor, Role.MANAGER, rule.plan.office)
    if not rule.plan.is_current:
        raise ValidationError(_("Only a site’s current plan can be in a programme."))
    checked_fiscal_year(rule.plan.office, rule.fiscal_year)
    return save_as(rule, actor)
