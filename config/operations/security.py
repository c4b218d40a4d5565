"""Settings that guard the pages."""

from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

SELF, NONE = "'self'", "'none'"

# Only our own files run or style a page. A script may still set `element.style`.
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        # Bootstrap draws its icons as data:, and the form shows photos not yet sent as blob:.
        "img-src": [SELF, "data:", "blob:"],
        "connect-src": [SELF, "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

THROTTLING = {
    "AUTHENTICATION_BACKENDS": [
        "axes.backends.AxesStandaloneBackend",
        "django.contrib.auth.backends.ModelBackend",
    ],
    # One name at one address: a whole office shares an address, and a name is no secret.
    "AXES_LOCKOUT_PARAMETERS": [["username", "ip_address"]],
    "AXES_HANDLER": "config.operations.throttling.Handler",
    "AXES_USERNAME_CALLABLE": "config.operations.throttling.name_tried",
    "AXES_FAILURE_LIMIT": "config.operations.throttling.tries_allowed",
    "AXES_COOLOFF_TIME": "config.operations.throttling.pause",
    "AXES_LOCKOUT_CALLABLE": "config.operations.throttling.refusal",
    "AXES_RESET_ON_SUCCESS": True,
    "AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT": False,
    "AXES_DISABLE_ACCESS_LOG": True,
    "AXES_VERBOSE": False,
}


def behind_proxy(proxy: str, public_url: str, allowed_hosts: list[str]) -> dict[str, Any]:
    """Give the settings for running behind a proxy.

    HTTPS only. `proxy` is the address whose word is taken for the scheme and the client.
    """
    if not proxy:
        return {}
    if not public_url.startswith("https://"):
        raise ImproperlyConfigured("SLOPEKEEPER_PROXY needs an https:// SLOPEKEEPER_PUBLIC_URL.")
    return {
        "ALLOWED_HOSTS": [*allowed_hosts, urlsplit(public_url).hostname],
        "CSRF_TRUSTED_ORIGINS": [public_url],
        "CSRF_COOKIE_SECURE": True,
        "SESSION_COOKIE_SECURE": True,
        "SECURE_SSL_REDIRECT": True,
        "SECURE_SSL_HOST": urlsplit(public_url).netloc,
        "SECURE_REDIRECT_EXEMPT": [r"^health/$"],
        "SECURE_HSTS_SECONDS": 365 * 24 * 3600,
        "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
        "SECURE_HSTS_PRELOAD": True,
    }
