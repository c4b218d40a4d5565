"""Answers for requests that no view could serve."""

import logging
import sys

from django.conf import settings
from django.core.exceptions import BadRequest
from django.db import DataError, IntegrityError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from common import lanes
from common.faults import fault_of
from common.pages.views import wants_json

logger = logging.getLogger(__name__)
RUN_AGAIN = 425  # Nobody sees this answer: the server runs the request in its next lane.
UNREAD = "slopekeeper.unread"  # In `request.META`: the error that kept the server from the body.


class FaultMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            raise BadRequest(_("The address holds a null character."))
        if UNREAD in request.META:
            raise request.META[UNREAD]
        size = str(request.META.get("CONTENT_LENGTH", ""))
        if size.isdecimal() and int(size) > settings.MAX_REQUEST_BYTES:
            detail = _("The file is larger than the limit of %(limit)s MB. Split it.")
            limit = settings.MAX_UPLOAD_BYTES // 2**20
            return _answer(request, 413, "too_large", detail % {"limit": limit})
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, lanes.DetourError):
            return HttpResponse(status=RUN_AGAIN)
        reply = _explained(request, error)
        if reply and reply.status_code != RUN_AGAIN:
            logger.warning("%s %s: %r", request.method, request.path, error)
        return reply


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer a crash with a 503 or a 500.

    Also reached when the database fails in a middleware, as the session is read.
    """
    detail = _("The server met an error and has logged it. Go back and try again.")
    return _explained(request, sys.exception()) or _answer(request, 500, "server_error", detail)


def _explained(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    if fault := fault_of(error):
        if fault.code == "busy" and lanes.waits_out_long_write():
            return HttpResponse(status=RUN_AGAIN)
        reply = _answer(request, 503, *fault)
        reply["Retry-After"] = 5
        return reply
    # On PostgreSQL two requests can pass the same check before either has saved.
    if isinstance(error, IntegrityError) and _state(error) in ("23503", "23505"):
        detail = _("Someone changed this at the same moment, so nothing was saved. Try again.")
        return _answer(request, 409, "conflict", detail)
    if isinstance(error, DataError):
        detail = _("A value is too large or holds a null character, so nothing was saved.")
        return _answer(request, 400, "bad_request", detail)
    return None


def _state(error: BaseException) -> str | None:
    return getattr(error.__cause__, "sqlstate", None)


def _answer(request: HttpRequest, status: int, code: str, detail: str) -> HttpResponse:
    if wants_json(request):
        return JsonResponse({"code": code, "detail": detail}, status=status)
    return HttpResponse(render_to_string("500.html", {"detail": detail}), status=status)
