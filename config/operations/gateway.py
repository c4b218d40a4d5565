"""Between the server's event loop and Django's threads.

A request is read whole before it gets a thread, and its answer is sent after the thread is freed.
So a slow phone costs a socket and a temporary file. `common.lanes` says which threads it gets.
"""

import asyncio
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TypeVar

from django.conf import settings

from common import lanes
from common.pages.middleware import UNREAD

T = TypeVar("T")
Message = dict[str, Any]
SILENCE_S = 300  # A phone that neither sends nor takes a byte for so long has gone.
PIECE_BYTES = 256 * 1024
SENDING = lanes.Lane("sending", 4)  # Reads the next piece of a long answer.


@cache
def _threads(lane: lanes.Lane) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(lane.threads, lane.name)


def _in_lane(lane: lanes.Lane, work: Callable[..., T], *arguments: Any) -> "asyncio.Future[T]":
    return asyncio.wrap_future(_threads(lane).submit(work, *arguments))


class _Answer:
    """Runs the application, and holds its answer's status, headers and next piece."""

    def __init__(self, application: Any, environ: Message, passage: lanes.Passage) -> None:
        environ["wsgi.input"].seek(0)
        token = lanes.passage.set(passage)
        try:
            self._body = application(dict(environ), self._start)
        finally:
            lanes.passage.reset(token)
        self._chunks: Iterator[bytes] = iter(self._body)
        self.is_read = False
        self.read()

    def _start(self, status: str, headers: list[tuple[str, str]], *_error: Any) -> None:
        self.status = int(status[:3])
        self.headers = [(name.encode(), text.strip().encode("latin-1")) for name, text in headers]

    def read(self) -> None:
        """Fetch the next piece. A short answer is thus closed by the thread that made it."""
        chunks, size = [], 0
        for chunk in self._chunks:
            chunks.append(chunk)
            if (size := size + len(chunk)) >= PIECE_BYTES:
                break
        else:
            self.close()
        self.piece = b"".join(chunks)

    def close(self) -> None:
        self.is_read = True
        if hasattr(self._body, "close"):
            self._body.close()


class Gateway:
    """An ASGI application that serves a WSGI one."""

    def __init__(self, application: Any) -> None:
        self.application = application

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        with SpooledTemporaryFile(PIECE_BYTES) as body:
            environ = _environ(scope, body)
            try:
                await _read_body(environ, receive)
            except (TimeoutError, ConnectionError):
                headers = [(b"connection", b"close"), (b"retry-after", b"5")]
                await send({"type": "http.response.start", "status": 503, "headers": headers})
                await send({"type": "http.response.body"})
                return
            except OSError as error:
                environ[UNREAD] = error
            hang_up = asyncio.ensure_future(_hang_up(receive))
            try:
                if answer := await self._answer(environ, hang_up):
                    await _send(answer, send, hang_up)
            finally:
                hang_up.cancel()

    async def _answer(self, environ: Message, hang_up: "asyncio.Future[None]") -> _Answer | None:
        """Run a request in lane after lane. One whose sender has gone meanwhile is dropped."""
        method = environ["REQUEST_METHOD"]

        def run(passage: lanes.Passage) -> _Answer | None:
            return None if hang_up.done() else _Answer(self.application, environ, passage)

        lane = lanes.READING if method in ("GET", "HEAD") else lanes.WRITING
        while True:
            passage = lanes.Passage(lane, method)
            answer = await _in_lane(lane, run, passage)
            if not (answer and passage.next_lane):
                return answer
            lane = passage.next_lane


def _environ(scope: Message, body: IO[bytes]) -> Message:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": scope["path"].encode().decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "REMOTE_ADDR": scope["client"][0] if scope["client"] else "",
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": body,
        "wsgi.errors": sys.stderr,
    }
    for name, value in scope["headers"]:
        if b"_" not in name:  # It could pass for a header with a hyphen.
            key, text = name.decode().upper().replace("-", "_"), value.decode("latin-1")
            key = key if key in ("CONTENT_TYPE", "CONTENT_LENGTH") else f"HTTP_{key}"
            environ[key] = f"{environ[key]},{text}" if key in environ else text
    return environ


async def _read_body(environ: Message, receive: Any) -> None:
    """Store the body. One that is too large is left unread, for the middleware to refuse."""
    body, size, has_more = environ["wsgi.input"], 0, True
    while has_more and int(environ.get("CONTENT_LENGTH", 0)) <= settings.MAX_REQUEST_BYTES:
        async with asyncio.timeout(SILENCE_S):
            message = await receive()
        if message["type"] != "http.request":
            raise ConnectionError
        size += body.write(message["body"])
        has_more = message["more_body"]
        environ["CONTENT_LENGTH"] = str(size)  # A body in chunks states none.
    body.flush()


async def _hang_up(receive: Any) -> None:
    while (await receive())["type"] == "http.request":
        pass


async def _send(answer: _Answer, send: Any, hang_up: "asyncio.Future[None]") -> None:
    try:
        start = {"status": answer.status, "headers": answer.headers}
        await send({"type": "http.response.start", **start})
        while not hang_up.done():
            for at in range(0, len(answer.piece), PIECE_BYTES):
                piece = answer.piece[at : at + PIECE_BYTES]
                await send({"type": "http.response.body", "body": piece, "more_body": True})
            if answer.is_read:
                await send({"type": "http.response.body"})
                return
            await _in_lane(SENDING, answer.read)
    finally:
        if not answer.is_read:
            _threads(SENDING).submit(answer.close)
