"""Which office someone works in, where two of theirs have a road's code in common."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import rotate_token

from inventory.access import person_of
from inventory.models import Office, Person

SESSION_KEY = "office_in_use"


class OfficeInUseMiddleware:
    """A browser keeps its own choice, so a switch at the desk changes nothing on the phone."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if isinstance(request.user, Person):
            request.user.work_in(request.session.get(SESSION_KEY))
        return self.get_response(request)


def switch_to(request: HttpRequest, office: Office) -> None:
    """Keep an office in sight in this browser.

    If another goes out of sight, forms that are open stop working: their codes would name other
    records.
    """
    person = person_of(request)
    if len(person.roles) > 1:
        before = person.offices_set_aside
        request.session[SESSION_KEY] = office.pk
        person.work_in(office.pk)
        if person.offices_set_aside != before:
            rotate_token(request)
