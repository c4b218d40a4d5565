"""What django-axes asks of us."""

from datetime import timedelta
from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from axes.models import AccessAttempt
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from common.jobs import clock
from common.pages.views import wants_json
from config.models import Install
from inventory.models import Person

SWEEP_LAG = timedelta(minutes=2)  # The time is noted once a minute.


class Handler(AxesDatabaseHandler):
    """Counts wrong passwords, so that a leap of the clock neither ends a pause nor prolongs it."""

    def get_user_attempts(self, *arguments: Any, **options: Any) -> Any:
        _follow_the_clock()
        return super().get_user_attempts(*arguments, **options)

    def clean_expired_user_attempts(self, *arguments: Any, **options: Any) -> Any:
        _follow_the_clock()
        return super().clean_expired_user_attempts(*arguments, **options)


def _follow_the_clock() -> None:
    """Begin again the pauses that a leap cut into, and forget those dated by a fast clock."""
    now = timezone.now()
    if leap := clock.leap():
        running = (leap.since - pause(), leap.since + SWEEP_LAG)
        AccessAttempt.objects.filter(attempt_time__range=running).update(attempt_time=now)
    to_come = AccessAttempt.objects.filter(attempt_time__gt=now + SWEEP_LAG)
    if to_come.exists():
        to_come.delete()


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
