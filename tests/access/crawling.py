"""Following links as a person does, over the demo's records of every app."""

import io
import re
import zipfile
from collections import Counter, deque
from html import unescape
from urllib.parse import urljoin, urlsplit

from django.urls import Resolver404, resolve, reverse

from inventory.loading.kinds import exportable
from reports.printing.catalogue import REPORTS
from tests.access.test_routes import CALLS

LINK = re.compile(r'(?:href|src|hx-get|data-[\w-]+)="([/?][^"]*)"')
NOT_OF_AN_OFFICE = {"api-schema", "api-docs", "js-messages", "manual", "health", "form-worker"}


def starting_points():
    """Every route that names no record, every export, and every report."""
    plain = [route for route, method in CALLS if method == "GET" and not route.args]
    addresses = [reverse(route.name) for route in plain if route.name not in NOT_OF_AN_OFFICE]
    for name, kind in exportable().items():
        export = reverse("api:export", args=[name])
        addresses += [f"{export}?extension={each}&budget=1000000" for each in kind.export_formats]
    addresses += [reverse("api:report", args=[name]) for name in REPORTS]
    return [*dict.fromkeys(addresses), f"{reverse('search')}?q=1"]


def fetch(client, address, run_jobs):
    reply = client.get(address)
    if reply.get("Location", "").startswith(reverse("job-list")):
        run_jobs()
        reply = client.get(reply["Location"] + "file/")
    reply.body = reply.getvalue()
    return reply


def crawl(client, run_jobs, per_route=2):
    """Each address with its reply: all of the starting points, and a few of each route beyond."""
    waiting, followed = deque(starting_points()), Counter()
    seen = set(waiting)
    while waiting:
        address = waiting.popleft()
        reply = fetch(client, address, run_jobs)
        yield address, reply
        is_page = "html" in reply.get("Content-Type", "")
        links = LINK.findall(reply.body.decode()) if is_page else []
        for link in [*links, reply.get("Location", address)]:
            link = urljoin(address, unescape(link)).partition("#")[0]
            try:
                name = resolve(urlsplit(link).path).view_name
            except Resolver404:
                continue
            if link not in seen and name not in NOT_OF_AN_OFFICE and followed[name] < per_route:
                seen.add(link)
                followed[name] += 1
                waiting.append(link)


def members(body):
    """A file, or those inside it if it is a zip, as a workbook is."""
    if not body.startswith(b"PK"):
        return {"": body}
    archive = zipfile.ZipFile(io.BytesIO(body))
    return {name: archive.read(name) for name in archive.namelist()}
