"""Every page and file that a manager can open: in Nepali, and in an office far from Nepal."""

import io
import re
import zipfile
from datetime import timedelta
from html.parser import HTMLParser

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.http import urlencode
from pypdf import PdfReader

from common.jobs import periodic
from inspections.models import ScheduleRules
from inventory.loading.kinds import all_kinds
from inventory.models import Office, Site
from inventory.people.services import first_run
from tests.access.route import OWNER
from tests.access.test_routes import ROUTES
from tests.builders import PASSWORD

PERU = {
    "currency": "S/",
    "grouping": "western",
    "calendar": "western",
    "time_zone": "America/Lima",
    "fiscal_year_start_month": 1,
}
NEPAL = re.compile(
    r"Nepal|Kathmandu|Bikram|\bBS\b|\bRs\b|NPR|[Ll]akh|[Cc]rore|MUTM|DHM|Shrawan"
    r"|(?<![-_])\b[Mm]onsoon|VAT 13"
    r"|\b20[78]\d[-/]\d\d\b|\b\d\d?,\d\d,\d{3}\b|[\u0900-\u097f]"
)
# The manual is for every office, and an office's own forms offer each country's conventions.
FOR_EVERY_COUNTRY = {"manual", "js-messages", "form-worker", "edit-office", "add-office", "set-up"}


class Visible(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.parts = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.parts += [value for name, value in attributes if name in ("aria-label", "placeholder")]

    def handle_data(self, data):
        self.parts.append(data)


def text_of(reply):
    content, kind = reply.getvalue(), reply.get("Content-Type", "")
    if content.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    if "spreadsheet" in kind:
        book = zipfile.ZipFile(io.BytesIO(content))
        sheets = [name for name in book.namelist() if re.search("sharedStrings|worksheets/", name)]
        return " ".join(re.sub("<[^>]*>", " ", book.read(name).decode()) for name in sheets)
    if "html" in kind:
        return " ".join(filter(None, Visible(content.decode()).parts))
    return content.decode() if re.search("text/|json|xml", kind) else ""


PAGES = [
    route
    for route in ROUTES
    if "GET" in route.methods
    and route.role != OWNER
    and not route.name.startswith("api")
    and route.name not in FOR_EVERY_COUNTRY
]


@pytest.fixture
def office(db):
    """Its rains run from December to March."""
    office = Office.objects.create(name="Huaraz", region="Áncash", **PERU)
    ScheduleRules.objects.create(
        office=office,
        before_monsoon_opens="10-01",
        before_monsoon_due="11-15",
        after_monsoon_opens="04-01",
        after_monsoon_due="05-15",
    )
    yield office
    translation.deactivate()


def of_nepal(reply):
    text = " ".join(text_of(reply).split())
    return [text[max(found.start() - 50, 0) : found.end() + 20] for found in NEPAL.finditer(text)]


@pytest.mark.parametrize("route", PAGES, ids=lambda route: route.name)
def test_a_page_has_nothing_of_nepal_until_nepali_is_chosen(route, request, pages, manager, site):
    fixture = request.getfixturevalue
    address = reverse(route.name, args=route.args(fixture) if route.args else [])
    address += f"?{urlencode(route.query(fixture))}"
    client = pages(manager)
    reply = client.get(address, follow=True)
    assert of_nepal(reply) == []

    if reply.get("Content-Type", "").startswith("text/html"):
        client.post(reverse("language"), {"language": "ne"})
        in_nepali = client.get(address, follow=True)
        assert in_nepali.status_code == reply.status_code
        assert '<html lang="en"' not in in_nepali.text


def test_files_have_nothing_of_nepal_and_csv_headings_never_change(pages, manager, approved_plan):
    client, headings = pages(manager), {}
    for kind in all_kinds():
        names = ["load"] * bool(kind.load) + ["template"] * bool(kind.load and kind.columns)
        for name in names:
            assert of_nepal(client.get(reverse(name, args=[kind.name]))) == [], kind.name
        if kind.export and "csv" in kind.formats:
            address = reverse("export", args=[kind.name]) + "?extension=csv"
            reply = client.get(address)
            assert of_nepal(reply) == [], kind.name
            if reply["Content-Type"].startswith("text/csv"):  # A programme needs a budget.
                headings[address] = reply.getvalue().splitlines()[0]

    client.post(reverse("language"), {"language": "ne"})
    assert len(headings) > 5
    assert {each: client.get(each).getvalue().splitlines()[0] for each in headings} == headings


def test_the_search_finds_nepal_where_it_is(pages, stranger):
    reply = pages(stranger).get(stranger.memberships.get().office.get_absolute_url())
    assert {"Rs", "Bikram", "Kathmandu"} <= set(NEPAL.findall(text_of(reply)))


def test_the_set_up_page_takes_an_offices_conventions(client, db):
    person = {"full_name": "Ana", "username": "ana", "password1": PASSWORD, "password2": PASSWORD}
    address = reverse("set-up", args=[first_run.issue_token()])
    data = {"name": "Huaraz", **person, **PERU}
    refused = client.post(address, data | {"fiscal_year_start_month": 13})
    assert list(refused.context["form"].errors) == ["fiscal_year_start_month"]
    client.post(address, data)
    assert Office.objects.values(*PERU).get() == PERU
    assert of_nepal(Client().get(reverse("sign-in"))) == []


def test_its_rounds_follow_its_own_rains(site, inspector, pages, clock):
    clock("2025-10-01 12:00")
    Site.objects.update(added_at=timezone.now() - timedelta(days=400))
    periodic.sweep()
    assert "Before the rains 2025: 1 site to inspect" in [n.title for n in inspector.notices.all()]
    work = pages(inspector).get(reverse("my-work"))
    assert "Before the rains" in work.text
    assert of_nepal(work) == []


def test_it_is_asked_for_a_grid_and_offered_none_of_nepals(road, manager, pages, run_jobs):
    client, cells = pages(manager), "road,s_no,easting,northing\nTR,1,222000,8945000"
    reply = client.post(reverse("load", args=["sites"]), {"pasted": cells})
    run_jobs()
    question = client.get(reply["Location"], follow=True)
    assert "Which coordinate system" in question.text
    assert of_nepal(question) == []
