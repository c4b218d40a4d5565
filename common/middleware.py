"""Answers for a database that is busy."""

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from common.pages import wants_json


class BusyDatabaseMiddleware(MiddlewareMixin):
    """A request that can't get the write lock is a 503 to be tried again, not a crash."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not (isinstance(error, OperationalError) and "locked" in str(error)):
            return None
        detail = _("The database is busy, and nothing was saved. Try again in a moment.")
        headers = {"Retry-After": "5"}
        if wants_json(request):
            return JsonResponse({"code": "busy", "detail": detail}, status=503, headers=headers)
        page = render_to_string("500.html", {"detail": detail})
        return HttpResponse(page, status=503, headers=headers)
