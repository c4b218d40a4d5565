"""Saving a calculation against a site."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import save_as
from design.calculations.origins import Origin
from design.methods import Result
from design.models import Calculation
from inventory.choices import Role
from inventory.models import Person, Site
from inventory.sites.snapshots import Heading, Signer
from inventory.writing import delete, lock_as


def require_in_use(site: Site) -> None:
    if site.retired_on:
        raise ValidationError(_("%(site)s is retired.") % {"site": site})


@transaction.atomic
def save_calculation(
    actor: Person | None, site: Site, result: Result, name: str = "", origins: Sequence[Origin] = ()
) -> Calculation:
    """Save a result, even a failing one. Run the method first, outside any transaction."""
    lock_as(actor, site, Role.ENGINEER)
    require_in_use(site)
    sentences = (origin.describe(result.method, result.inputs) for origin in origins)
    calculation = Calculation(
        site=site,
        name=name or _(result.title),
        method=result.method,
        version=result.version,
        passes=result.passes,
        has_quantities=bool(result.quantities),
        result_data=result.model_dump(mode="json"),
        heading_data=Heading.of(site).model_dump(mode="json"),
        designer_data=Signer.of(actor, site.office).model_dump(mode="json"),
        origins=[sentence for sentence in sentences if sentence],
        designed_by=actor,
        designed_on=site.office.regional.today(),
    )
    return save_as(calculation, actor)


def delete_calculation(actor: Person | None, calculation: Calculation) -> None:
    delete(actor, calculation, Role.ENGINEER, _("This calculation is in a plan, so it is kept."))
