"""Every form that posts, sent twice as a double click sends it."""

import re
from copy import deepcopy
from datetime import timedelta
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.messages import get_messages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.db.models import F
from django.forms import model_to_dict
from django.test import Client
from django.urls import reverse
from django.utils.http import urlencode

from common.models import Receipt
from common.pages import resends
from config.models import Install
from config.operations.install import SETTINGS
from inventory.models import KmPost, Membership, Person, Site
from inventory.people.services import first_run
from inventory.roads import services as roads
from inventory.sites import services as sites
from tests.access.route import ANYONE, OWNER, SIGNED_IN
from tests.access.test_routes import CALLS
from tests.builders import picture

ROOT = Path(__file__).parent.parent.parent
# Two end the session that a resend would need, and one only calculates.
WITH_NO_KEY = {"sign-out", "change-password", "method"}
FORMS = [
    route
    for route, method in CALLS
    if method == "POST" and not route.name.startswith("api:")
    if route.role != ANYONE and route.name not in WITH_NO_KEY
]
# What a person would type, where the form as it opens and the route's own data are not enough.
HERE = {"latitude": 27.75, "longitude": 84.5}
TYPED = {
    "account": lambda f: {"name": "A script"},
    "add-countermeasure": lambda f: {"kind": "rockfall-net"},
    "add-earthquake": lambda f: {"day": "2026-10-20", "time": "11:56", "magnitude": 5, **HERE},
    "add-gauge": lambda f: {"code": "0902", **HERE},
    "add-incident": lambda f: {"station_m": "2+010", "deaths": 2},
    "add-joints": lambda f: {"block_size_m": 0.5},
    "add-member": lambda f: {"username": "asha", "role": "inspector"},
    "add-plan": lambda f: {"title": "A wall"},
    "add-plan-design": lambda f: {"calculation": f("calculation").pk},
    "add-plan-line": lambda f: {"work": "Digging", "unit": "m3", "quantity": 4, "unit_price": 9},
    "add-plan-picture": lambda f: {"file": SimpleUploadedFile("plan.jpg", picture())},
    "add-point-reading": lambda f: {"value": 12},
    "add-post": lambda f: {"station_m": "5+500", "previewed": post_preview(f("road")), **HERE},
    "add-rate": lambda f: {"code": "dig", "work": "Digging", "unit": "m3", "unit_price": 9},
    "add-road": lambda f: {"code": "E2", "name": "Another road"},
    "add-stretch": lambda f: {"from_m": "0+000", "until_m": "3+000"},
    "add-timed-rain": lambda f: {"rain_mm": 90, "minutes": 180},
    "add-work-order": lambda f: {"title": "Clear the drain", "from_m": "1+000"},
    "ask-for-visit": lambda f: {"text": "A crack"},
    "ask-for-visits": lambda f: {"text": "A crack"},
    "install": lambda f: model_to_dict(Install.get(), SETTINGS),
    "retire-site": lambda f: {"reason": "Realigned"},
    "revise-rates": lambda f: {"fiscal_year": f("book_rate").fiscal_year + 1, "percent": 5},
}
OTHER_RECORD = {
    "delete-road": lambda f: [f("empty_road").code],
    "verify-work-order": lambda f: [f("order_to_verify").uuid],
}


@cache
def post_preview(road):
    post = KmPost(station_m=5500, **HERE)
    return roads.preview(lambda: roads.add_posts(None, road, [post])).digest


class Defaults(HTMLParser):
    """What a browser would send from the first form of a page that posts, left untouched."""

    def __init__(self, page):
        super().__init__()
        self.values, self.is_inside, self.select, self.area = {}, False, None, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "form":
            self.is_inside = (
                given.get("method") == "post"
                and "/sign-out/" != given.get("action") != "/language/"
                and not self.values
            )
        elif not self.is_inside:
            return
        elif tag == "select":
            self.select = name
        elif tag == "textarea":
            self.area = name
        elif tag == "option" and ("selected" in given or self.select not in self.values):
            self.values[self.select] = given.get("value", "")
        elif tag == "input" and name and given.get("type") != "file":
            if given.get("type") not in ("checkbox", "radio"):
                self.values[name] = given.get("value", "")
            elif "checked" in given:
                self.values.setdefault(name, []).append(given.get("value", "on"))

    def handle_data(self, data):
        if self.area:
            self.values[self.area], self.area = data.strip(), None


def row_counts():
    return {model._meta.label: model._base_manager.count() for model in apps.get_models()}


def answer(reply):
    told = [str(each) for each in get_messages(reply.wsgi_request)]
    return reply.status_code, reply.get("Location"), reply.content, told


