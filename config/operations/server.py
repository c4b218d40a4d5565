"""The web server, Uvicorn, which serves the plain port and the HTTPS one alike."""

import asyncio
import logging
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import uvicorn
from django.conf import settings
from uvicorn.protocols.http.h11_impl import H11Protocol

from config.operations import gateway

# A page gives up Python's lock at each row that it reads, and waits this long to get it back from
# a thread that is laying out a PDF. Python's own 5 ms would add seconds.
SWITCH_INTERVAL_S = 0.0005
logger = logging.getLogger(__name__)
_has_failed = threading.Event()


class _Connection(H11Protocol):
    """Hangs up on a phone that never ends its headers, or that stops taking its answer."""

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._is_blocked, self._was_stuck = False, True
        self._watch = self.loop.call_later(gateway.SILENCE_S, self._look)

    def pause_writing(self) -> None:
        super().pause_writing()
        self._is_blocked = True

    def resume_writing(self) -> None:
        super().resume_writing()
        self._is_blocked = self._was_stuck = False

    def on_response_complete(self) -> None:
        super().on_response_complete()
        self._was_stuck = False

    def _look(self) -> None:
        is_stuck = self._is_blocked or not self.cycle or self.cycle.response_complete
        if is_stuck and self._was_stuck:
            self.transport.abort()
        else:
            self._was_stuck = is_stuck
            self._watch = self.loop.call_later(gateway.SILENCE_S, self._look)

    def connection_lost(self, exc: Exception | None) -> None:
        self._watch.cancel()
        super().connection_lost(exc)


def listen(host: str, port: int) -> socket.socket:
    """Take a port, which no other process can then share, or raise OSError."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host.strip("[]"), port), family=family)
    except OverflowError as error:
        raise OSError(str(error)) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    return listener


@contextmanager
def serving(
    application: Any, listener: socket.socket, certificate: Path | None = None
) -> Iterator[None]:
    """Serve a WSGI application from a thread; with a `certificate` and its key, over HTTPS."""
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    config = uvicorn.Config(
        gateway.Gateway(application),
        http=_Connection,
        ws="none",
        lifespan="off",
        log_config=None,
        access_log=False,
        headers=[("server", "Slopekeeper")],
        proxy_headers=bool(settings.PROXY),
        forwarded_allow_ips=settings.PROXY,
        workers=1,
        timeout_keep_alive=150,  # Longer than a proxy keeps an idle connection.
        timeout_graceful_shutdown=2,
        h11_max_incomplete_event_size=256 * 1024,
        ssl_certfile=certificate,
    )
    config.load()
    server = uvicorn.Server(config)

    def run() -> None:
        # Windows' other loop stops listening if a phone hangs up just as it is accepted.
        try:
            with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
                runner.run(server.serve([listener]))
        except Exception:
            logger.exception("The web server has stopped.")
            _has_failed.set()

    thread = threading.Thread(target=run, name="server", daemon=True)
    thread.start()
    try:
        yield
    finally:
        server.should_exit = True
        thread.join(3)


def wait() -> None:
    """Return only if a port's server fails. On Windows an endless wait would not hear Ctrl+C."""
    while not _has_failed.wait(1):
        pass
