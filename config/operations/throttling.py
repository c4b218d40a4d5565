"""What django-axes asks of us."""

from datetime import timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from common.pages.views import wants_json
from config.models import Install
from inventory.models import Person


def name_tried(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Sign-in ignores case, so the count must too."""
    name = (credentials or {}).get("username") or request.POST.get("username", "")
    return Person.normalize_username(name).strip().upper().lower()[:255]


def tries_allowed(request: HttpRequest, credentials: object) -> int:
    return Install.get().sign_in_tries


def pause(request: HttpRequest | None = None) -> timedelta:
    return timedelta(minutes=Install.get().sign_in_pause_minutes)


def refusal(request: HttpRequest, response: object, credentials: object) -> HttpResponse:
    minutes = Install.get().sign_in_pause_minutes
    detail = _(
        "Too many wrong passwords for this name. Try again in %(minutes)d minutes, "
        "or ask your manager for a password link."
    ) % {"minutes": minutes}
    if wants_json(request):
        reply: HttpResponse = JsonResponse({"code": "throttled", "detail": detail}, status=429)
    else:
        reply = render(request, "500.html", {"detail": detail}, status=429)
    reply["Retry-After"] = 60 * minutes
    return reply