@pytest.mark.parametrize("route", FORMS, ids=[route.name for route in FORMS])
def test_a_form_sent_twice_is_saved_once_and_answered_alike(route, request, site, pages):
    f = request.getfixturevalue
    args = OTHER_RECORD.get(route.name, route.args)
    address = reverse(route.name, args=args(f) if args else [])
    address += f"?{urlencode(route.query(f))}"
    typed = TYPED.get(route.name, lambda f: {})
    route.data(f), typed(f)  # Their fixtures are made before the form is opened.
    client = pages(f({SIGNED_IN: "viewer", OWNER: "viewer"}.get(route.role, route.role)))
    shown = Defaults(client.get(address).text).values
    key = shown.get(resends.KEY_FIELD, "of a button on another page")
    sent = shown | route.data(f) | typed(f) | {resends.KEY_FIELD: key}

    def send():
        client.cookies.pop("messages", None)  # The browser dropped the first answer.
        return client.post(address, deepcopy(sent))  # Sending reads a file to its end.

    first = send()
    errors = first.context and first.context.get("form") and first.context["form"].errors
    assert first.status_code == 302 or hasattr(first, "is_done"), f"Add to TYPED: {errors}"
    assert "error" not in [each.level_tag for each in get_messages(first.wsgi_request)], answer(
        first
    )
    saved = row_counts()
    assert answer(send()) == answer(first)
    assert row_counts() == saved


def test_every_form_that_posts_carries_a_key():
    without = {
        template.name
        for template in ROOT.glob("*/templates/**/*.html")
        for form in re.findall(r'<form[^>]*method="post".*?</form>', template.read_text(), re.S)
        if "{% post_tokens %}" not in form
    }
    assert without <= {"base.html", "sign_in.html", "choose_password.html"}  # None creates.


@pytest.fixture
def add_site(pages, inspector, road):
    client, address = pages(inspector), reverse("add-site")
    shown = Defaults(client.get(address).text).values | {"road": road.pk, "from_m": "1+000"}
    return lambda **typed: client.post(address, shown | typed, follow=True)


def test_a_refused_form_can_be_sent_again_with_its_key(add_site, monkeypatch):
    assert "past the end" in add_site(from_m="99+000").text
    with monkeypatch.context() as busy:

        def refuse(*_arguments):
            raise OperationalError("database is locked")

        busy.setattr(sites, "prepare_site", refuse)
        assert add_site().status_code == 503
    add_site()
    assert Site.objects.get().from_m == 1000


def test_a_saved_form_that_is_changed_after_going_back_asks_first(add_site):
    add_site()
    asked = add_site(from_m="2+000")
    assert "saved before with other values" in asked.text
    assert Site.objects.count() == 1
    add_site(**Defaults(asked.text).values)
    assert list(Site.objects.values_list("from_m", flat=True)) == [1000, 2000]


def test_a_resend_much_later_says_that_it_saved_nothing(add_site):
    add_site()
    Receipt.objects.update(sent_at=F("sent_at") - timedelta(hours=1))
    assert "nothing more was saved" in add_site().text
    Receipt.objects.update(answer="")  # As if the server had been killed before it answered.
    assert add_site().status_code == 409
    assert Site.objects.count() == 1
    Receipt.objects.update(sent_at=F("sent_at") - resends.KEPT_FOR)
    resends.discard_old_receipts(None)
    assert not Receipt.objects.exists()


def test_a_password_link_is_repeated_to_its_sender_and_is_not_stored(pages, manager, office):
    client, address = pages(manager), reverse("add-member", args=[office.pk])
    typed = {"username": "asha", "full_name": "Asha", "role": "inspector"}
    sent = Defaults(client.get(address).text).values | typed
    link = re.search(r"/password/[\w/-]+", client.post(address, sent).text)[0]
    assert link in client.post(address, sent).text
    assert link not in str(list(Receipt.objects.values()))


def test_setting_up_twice_ends_signed_in_both_times(db):
    address = reverse("set-up", args=[first_run.issue_token()])
    password = "monsoon-gabion-27"
    typed = {"name": "Bharatpur", "region": "Bagmati", "username": "asha", "full_name": "Asha"}
    sent = Defaults(Client().get(address).text).values | typed
    sent |= {"password1": password, "password2": password}
    for _click in range(2):
        assert Client().post(address, sent, follow=True).context["user"].username == "asha"
    assert (Person.objects.count(), Membership.objects.count()) == (1, 1)
    assert Client().post(address, sent | {"password2": "a guess"}).status_code == 404


def test_mending_a_typo_does_not_hide_someone_elses_change(pages, engineer, site):
    client, address = pages(engineer), reverse("edit-site", args=[site.code])
    shown = Defaults(client.get(address).text).values
    sites.save_site(None, site, {"consequence": "high"})
    refused = Defaults(client.post(address, shown | {"from_m": "two"}).text).values
    assert "Someone else changed" in client.post(address, refused | {"from_m": "2+000"}).text
    assert Site.objects.get().consequence == "high"
