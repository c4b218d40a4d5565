"""Who reads in which language and calendar.

Signed-out pages follow the switch's cookie, then `Accept-Language`. A person keeps the language in
which they first signed in, until they use the switch.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.utils import translation
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from common.regional import Regional, reading_as
from inventory.models import Office, Person


class ReaderMiddleware:
    """Comes after Django's `LocaleMiddleware`, and overrules it for a person who is signed in."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        person = request.user
        if isinstance(person, Person) and person.language in dict(settings.LANGUAGES):
            translation.activate(person.language)
            request.LANGUAGE_CODE = person.language
        # Asked late, because the API learns whose a token is only in the view.
        with reading_as(lambda: getattr(request.user, "regionals", [])):
            return self.get_response(request)


def _keep(person: Person, language: str) -> None:
    person.language = language
    person.save(update_fields=["language"])


@receiver(user_logged_in)
def _adopt_language(request: HttpRequest, user: Person, **_details: Any) -> None:
    if not user.language and hasattr(request, "LANGUAGE_CODE"):
        _keep(user, request.LANGUAGE_CODE)


@login_not_required
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if language not in dict(settings.LANGUAGES):
        return HttpResponseBadRequest()
    if isinstance(request.user, Person):
        _keep(request.user, language)
    return set_language(request)


def offered(request: HttpRequest) -> list[tuple[str, str]]:
    """List the languages to offer.

    Code and name. Nepali is not pressed on an office abroad whose browser never asked for it.
    """
    codes = {settings.LANGUAGE_CODE, translation.get_language_from_request(request)}
    codes.update(*(regional.languages for regional in _regionals(request)))
    return [(code, name) for code, name in settings.LANGUAGES if code in codes]


def switch(request: HttpRequest) -> dict[str, Any]:
    """Return context for the switch, worked out only if a template asks."""

    @cache
    def other_languages() -> list[tuple[str, str]]:
        return [each for each in offered(request) if each[0] != translation.get_language()]

    return {"other_languages": other_languages}


def _regionals(request: HttpRequest) -> list[Regional]:
    person = getattr(request, "user", None)
    if isinstance(person, Person) and person.regionals:
        return person.regionals
    return [office.regional for office in Office.objects.all()] or [Regional()]
