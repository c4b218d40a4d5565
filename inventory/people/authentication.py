"""`Authorization: Token …`, against hashed tokens."""

from django.utils.translation import gettext as _
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from inventory.models import Person
from inventory.people.services.people import holder_of


class HashedTokenAuthentication(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[Person, None]:
        if person := holder_of(key):
            return person, None
        raise AuthenticationFailed(_("This token is unknown, or was revoked."))
