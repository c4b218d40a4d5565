"""The documents on the page of a site, a plan or a work order."""

from typing import Any

from django.db.models import Q
from django.urls import reverse

from common.locks import office_of
from design.models import Plan
from inventory.choices import Role
from inventory.models import Person, Site
from maintenance.documents.services import Owner, role_to_change
from maintenance.models import Document


def documents(person: Person, owner: Owner) -> dict[str, Any]:
    """A site shows those of its plans and orders too, and an order those of its plan."""
    if isinstance(owner, Site):
        here = Q(site=owner) | Q(order__in=owner.work_orders.all())
        address = reverse("add-site-document", args=[owner.code])
    elif isinstance(owner, Plan):
        here, address = Q(plan=owner), reverse("add-plan-document", args=[owner.uuid])
    else:
        here = Q(order=owner) | Q(plan__in=[owner.plan_id])
        address = reverse("add-order-document", args=[owner.uuid])
    office = office_of(owner)
    found = Document.objects.filter(here).select_related("site", "plan", "order", "added_by")
    return {
        "owner": owner,
        "regional": office.regional,
        "documents": [
            (each, person.has_role(role_to_change(person, each), office)) for each in found
        ],
        "add_address": person.has_role(Role.INSPECTOR, office) and address,
    }
