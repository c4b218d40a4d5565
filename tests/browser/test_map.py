from playwright.sync_api import expect

from inventory.models import Site


def test_a_click_on_the_map_places_a_site(page, sign_in, live_server, inspector, road):
    sign_in("inspector")
    page.goto(f"{live_server.url}/sites/add/")
    area = page.locator(".map[data-ready]")
    line = area.locator("path").first.evaluate("path => path.getBoundingClientRect().toJSON()")
    page.mouse.click(line["x"] + 20, line["y"] + line["height"] / 2)
    expect(page.locator("#placed")).to_contain_text("Placed at 5+5")  # Half of 11,082 m.
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("TR-1")
    site = Site.objects.get()
    assert site.side == "right"
    metres_per_pixel = 11_082 / line["height"]
    assert abs(float(site.offset_m) / metres_per_pixel - 20) <= 1


def test_the_map_follows_the_filters_and_needs_no_internet(
    page, sign_in, live_server, viewer, rate, bare_site
):
    rate(4)
    sign_in("viewer")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{live_server.url}/sites/")
    markers = page.locator(".map .rank")
    expect(markers).to_have_count(2)
    expect(page.locator(".km-label", has_text="10+000")).to_be_visible()
    page.get_by_label("Rank").select_option("B")
    expect(markers).to_have_text(["B"])
    assert "rank=B" in page.url
    assert all(url.startswith(live_server.url) for url in requests)


def test_markup_in_a_sites_code_stays_text_on_the_map(page, sign_in, live_server, viewer, site):
    typed = """<x-y>"'&amp;"""
    Site.objects.update(code=typed)
    sign_in("viewer")
    marked = f"{live_server.url}/map/sites.json"
    answer = page.request.get(marked).json()
    Site.objects.update(code=site.code)  # No page has such an address, so only the map gets it.
    page.route(f"{marked}*", lambda route: route.fulfill(json=answer))
    page.goto(f"{live_server.url}/sites/")
    page.locator(".map .rank").click()
    expect(page.locator(".leaflet-popup a").first).to_have_text(typed)
    expect(page.locator("x-y")).to_have_count(0)


def test_a_far_click_places_nothing_and_a_typed_station_replaces_a_click(
    page, sign_in, live_server, inspector, road
):
    sign_in("inspector")
    page.goto(f"{live_server.url}/sites/add/")
    path = page.locator(".map[data-ready] path").first
    line = path.evaluate("path => path.getBoundingClientRect().toJSON()")
    middle = line["y"] + line["height"] / 2
    page.mouse.click(line["x"] + line["height"] * 3000 / 11_082, middle)  # 3 km to the right.
    expect(page.locator("#placed")).to_contain_text("km from the road")
    expect(page.locator("[name=from_m]")).to_have_value("")

    page.mouse.click(line["x"] + 5, middle + 10)
    expect(page.locator("#placed")).to_contain_text("Placed at 5+")
    page.locator("[name=from_m]").fill("4+500")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("TR-1")
    site = Site.objects.get()
    assert (site.from_m, site.has_own_position) == (4500, False)
    assert abs(site.latitude - (27.7 + 0.1 * 4500 / 11_082)) < 1e-4
