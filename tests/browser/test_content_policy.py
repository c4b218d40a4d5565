"""The `page` fixture fails each of these on any breach of the policy."""

from playwright.sync_api import expect


def test_swagger_ui_sends_a_request(page, live_server, sign_in, viewer, site):
    sign_in("viewer")
    page.goto(f"{live_server.url}/api/docs/")
    # Swagger UI draws only the routes in view, and this one is near the top.
    operation = page.locator("#operations-boreholes-boreholes_list")
    operation.get_by_role("button").first.click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text('"count": 0')


def test_the_map_is_drawn(page, live_server, sign_in, viewer, site):
    sign_in("viewer")
    page.goto(f"{live_server.url}/sites/TR-1/")
    page.locator(".leaflet-overlay-pane :is(canvas, path)").first.wait_for(state="attached")


def test_an_inline_script_does_not_run(browser, live_server):
    page = browser.new_page()
    page.goto(f"{live_server.url}/sign-in/")
    page.evaluate("""() => {
        const script = document.createElement("script");
        script.textContent = "document.title = 'ran'";
        document.body.append(script);
    }""")
    assert page.title().startswith("Sign in")
    page.close()
