"""`start --https`: a second port, for phones on the office's own network."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from ipaddress import IPv4Address
from typing import Any

from django.conf import settings
from django.core.management import CommandError

DEFAULT_PORT = 8443


@dataclass(frozen=True)
class Served:
    addresses: list[IPv4Address]
    port: int
    plain_port: int
    authority_pem: bytes
    fingerprint: str


served: Served | None = None  # While the server runs.


def addresses_of(host: str) -> list[IPv4Address]:
    """List the private addresses at which `host` is reached, an office Wi-Fi's likeliest first."""
    import ifaddr

    from config.operations.certificates import is_private

    if host == "0.0.0.0":
        names = [
            str(each.ip) for card in ifaddr.get_adapters() for each in card.ips if each.is_IPv4
        ]
    else:
        names = ["127.0.0.1" if host == "localhost" else host]
    try:
        found = set(filter(is_private, map(IPv4Address, names)))
    except ValueError:
        found = set()
    if not found:
        raise CommandError(
            f"--https serves an office's own network, and {host} is no private IPv4 address. "
            "Give --host 0.0.0.0."
        )
    return sorted(found, key=lambda each: (each.is_loopback, each.packed[0] != 192, each))


@contextmanager
def serving(application: Any, host: str, port: int | None, plain_port: int) -> Iterator[None]:
    """Serve HTTPS in a thread.

    With no `port` it does nothing. The certificate is made anew, for today's addresses.
    """
    global served
    if port is None:
        yield
        return
    from config.operations import server
    from config.operations.certificates import Authority

    addresses, folder = addresses_of(host), settings.DATA_DIR / "https"
    with ExitStack() as stack:
        try:
            listener = stack.enter_context(server.listen(host, port))
            authority = Authority.kept_in(folder / "authority.pem")
            authority.issue(addresses, folder / "server.pem")
            port = listener.getsockname()[1]
            stack.enter_context(server.serving(application, listener, folder / "server.pem"))
        except (OSError, ValueError) as error:
            raise CommandError(f"Can't serve HTTPS on {host}:{port} ({error}).") from error
        served = Served(addresses, port, plain_port, authority.public_pem, authority.fingerprint)
        try:
            yield
        finally:
            served = None
