"""`/health/`, for whatever watches the server."""

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from inventory.models import Office


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    try:
        Office.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "failing", "database": "unreachable"}, status=503)
    return JsonResponse({"status": "ok", "database": "ok"})
