"""Finding one page of each kind by following links, as a signed-in person would."""

import html
import re
from collections import defaultdict
from urllib.parse import urljoin, urlsplit

from django.urls import Resolver404, resolve

NOT_PAGES = ("/api/", "/static/")


def pages_of_each_kind(fetch, start="/"):
    """Address by route name. `fetch(address)` gives the status, the content type and the text."""
    found, tried, waiting = {}, defaultdict(set), [start]
    while waiting:
        address = waiting.pop(0)
        path = urlsplit(address).path
        try:
            route = resolve(path).view_name
        except Resolver404:
            raise AssertionError(f"A link leads to {address}, which is no route") from None
        # A route is followed with a few records, since records in other states link elsewhere.
        if address in tried[route] or len(tried[route]) >= (4 if route in found else 1):
            continue
        tried[route].add(address)
        status, content_type, text = fetch(address)
        assert status == 200, f"A link leads to {address}, which answers {status}"
        if content_type.startswith("text/html"):
            found.setdefault(route, address)
            links = map(html.unescape, re.findall(r'<a\b[^>]*\bhref="(/[^"#]*)', text))
            waiting += [urljoin(address, link) for link in links if not link.startswith(NOT_PAGES)]
    return found
