"""A hundred slow or stalled phones on HTTPS, while a person asks for pages.

python -m tests.trials.slow_phones
"""

import io
import os
import socket
import ssl
import time
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from uuid import uuid4

import requests
from PIL import Image

from tests.servers.processes import LOOPBACK, free_port
from tests.trials.office import PARTS
from tests.trials.watching import PAGE, watched

PAUSE_S, BYTES_PER_S = 15, 20_000
# Of each twenty phones: how many behave in each way.
WAYS = {"no handshake": 3, "half a handshake": 2, "half the headers": 2, "no reading": 2}
WAYS |= {"slow upload": 8, "paused upload": 3}


def sheet(photos=()):
    given = {"site": "R1-5", "status": "submitted", "date": "2025-01-01", "parts": PARTS}
    return given | {"photos": list(photos)}


def main():
    with watched() as trial:
        port = free_port()
        api = trial.start("--https", port).api("inspector")
        authority = trial.install.folder / "authority.crt"
        authority.write_bytes(api.get("/phones/slopekeeper.crt").content)
        trial.reader.verify, tls = str(authority), ssl.create_default_context(cafile=authority)
        Image.new("RGB", (1600, 1200), "grey").save(file := io.BytesIO(), "JPEG")
        visit, large = uuid4(), uuid4()
        api.put(f"/api/v1/inspections/{visit}/", json=sheet()).raise_for_status()

        def upload(uuid, content):
            form = {"data": {"inspection": str(visit)}, "files": {"file": ("a.jpg", content)}}
            return api.prepare_request(
                requests.Request("PUT", f"{trial.install.url}/api/v1/photos/{uuid}/", **form)
            )

        api.send(upload(large, file.getvalue() + os.urandom(30 * 2**20))).raise_for_status()

        def head(method, path, headers):
            lines = [f"{method} {path} HTTP/1.1", f"Host: {LOOPBACK}"]
            lines += [f"{name}: {value}" for name, value in headers.items()]
            return "\r\n".join([*lines, "", ""]).encode()

        def phone(number):
            way = [way for way, count in WAYS.items() for _ in range(count)][number % 20]
            with socket.create_connection((LOOPBACK, port), 100) as plain:
                if "handshake" in way:
                    plain.sendall(b"\x16\x03\x01\x02\x00\x01" * ("half" in way))
                    return time.sleep(2 * PAUSE_S)
                with tls.wrap_socket(plain, server_hostname=LOOPBACK) as link:
                    if "upload" not in way:
                        asking = head("GET", f"/api/v1/photos/{large}/file/", api.headers)
                        link.sendall(asking[:40] if "half" in way else asking)
                        return time.sleep(2 * PAUSE_S)
                    content = file.getvalue() + os.urandom(200_000 + 3000 * number)
                    request = upload(uuid4(), content)
                    link.sendall(head("PUT", request.path_url, request.headers))
                    for at in range(0, len(request.body), BYTES_PER_S):
                        time.sleep(1 if "slow" in way else PAUSE_S * (at == 5 * BYTES_PER_S))
                        link.sendall(request.body[at : at + BYTES_PER_S])
                    return link.recv(12).endswith(b"201") and sha256(content).hexdigest()

        with (
            trial.during("100 slow or stalled phones", f"https://{LOOPBACK}:{port}{PAGE}"),
            ThreadPoolExecutor(100) as phones,
        ):
            sent = {each for each in phones.map(phone, range(100)) if each}
        stored = {photo["sha256"] for photo in api.every("/api/v1/photos/")}
        print(f"{len(sent & stored)} of 55 uploads were stored whole.")
        trial.require(len(sent & stored) == 55, "An upload was cut")


if __name__ == "__main__":
    main()
