"""A section is taped on a phone with no network, bored, and drawn on."""

import pytest
from playwright.sync_api import expect

from inventory.ground.data import section_data
from inventory.models import Section
from tests.browser.field_form import FieldForm

pytestmark = pytest.mark.django_db(transaction=True)


def tape_leg(page, side, length, angle, way):
    page.get_by_role("button", name=f"Add a leg on the {side}").click()
    leg = page.get_by_role("group", name=f"{side} of the road, Leg").last
    leg.get_by_label("Tape length").fill(length)
    leg.get_by_label("Angle").fill(angle)
    leg.get_by_label(way).check()


def test_a_section_is_taped_offline_bored_and_drawn_on(page, sign_in, live_server, site, engineer):
    form = FieldForm(page, live_server.url)
    page.set_viewport_size({"width": 360, "height": 740})
    sign_in("engineer")
    form.open()
    form.pack("TR")
    page.context.set_offline(True)
    form.open()
    form.choose("TR-1")
    page.get_by_role("link", name="Measure a section").click()
    page.get_by_label("Road width").fill("6")
    tape_leg(page, "left", "10", "30", "Down")
    expect(page.get_by_role("img", name="Section, 15 m wide and 5 m high")).to_be_visible()
    tape_leg(page, "right", "२०", "130", "Up")
    form.press("Send")
    expect(page.get_by_role("alert")).to_contain_text("Right of the road, leg 1")
    page.get_by_label("Angle").last.fill("30")
    page.get_by_text("Saved on this device").wait_for()
    uuid = page.url.rsplit("/", 1)[1]
    form.open(f"#/section/{uuid}")
    expect(page.get_by_role("img", name="Section, 32 m wide and 15 m high")).to_be_visible()
    form.press("Send")
    form.wait_until(uuid, "waiting")
    page.context.set_offline(False)
    form.wait_until(uuid)
    section = Section.objects.get()
    assert section.ground_m == [[-11.66, -5], [-3, 0], [3, 0], [20.321, 10]]

    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(live_server.url + site.get_absolute_url())
    page.get_by_role("link", name="Add a borehole or a pit").click()
    page.get_by_label("Offset from").fill("0")
    for row, (depth, soil) in enumerate([("3", "sandy-soil-loose"), ("8", "gravel-dense")]):
        page.get_by_label("Down to").nth(row).fill(depth)
        page.get_by_label("Soil", exact=True).nth(row).select_option(soil)
    form.press("Add a test")
    page.get_by_label("Depth (m)").last.fill("2")
    page.get_by_label("Blows").last.fill("12")
    form.press("Save")
    page.get_by_role("link", name="Section at 2+030").click()
    expect(page.locator("figcaption")).to_contain_text("Gravel, dense and well graded")

    page.get_by_role("link", name="Draw layers, water and a slip").click()
    point = page.get_by_role("button", name="Point 2, at offset -3 and level -3")
    left, right = point.bounding_box(), page.get_by_role("button", name="Point 3").bounding_box()
    metre = (right["x"] - left["x"]) / 6
    point.hover()
    page.mouse.down()
    page.mouse.move(left["x"] + 13 + metre, left["y"] + 13 + 2 * metre, steps=3)
    page.mouse.up()
    form.press("Add a water level")
    form.press("Draw a slip")
    first = [
        float(n) for n in page.locator("[name=slip_m]").input_value().split("\n")[0].split(",")
    ]
    page.keyboard.press("Shift+ArrowLeft")
    page.keyboard.press("ArrowDown")
    form.press("Save")
    page.get_by_role("heading", name="Ground line").wait_for()
    data = section_data(Section.objects.get())
    assert data["layers"][1]["top_m"][1] == pytest.approx([-2, -5], abs=0.1)
    assert data["slip_m"][0] == pytest.approx([first[0] - 1, first[1] - 0.1])
    assert (data["layers_from"], data["water_from"]) == ("drawn", "drawn")
    assert data["boreholes"][0]["spt"] == [{"depth_m": 2, "blows": 12}]
