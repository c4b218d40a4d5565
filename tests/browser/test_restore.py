"""A new install is filled from a backup on its set-up page."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from inspections.models import Photo
from inventory.models import Office
from inventory.people.services import first_run

KEPT = Path(__file__).parents[1] / "config/backups/0.1.0.zip"


@pytest.fixture
def restore(page, live_server, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    page.goto(f"{live_server.url}/set-up/{first_run.issue_token()}/")
    page.get_by_role("link", name="Restore a backup").click()

    def send(content):
        field = page.get_by_label("Backup")
        field.evaluate("(field, size) => field.dataset.partBytes = size", len(content) // 3)
        field.set_input_files({"name": "a.zip", "mimeType": "application/zip", "buffer": content})
        page.get_by_role("button", name="Restore").click()

    return send


def test_a_cut_backup_is_refused_and_a_whole_one_arrives_in_parts(page, restore):
    address, content = page.url, KEPT.read_bytes()
    restore(content[:-1000])
    expect(page.locator("main")).to_contain_text("it is cut short")
    assert not Office.objects.exists()

    restore(content)
    expect(page.locator("main")).to_contain_text("is restored", timeout=120_000)
    assert Photo.objects.first().file.read()[:2] == b"\xff\xd8"
    assert page.request.get(address).status == 404


def test_a_part_that_is_lost_is_reported(page, restore):
    page.route(page.url, lambda route: route.abort(), times=1)
    restore(KEPT.read_bytes())
    expect(page.get_by_role("status")).to_contain_text("nothing was changed")
    expect(page.get_by_role("button", name="Restore")).to_be_enabled()
