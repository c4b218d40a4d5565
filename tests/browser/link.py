"""A proxy on loopback that stands for a bad link between a phone and the office."""

import contextlib
import http.client
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

NOT_PASSED_ON = {"connection", "content-length", "transfer-encoding"}


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *args):
        pass

    def connect(self, body):
        upstream = http.client.HTTPConnection(self.server.upstream, timeout=60)
        upstream.request(self.command, self.path, body or None, dict(self.headers))
        return contextlib.closing(upstream)

    def forward(self, body):
        with self.connect(body) as upstream:
            reply = upstream.getresponse()
            content = reply.read()
        self.server.passed.append((self.command, self.path, reply.status, len(content)))
        return reply.status, reply.getheaders(), content

    def outcome(self, fault, body):
        """The reply to give, or None to hang up."""
        if isinstance(fault, int):
            return fault, [("Content-Type", "text/html")], b"<h1>Welcome. Please log in.</h1>"
        if fault == "drop":
            return None
        if fault == "cut" and body:
            with self.connect(body[: len(body) // 2]):
                return None
        if fault == "repeat":
            with ThreadPoolExecutor() as pool:
                list(pool.map(self.forward, [body, body]))
        reply = self.forward(body)
        return None if fault in ("cut", "lose-reply") else reply

    def handle_request(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        with contextlib.suppress(OSError, http.client.HTTPException):  # Either end may be gone.
            if reply := self.outcome(self.server.fault(self.command, self.path, body), body):
                status, headers, content = reply
                self.send_response_only(status)
                for name, value in headers:
                    if name.lower() not in NOT_PASSED_ON:
                        self.send_header(name, value)
                self.send_header("Content-Length", str(len(content)))
                self.end_headers()
                self.wfile.write(content)

    do_GET = do_PUT = do_POST = do_PATCH = do_DELETE = handle_request


def sound(method, path, body):
    return None


def dead(method, path, body):
    return "drop"


class Link(ThreadingHTTPServer):
    """`fault(method, path, body)` says what becomes of each request.

    None passes it on. "drop" hangs up, "cut" sends half of it, "lose-reply" sends all of it and
    hangs up, "repeat" sends it three times, two of them at once, and a status answers with a page.
    """

    request_queue_size = 64

    def __init__(self, upstream):
        super().__init__(("127.0.0.1", 0), Handler)
        self.upstream = urlsplit(upstream).netloc
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.fault, self.passed = sound, []
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *args):
        self.shutdown()
        super().__exit__(*args)
