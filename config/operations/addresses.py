"""Reading the addresses of other servers, which hold passwords that must never be printed."""

import re
from typing import Any
from urllib.parse import quote, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

_WITH_PASSWORD = re.compile(r"([\w+]+://[^:/?#]*:)(?!\d+/[^@]*\?)(.*)(@[^@]*)", re.DOTALL)


def address(env: environ.Env, name: str) -> str:
    """Read an address from the environment. Its password may be typed as it is, or escaped."""
    url: str = env.str(name, default="").strip()
    if parts := _WITH_PASSWORD.fullmatch(url):
        url = parts[1] + quote(parts[2], safe="%") + parts[3]
    try:
        _port = urlsplit(url).port
    except ValueError:
        raise _misshapen(name) from None
    return url


def mail_settings(url: str) -> dict[str, Any]:
    """Turn `EMAIL_URL` into Django's settings. `smtps` means TLS from the first byte on 465."""
    parts = urlsplit(url)
    if parts.scheme not in environ.Env.EMAIL_SCHEMES:
        raise _misshapen("EMAIL_URL")
    if parts.scheme == "smtps" and parts.port in (465, None):
        parts = parts._replace(scheme="smtp+ssl")
    chosen: dict[str, Any] = environ.Env.email_url_config(parts.geturl())
    return chosen | {"EMAIL_PORT": parts.port or (465 if parts.scheme == "smtp+ssl" else 25)}


def _misshapen(name: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"{name} must be like scheme://name:password@host:port.")
