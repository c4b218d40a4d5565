"""What one office is shown does not change when another fills up."""

import difflib
import re

from common.jobs import periodic
from common.jobs.models import Job
from config import demo
from inspections.schedule.services.sweep import sweep_all
from inventory.models import Person, Road, Site
from inventory.roads import services as roads
from inventory.sites import services as sites
from tests.access.crawling import crawl, fetch, members
from tests.conftest import STRAIGHT_LINE

VARYING = re.compile(
    r'[\w-]{64}|\d\d:\d\d(:[\d.]+)?|\d+.minutes?|"(csrf|proof|author)\w*": ?"[^"]*"|&quot;proof.*'
)
UNREADABLE = re.compile(rb"%PDF|SQLite|\xff\xd8")  # They hold their time; their pages are compared.


def shown(reply):
    parts = [body for body in members(reply.body).values() if not UNREADABLE.match(body)]
    text = b"\n".join(parts).decode(errors="replace")
    return [str(reply.status_code), *VARYING.sub("…", text).replace("><", ">\n<").splitlines()]


def test_pages_choices_counts_search_and_exports(stranger, pages, run_jobs):
    office = stranger.memberships.get().office
    road = Road(office=office, code="PK", name="Pokhara road", centre_line=STRAIGHT_LINE)
    sites.save_site(None, Site(road=roads.save_road(None, road), from_m=1000))
    sweep_all(periodic.AsOf())
    client = pages(stranger)
    addresses = [address for address, _reply in crawl(client, run_jobs, per_route=1)]
    Job.objects.all().delete()
    before = {address: shown(fetch(client, address, run_jobs)) for address in addresses}
    assert len(before) > 100

    demo.add_office()
    Job.objects.filter(owner=stranger).delete()
    changes = {
        address: list(difflib.unified_diff(lines, shown(fetch(client, address, run_jobs)), n=0))
        for address, lines in before.items()
    }
    assert {address: lines[2:10] for address, lines in changes.items() if lines} == {}

    theirs = Person.objects.get(username="manager").memberships.get().office
    their_road = theirs.roads.first()
    asked = [f"office={theirs.name}", f"office={theirs.pk}", f"road={their_road.code}"]
    for address in filter(lambda each: each.startswith(("/api/", "/reports/", "/map/")), addresses):
        for query in asked:
            reply = fetch(client, f"{address}{'&' if '?' in address else '?'}{query}", run_jobs)
            assert not re.search(f"{their_road.code}-[0-9]|Demo [a-z]", "".join(shown(reply)))
