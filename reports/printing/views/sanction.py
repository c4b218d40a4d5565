"""The button that makes a plan's PDF for sanction."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from design.models import Plan
from inventory.access import find, person_of
from reports.printing.sanction import start_printing


@require_POST
def print_sanction(request: HttpRequest, uuid: UUID) -> HttpResponse:
    plan = find(request, Plan.objects.with_site(), uuid=uuid)
    return redirect(start_printing(person_of(request), plan))
