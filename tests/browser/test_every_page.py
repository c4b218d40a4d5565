"""Each kind of page in the demo: its links, axe-core, the keyboard, and a phone's width."""

from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

from config import data_folder, demo
from inventory.models import Person
from tests.browser.crawling import pages_of_each_kind

KEYBOARD_FAULTS = Path(__file__).with_name("keyboard.js").read_text().rstrip(";\n")


def test_every_page_of_the_demo(page, sign_in, live_server, pages):
    demo.build(progress=print)
    found = {}
    for username in ("viewer", "manager"):
        client = pages(Person.objects.get(username=username))

        def fetch(address, client=client):
            reply = client.get(address, follow=True)
            return (
                reply.status_code,
                reply["Content-Type"],
                reply.getvalue().decode(errors="ignore"),
            )

        found = pages_of_each_kind(fetch)
    assert {"site", "visit", "results", "manual"} <= found.keys()

    sign_in("manager", data_folder.secret("demo-password", length=12))
    faults = []
    for address in found.values():
        page.set_viewport_size({"width": 1280, "height": 800})
        page.goto(live_server.url + address)
        faults += [
            f"{address}: {each['id']} at {each['nodes'][0]['html'][:120]}"
            for each in Axe().run(page).response["violations"]
            if each["impact"] in ("serious", "critical")
        ]
        faults += [f"{address}: {fault}" for fault in page.evaluate(KEYBOARD_FAULTS)]
        page.set_viewport_size({"width": 360, "height": 700})
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            faults.append(f"{address}: wider than a phone")
    assert not faults, "\n".join(faults)
