"""The slip that a search found is taken over and reshaped, by mouse and by touch."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect


def drag(page, handle, down_px, *, touch):
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    if touch:
        device = page.context.new_cdp_session(page)
        for kind, points in (
            ("touchStart", [{"x": x, "y": y}]),
            ("touchMove", [{"x": x, "y": y + down_px / 2}]),
            ("touchMove", [{"x": x, "y": y + down_px}]),
            ("touchEnd", []),
        ):
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    else:
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x, y + down_px, steps=2)
        page.mouse.up()


@pytest.mark.parametrize(("width", "touch"), [(1280, False), (375, True)])
def test_found_slip_is_reshaped_and_removed(page, live_server, sign_in, engineer, width, touch):
    count = 6 if touch else 8
    page.set_viewport_size({"width": width, "height": 800})
    sign_in(engineer.username)
    page.goto(live_server.url + reverse("method", args=["slope-stability"]))
    given, handles = page.locator("[name=slip_m]"), page.locator(".handle[data-x^=slip_m]")
    label = page.locator("svg text", has_text="Given: F").first

    page.get_by_role("button", name="Reshape this slip by hand").click()
    expect(handles).to_have_count(count)
    before, factor = given.input_value(), label.text_content()
    assert float(factor.split("=")[1]) == pytest.approx(1.09, abs=0.04)  # The circle's is 1.087.

    drag(page, handles.nth(3), 18, touch=touch)
    expect(given).not_to_have_value(before)
    expect(label).not_to_have_text(factor)
    old, new = (
        [[float(value) for value in line.split(",")] for line in text.splitlines()]
        for text in (before, given.input_value())
    )
    assert [i for i in range(count) if old[i] != new[i]] == [3]
    assert new[3][1] < old[3][1] - 1

    page.get_by_role("button", name="Add a point").click()
    expect(handles).to_have_count(count + 1)
    page.get_by_role("button", name="Take a point out").click()
    expect(handles).to_have_count(count)
    page.get_by_role("button", name="Remove the given slip").click()
    expect(handles).to_have_count(0)
    expect(given).to_have_value("")
