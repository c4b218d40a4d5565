"""Who reads in which language."""

import pytest
from django.urls import reverse
from django.utils import translation

from tests.builders import PASSWORD

NEPALI = {"Accept-Language": "ne-NP,ne;q=0.9,en;q=0.5"}


@pytest.fixture(autouse=True)
def _back_to_english():
    yield
    translation.deactivate()


def language_of(reply):
    return reply.text.split('<html lang="')[1][:2]


def test_a_signed_out_page_follows_the_browser_and_then_the_switch(client, viewer):
    address = reverse("sign-in")
    assert 'value="ne"' in client.get(address).text
    assert "प्रयोगकर्ता नाम" in client.get(address, headers=NEPALI).text
    reply = client.post(reverse("language"), {"language": "en"}, headers={"Referer": address})
    assert reply.url == address
    assert language_of(client.get(address, headers=NEPALI)) == "en"


def test_a_person_keeps_the_language_of_their_first_sign_in_on_any_browser(client, pages, viewer):
    client.post(reverse("sign-in"), {"username": "viewer", "password": PASSWORD}, headers=NEPALI)
    reply = pages(viewer).get(reverse("site-list"), headers={"Accept-Language": "en"})
    assert (language_of(reply), reply["Content-Language"]) == ("ne", "ne")

    client.post(reverse("language"), {"language": "en"})
    assert language_of(pages(viewer).get(reverse("site-list"), headers=NEPALI)) == "en"


def test_the_switch_refuses_an_unknown_language_and_stays_on_this_site(pages, viewer):
    assert pages(viewer).post(reverse("language"), {"language": "de"}).status_code == 400
    data = {"language": "ne", "next": "https://elsewhere.example/"}
    assert pages(viewer).post(reverse("language"), data).url == "/"


def test_scripts_get_the_catalogue(client):
    script = client.get(reverse("js-messages"), headers=NEPALI).text
    assert f'"Red": "{"रातो".encode("unicode_escape").decode()}"' in script


def test_the_api_translates_its_messages_and_not_its_keys(api, engineer, site):
    english = api(engineer).get("/api/v1/sites/").json()
    assert api(engineer).get("/api/v1/sites/", headers=NEPALI).json() == english
    reply = api(engineer).post("/api/v1/sites/", {}, headers=NEPALI)
    assert reply.json()["road"] == ["यो फिल्ड अनिवार्य छ।"]


def test_sheet_3_names_a_designs_works_and_the_add_ons_in_the_readers_language(
    pages, engineer, plan_design
):
    address = reverse("plan-sheet", args=[plan_design.plan.uuid]) + "?page"
    page = pages(engineer).get(address, headers=NEPALI).text
    assert "माटो खन्ने काम" in page
    assert "मूल्य अभिवृद्धि कर 13%" in page
