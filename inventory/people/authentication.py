"""`Authorization: Token …`, against hashed tokens."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.request import Request

from inventory.models import Person
from inventory.people.services.people import holder_of


class HashedTokenAuthentication(TokenAuthentication):
    def authenticate(self, request: Request) -> Any:
        """Also heed `Slopekeeper-Office`, the id of the office whose codes the request means."""
        found = super().authenticate(request)
        if found and (named := request.headers.get("Slopekeeper-Office")):
            if named not in map(str, found[0].roles):
                raise PermissionDenied(_("Slopekeeper-Office must be the id of your office."))
            found[0].work_in(int(named))
        return found

    def authenticate_credentials(self, key: str) -> tuple[Person, None]:
        if person := holder_of(key):
            return person, None
        raise AuthenticationFailed(_("This token is unknown, or was revoked."))
