"""A cut 45 m high, from its checklist on a phone to a priced plan."""

import pytest
from playwright.sync_api import expect

from design.models import Calculation, Plan
from tests.browser.field_form import FieldForm
from tests.browser.test_design import follow, save, settle
from tests.browser.usability import faults_of

pytestmark = pytest.mark.django_db(transaction=True)


def drag(page, handle, right):
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    page.mouse.move(box["x"] + 13, box["y"] + 13)
    page.mouse.down()
    page.mouse.move(box["x"] + 13 + right, box["y"] + 13, steps=2)
    page.mouse.up()


def test_from_the_checklist_to_a_priced_plan(
    page, sign_in, live_server, rock_cut, inspector, engineer
):
    form = FieldForm(page, live_server.url)
    page.set_viewport_size({"width": 360, "height": 740})
    sign_in("inspector")
    form.open()
    form.pack("TR")
    page.context.set_offline(True)
    form.choose("TR-1")
    form.rate("Rock face", 4, {"Loose blocks": "Severe", "The ditch is full": "Moderate"})
    visit = form.submit()
    form.tab("Sites")
    page.evaluate(f"location.hash = '#/site/{rock_cut.uuid}'")
    page.get_by_role("link", name="Joints and blocks").click()
    page.get_by_label("Dip (°)").fill("40")
    page.get_by_label("Size of the largest").fill("0.3")
    form.press("Send")
    expect(page.get_by_text("Dip direction (°): give a number from 0 to 360")).to_be_visible()
    page.get_by_label("Dip direction (°)").fill("190")
    assert faults_of(page) == []
    survey = page.url.rsplit("/", 1)[1]
    form.press("Send")
    form.wait_until(survey, "waiting")
    page.context.set_offline(False)
    form.wait_until(survey)
    form.wait_until(visit)

    page.set_viewport_size({"width": 1280, "height": 900})
    sign_in("engineer")
    page.goto(f"{live_server.url}/visits/{visit}/")
    page.get_by_role("button", name="Check and sign").click()
    expect(page.locator("main")).to_contain_text("checked and signed")
    page.goto(live_server.url + rock_cut.get_absolute_url())
    expect(page.locator("#hazard-rating")).to_contain_text("at least 45")  # 27 + 3 + 3 + 9 + 3.
    follow(page, "Analyse and protect")
    follow(page, "Paths of falling rocks")
    settle(page)
    canvas = page.locator(".canvas").first
    metre = canvas.bounding_box()["width"] / float(canvas.get_attribute("data-width-m"))
    fence = page.locator(".handle[data-name=Fence]")
    drag(page, fence, (4.6 - float(fence.get_attribute("data-x-start"))) * metre)
    expect(page.locator("[name=fence_at_m]")).not_to_have_value("")
    settle(page)
    assert float(page.locator("[name=fence_at_m]").input_value()) == pytest.approx(4.6, abs=0.3)
    save(page)
    paths = Calculation.objects.get().result.values
    assert 90 <= paths["stopped_percent"] < 100

    page.goto(f"{live_server.url}/sites/TR-1/rockfall-options/")
    assert faults_of(page) == []
    page.get_by_role("link", name="Fence", exact=True).click()
    expect(page.locator("[name=fence_height_m]")).to_have_value(f"{paths['fence_height_m']:g}")
    post = {"post_spacing_m": 3, "post_section_modulus_cm3": 181, "post_inertia_cm4": 1810}
    for name, value in (post | {"rope_length_m": 60}).items():
        page.locator(f"[name={name}]").fill(str(value))
    settle(page)
    page.locator("button[value=size]").click()
    save(page)
    plan = Plan.objects.get()
    fence = plan.designs.get().calculation
    assert fence.verdict == "passes"
    assert fence.result.inputs["rock_energy_kj"] == paths["fence_energy_kj"]
    assert plan.lines.get(code="wire-mesh").quantity == 60 * paths["fence_height_m"]
    assert plan.total > 0
