"""One request for JSON, which ends in time and fails in plain words."""

import json
import ssl
import time
from collections.abc import Mapping
from functools import cache
from http.client import HTTPException, HTTPResponse
from typing import Any
from urllib import error, parse, request

import certifi
from django.utils.translation import gettext as _

TIMEOUT_S = 20.0  # For each wait. The whole reply gets three times as long.
MOST_BYTES = 20 * 2**20


class FeedError(Exception):
    def __init__(self, message: str, retry_after_s: int = 0) -> None:
        super().__init__(message)
        self.retry_after_s = retry_after_s


class _NoRedirects(request.HTTPRedirectHandler):
    """Refuses redirects, so that a key goes only to the configured address."""

    def redirect_request(self, *args: Any, **kwargs: Any) -> None:
        return None


@cache
def _trusting() -> ssl.SSLContext:
    """Trust certifi's authorities, since Python may find none on a fresh Windows or macOS.

    The system's own are kept beside them, for an office whose proxy signs with its own.
    """
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def not_understood() -> FeedError:
    return FeedError(_("The reply was broken, or not in the form that this service uses."))


def get_json(address: str, query: Mapping[str, Any], no_content: Any = None) -> Any:
    """Fetch and decode JSON. `no_content` stands for a 204, which says that nothing matched."""
    asked = request.Request(
        f"{address}?{parse.urlencode(query, safe=',:')}", headers={"User-Agent": "Slopekeeper"}
    )
    opener = request.build_opener(_NoRedirects, request.HTTPSHandler(context=_trusting()))
    try:
        with opener.open(asked, timeout=TIMEOUT_S) as reply:
            return no_content if reply.status == 204 else json.loads(_body(reply))
    except error.HTTPError as refusal:
        raise _refused(refusal) from refusal
    except (OSError, HTTPException) as failure:
        cause = getattr(failure, "reason", failure)
        if isinstance(cause, TimeoutError):
            raise FeedError(_("The service did not answer in time.")) from failure
        raise FeedError(
            _("The service could not be reached (%(cause)s).") % {"cause": cause}
        ) from failure
    except (ValueError, RecursionError) as failure:
        raise not_understood() from failure


def _body(reply: HTTPResponse) -> bytes:
    deadline, body = time.monotonic() + 3 * TIMEOUT_S, bytearray()
    while chunk := reply.read1(2**16):
        body += chunk
        if time.monotonic() > deadline:
            raise TimeoutError
        if len(body) > MOST_BYTES:
            raise FeedError(_("The reply was too large."))
    return bytes(body)


def _refused(refusal: error.HTTPError) -> FeedError:
    try:
        reason = str(json.loads(refusal.read(4096))["reason"])
    except (OSError, HTTPException, ValueError, KeyError, TypeError):
        reason = refusal.reason
    wait = refusal.headers.get("Retry-After", "")
    # A limit that names no time may be the hourly one.
    seconds = int(wait[:6]) if wait.isdecimal() else 3600 if refusal.code == 429 else 0
    message = _("The service answered %(code)d: %(reason)s")
    return FeedError(message % {"code": refusal.code, "reason": reason[:200]}, seconds)
