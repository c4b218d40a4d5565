"""A patrol on a phone that is really offline, and its way home over a bad link."""

from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from inspections.models import Earthquake, Patrol, ScheduleRules, Task
from inspections.schedule.services.sweep import sweep_triggers
from inventory.models import Site
from inventory.people.services.people import save_settings
from inventory.sites import services as sites
from maintenance.models import Incident
from tests.browser.field_form import upload
from tests.browser.phone import leave_office
from tests.builders import picture

pytestmark = pytest.mark.django_db(transaction=True)
COUNT_TAPS = "window.taps = 0; addEventListener('click', () => window.taps++, true)"
# Shortens the 0.3 s for which the buttons ignore a second tap.
HURRY = """() => {
    const wait = setTimeout;
    window.setTimeout = (work, ms, ...more) => wait(work, ms === 300 ? 0 : ms, ...more);
}"""
RESTED = "!document.querySelector('[aria-disabled=true]')"


def add_sites(road, count):
    for number in range(count):
        sites.save_site(None, Site(road=road, from_m=2200 + 200 * number))


def answer(phone, code, words):
    phone.page.get_by_text(f"{code}, site").wait_for()
    phone.page.wait_for_function(f"() => {RESTED}")
    phone.press(words)


def test_forty_unchanged_sites_take_at_most_45_taps_and_arrive_whole(phone, road, office):
    add_sites(road, 39)
    save_settings(None, ScheduleRules.of(office), {"patrol_closes_tasks": True})
    then = timezone.now() - timedelta(hours=1)
    Earthquake.objects.create(
        office=office, occurred_at=then, latitude=28.0, longitude=84.5, magnitude=6.0
    )
    sweep_triggers(office)
    leave_office(phone)
    phone.open()
    page = phone.page
    page.evaluate(COUNT_TAPS)
    page.evaluate(HURRY)
    page.get_by_role("link", name="Patrol").click()
    phone.press("From 0+000 towards 11+082")
    for number in range(1, 41):
        answer(phone, f"TR-{number}", "No change")
    phone.press("Finish at the road’s end, 11+082")
    uuid = page.locator(".entry").get_attribute("data-uuid")
    assert 40 < page.evaluate("window.taps") <= 45
    assert Task.objects.open().count() == 40

    faults = ["cut", 200, "lose-reply", "repeat"]
    phone.go_online(
        lambda method, path, body: faults.pop(0) if method == "PUT" and faults else None
    )
    phone.wait_until(uuid)
    patrol = Patrol.objects.get()
    assert not faults
    assert patrol.stations == "0+000 – 11+082"
    assert [each.outcome for each in patrol.sightings.all()] == ["no-change"] * 40
    assert Task.objects.filter(status="done", seen_in__patrol=patrol).count() == 40


def test_a_wrong_tap_a_closer_look_and_a_blocked_culvert_on_the_way_down(phone, road):
    add_sites(road, 3)
    leave_office(phone)
    phone.open("#/patrol")
    phone.press("From 11+082 towards 0+000")
    phone.page.get_by_role("button", name="No change").dblclick()  # It answers for one site only.
    phone.press("Correct")
    phone.add_photos([upload(picture("red"))], to="Photo")
    answer(phone, "TR-4", "Look closer")
    phone.page.get_by_text("TR-3, site").wait_for()
    phone.restart()

    page = phone.page
    phone.context.grant_permissions(["geolocation"])
    phone.context.set_geolocation({"latitude": 27.7226, "longitude": 84.5, "accuracy": 8})
    page.get_by_role("link", name="Patrol", exact=True).click()
    page.get_by_role("link", name="Blocked culvert").click()
    expect(page.get_by_label("Station")).to_have_value("2+504")  # 0.0226° at 110.82 km a degree.
    phone.add_photos([upload(picture("blue"))], to="Photo")
    phone.press("One lane")
    page.get_by_text("NOT SENT: Blocked culvert at TR 2+504").wait_for()
    answer(phone, "TR-3", "No change")
    page.get_by_text("TR-2, site").wait_for()
    phone.press("Stop here")
    phone.press("Finish at this station")
    phone.go_online()
    page.get_by_text("Everything is sent").wait_for()

    patrol, incident = Patrol.objects.get(), Incident.objects.get()
    assert patrol.stations == "2+400 – 11+082"
    assert [str(each) for each in patrol.sightings.all()] == [
        "TR-4: Look closer",
        "TR-3: No change",
    ]
    assert patrol.photos.get().site == Task.objects.get(reason="look-closer").site
    assert (incident.kind, incident.road_now, incident.photos.count()) == ("other", "one-lane", 1)
    page.get_by_role("link", name="Open or correct it").click()
    expect(page.locator(f'a[href="{incident.get_absolute_url()}"]')).to_be_visible()

    phone.open("#/phone")
    phone.press("Remove")
    expect(page.get_by_role("button", name="Pack again")).to_have_count(0)
    leave_office(phone)  # The next patrol has this one's photo, with no network.
    phone.open("#/patrol")
    phone.press("From 11+082 towards 0+000")
    expect(page.get_by_role("img", name="Last photo")).not_to_have_js_property("naturalWidth", 0)
