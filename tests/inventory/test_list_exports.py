"""Each list's download links work, and give the rows that the list has."""

import csv
import html
import io
import re

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from inventory.sites.services import save_site


@pytest.fixture
def records(site, load):
    load("inspections", "road,s_no,date,item,condition\nTR,1,2020-01-05,gabion-wall,3\n")
    load("estimates", "road,s_no,work,quantity,unit_price\nTR,1,Wall,1,100\n")
    load("rates", "code,work,unit,unit_price\ngabion,Gabion,m3,6200\n")
    load("gauges", "code,latitude,longitude\n0927,27.7,84.4\n")
    load("earthquakes", "time,latitude,longitude,mag\n2015-04-25T06:11:25Z,28.2,84.7,7.8\n")
    call_command("schedule", "--today", f"{timezone.now().year + 1}-04-20")


def test_lists_download_in_every_format_that_they_offer(records, pages, manager):
    client = pages(manager)
    for name, heading, value in [
        ("site-list", "rank", "C"),
        ("road-list", "until", "11+082"),
        ("countermeasure-list", "item", "gabion-wall"),
        ("visit-list", "date", "2020-01-05"),
        ("task-list", "reason", "before-monsoon"),
        ("my-work", "from", "2+000"),
        ("event-list", "open", "1"),
        ("gauge-list", "code", "0927"),
        ("earthquake-list", "time", "2015-04-25T06:11:25Z"),
        ("plan-list", "cost", "117.52"),
        ("rate-books", "code", "gabion"),
        ("files", "kind", "gauges"),
    ]:
        page = client.get(reverse(name), follow=True)
        address = page.request["PATH_INFO"]
        links = re.findall(r'href="(\?[^"]*export=(\w+))"', page.text)
        replies = {format: client.get(address + html.unescape(link)) for link, format in links}
        assert {reply.status_code for reply in replies.values()} == {200}, name
        rows = list(csv.DictReader(io.StringIO(replies["csv"].content.decode("utf-8-sig"))))
        assert value in [row[heading] for row in rows], name
        assert ("gpkg" in replies) == ("latitude" in rows[0]), name


def test_histories_people_and_the_whole_audit_log_download(pages, manager, site, rate):
    def rows(address):
        reply = pages(manager).get(address, {"export": "csv"})
        return list(csv.DictReader(reply.content.decode("utf-8-sig").splitlines()))

    rate(4)
    for number in range(60):  # More than a page of the log.
        site.refresh_from_db()
        save_site(manager, site, {"description": f"=Note {number}"})
    office = f"/offices/{site.office.pk}/"
    for address in ("/sites/TR-1/history/", reverse("audit-log", args=[site.office.pk])):
        changes = [row["changes"] for row in rows(address) if "Note" in row["changes"]]
        assert (len(changes), changes[0]) == (60, "Description: =Note 58 → =Note 59")
    assert {row["role"] for row in rows(office)} == {"inspector", "engineer", "manager"}
    assert "4" in [row["condition"] for row in rows("/sites/TR-1/timeline/")]
    assert rows(reverse("job-list")) == []
