"""The web server, on a port of loopback: slow phones and slow work hold up nobody else."""

import http.client
import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.db import OperationalError
from django.http import HttpResponse, JsonResponse, StreamingHttpResponse
from django.urls import path

from common import lanes
from config.operations import gateway, server

pytestmark = pytest.mark.urls(__name__)
runs, may_end, has_ended = [], threading.Event(), threading.Event()


def echo(request):
    facts = {"size": len(request.body), "from": request.META["REMOTE_ADDR"]}
    reply = JsonResponse(facts | {"secure": request.is_secure(), "x": request.headers.get("X-A")})
    reply.set_cookie("a", "b")
    return reply


def slow(request):
    runs.append(lanes.passage.get().lane)
    lanes.enter(lanes.PRINTING)
    assert may_end.wait(30)
    return HttpResponse(request.body)


def locked_twice(request):
    runs.append(request.method)
    if len(runs) < 3:
        raise OperationalError("database is locked")
    return HttpResponse(request.body)


def endless(request):
    def pieces():
        try:
            while True:
                yield bytes(2**20)
        finally:
            has_ended.set()

    return StreamingHttpResponse(pieces())


urlpatterns = [path(f"api/{view.__name__}/", view) for view in (echo, slow, locked_twice, endless)]
handler400 = "common.pages.views.bad_request"
handler500 = "common.pages.middleware.server_error"


class Served:
    def __init__(self, stack):
        listener, self.stack = server.listen("127.0.0.1", 0), stack
        self.address = listener.getsockname()
        stack.enter_context(server.serving(WSGIHandler(), listener))

    def ask(self, name, method="GET", body=None, **headers):
        with closing(http.client.HTTPConnection(*self.address, timeout=30)) as connection:
            connection.request(method, f"/api/{name}/", body, headers)
            reply = connection.getresponse()
            return reply.status, reply.read()

    def begin(self, start):
        phone = self.stack.enter_context(socket.create_connection(self.address, 30))
        phone.sendall(start)
        return phone


@pytest.fixture
def serve(settings, tmp_path, db):
    settings.MIDDLEWARE = ["common.pages.middleware.FaultMiddleware"]
    settings.DATA_DIR = tmp_path
    for each in (runs, may_end, has_ended):
        each.clear()
    with ExitStack() as stack:
        yield lambda: Served(stack)
        may_end.set()


def test_stalled_uploads_hold_no_thread_and_may_go_on(serve):
    served = serve()
    head = b"PUT /api/echo/ HTTP/1.1\r\nHost: testserver\r\nContent-Length: 4\r\n\r\nab"
    phones = [served.begin(head) for _ in range(3 * lanes.WRITING.threads)]
    status, body = served.ask("echo", "PUT", iter([bytes(300_000)] * 2))  # In chunks.
    assert (status, json.loads(body)["size"]) == (200, 600_000)
    phones[0].sendall(b"cd")
    assert phones[0].recv(12) == b"HTTP/1.1 200"


def test_slow_work_waits_only_for_its_like(serve):
    served = serve()
    with ThreadPoolExecutor(20) as people:
        asked = [people.submit(served.ask, "slow", "POST", b"%d" % n) for n in range(20)]
        while runs.count(lanes.WRITING) < 20:
            assert served.ask("echo", "POST")[0] == 200
        assert served.ask("echo", "POST")[0] == 200
        assert runs.count(lanes.PRINTING) <= 1
        may_end.set()
    assert [each.result() for each in asked] == [(200, b"%d" % n) for n in range(20)]


def test_a_phone_waits_out_a_load_and_any_other_lock_is_a_503(serve):
    served = serve()
    with lanes.long_write():
        assert served.ask("locked_twice", "PUT", b"sheet") == (200, b"sheet")
        runs.clear()
        assert served.ask("locked_twice", "POST", b"form")[0] == 503
    assert served.ask("locked_twice", "PUT", b"sheet")[0] == 503


def test_a_silent_phone_is_hung_up_on_and_its_download_is_closed(serve, monkeypatch):
    monkeypatch.setattr(gateway, "SILENCE_S", 0.2)
    served = serve()
    no_headers = served.begin(b"GET /api/ec")
    no_body = served.begin(b"PUT /api/echo/ HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n\r\n")
    served.begin(b"GET /api/endless/ HTTP/1.1\r\nHost: testserver\r\n\r\n")
    assert no_headers.recv(12) == b""
    assert no_body.recv(12) == b"HTTP/1.1 503"
    assert has_ended.wait(30)


def test_each_limit_on_a_body_is_named(serve):
    served = serve()
    status, body = served.ask("echo", "PUT", bytes(10 * 2**20 + 1))
    assert (status, "can hold 10 MB" in json.loads(body)["detail"]) == (400, True)
    status, body = served.ask("echo", "PUT", **{"Content-Length": str(101 * 2**20)})
    assert (status, "limit of 50 MB" in json.loads(body)["detail"]) == (413, True)


def test_a_full_disk_while_the_body_is_stored_is_a_503(serve, monkeypatch):
    def write(self, data):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(gateway.SpooledTemporaryFile, "write", write)
    status, body = serve().ask("echo", "PUT", b"photo")
    assert (status, json.loads(body)["code"]) == (503, "disk_full")


@pytest.mark.parametrize(("proxy", "is_believed"), [("", False), ("127.0.0.1", True), ("*", True)])
def test_only_the_proxy_is_believed(serve, settings, proxy, is_believed):
    settings.PROXY = proxy
    said = {"X-Forwarded-For": "192.0.2.9", "X-Forwarded-Proto": "https", "X_A": "1"}
    facts = json.loads(serve().ask("echo", **said)[1])
    assert (facts["secure"], facts["from"] == "192.0.2.9") == (is_believed, is_believed)
    assert facts["x"] is None
