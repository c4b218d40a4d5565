from playwright.sync_api import expect

from inventory.models import Site
from tests.browser.usability import faults_of

OLD_REGISTER = (
    "Slope register 2083/84\n"
    "S.N.;Road Name;Place;Side;Hazard Type;Ward\n"
    "1;TR;2;LHS;Slope failure;4\n"
    "2;TR;4,25;R;Dhunga khasne;4\n"
    "3;TR;7,8;Right side;पहिरो;5\n"
    "4;TR;40;L;Debris flow;5\n"
)


def test_a_file_is_corrected_loaded_and_undone(page, live_server, sign_in, manager, site):
    sign_in("manager")
    page.goto(f"{live_server.url}/files/load/sites/")
    file = {"name": "register.csv", "mimeType": "text/csv", "buffer": OLD_REGISTER.encode()}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Check the file").click()
    page.get_by_label("Place", exact=True).select_option("from")
    assert faults_of(page) == []
    page.get_by_label("Dhunga khasne").select_option("rockfall")
    page.get_by_role("button", name="Check again").click()
    page.get_by_label("Kilometres").check()
    page.get_by_role("button", name="Check again").first.click()

    expect(page.locator(".map .mark-new")).to_have_count(2)
    expect(page.get_by_text("40+000 is past the end of TR")).to_be_visible()
    expect(page.get_by_text("side: Right → Left")).to_be_visible()
    assert faults_of(page) == []
    page.get_by_role("button", name="Load without the bad rows").click()
    page.get_by_role("link", name="Undo").click()
    assert Site.objects.get(s_no=2).hazards == ["rockfall"]
    page.get_by_role("button", name="Undo the load").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Undone")
    assert Site.objects.values_list("s_no", "side").get() == (1, "right")
