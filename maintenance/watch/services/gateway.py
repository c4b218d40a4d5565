"""Setting the gateway, and handing one text to it through Apprise.

Its address holds a secret. So it is never shown, and of Apprise's words only a number is kept.
"""

import re
import time
from typing import Any, NamedTuple
from urllib.parse import quote

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from common.locks import advisory_lock
from inventory.models import Person
from inventory.writing import Changes, apply
from maintenance.models import Gateway
from maintenance.watch.models import DeliveryFault

NUMBER = "{phone}"
SAMPLE_NUMBER = "+12025550100"
CONNECT_SECONDS, ANSWER_SECONDS = 5.0, 20.0


class Outcome(NamedTuple):
    fault: str = ""
    http_status: int | None = None


def require_administrator(actor: Person) -> None:
    if not actor.is_administrator:
        raise PermissionDenied(_("Only the person who runs this install can set the gateway."))


@sensitive_variables()
def save_gateway(actor: Person, changes: Changes) -> Gateway:
    """Change the address or the cap. An empty address switches the gateway off."""
    require_administrator(actor)
    if address := changes.get("address"):
        if NUMBER not in address:
            message = _("Write %(mark)s where the contact’s number goes.") % {"mark": NUMBER}
            raise ValidationError({"address": message})
        if _service(address, SAMPLE_NUMBER) is None:
            message = _(
                "Apprise does not know this address. It begins as forms:// or twilio:// do."
            )
            raise ValidationError({"address": message})
    with advisory_lock("gateway"):
        gateway = apply(Gateway.get(), changes)
        gateway.changed_by, gateway.changed_at = actor, timezone.now()
        gateway.full_clean()
        gateway.save()
    return gateway


def _service(address: str, phone: str) -> Any:
    import apprise

    asset = apprise.AppriseAsset(async_mode=False, http_redirects=False)
    return apprise.Apprise.instantiate(address.replace(NUMBER, quote(phone)), asset=asset)


@sensitive_variables()
def hand_over(gateway: Gateway, phone: str, text: str) -> Outcome:
    import apprise

    if (service := _service(gateway.address, phone)) is None:
        return Outcome(DeliveryFault.REFUSED)
    service.socket_connect_timeout, service.socket_read_timeout = CONNECT_SECONDS, ANSWER_SECONDS
    began = time.monotonic()
    with apprise.Apprise(service).notify(body=text) as result:
        if result:
            return Outcome()
        said = re.search(r"error=([1-5]\d\d)\b", " ".join(each.message for each in result.logs()))
    if not said and time.monotonic() - began >= ANSWER_SECONDS:
        return Outcome(DeliveryFault.UNANSWERED)
    return Outcome(DeliveryFault.REFUSED, int(said[1]) if said else None)
