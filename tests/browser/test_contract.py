"""From an approved plan to a second running bill and the hand-over, with no line typed again."""

import io

from openpyxl import load_workbook
from playwright.sync_api import expect

from maintenance.models import Measurement, WorkOrder
from tests.browser.field_form import FieldForm, upload
from tests.browser.test_design import follow
from tests.browser.usability import faults_of
from tests.builders import pdf_text, picture


def test_from_a_plan_to_the_hand_over(
    page, sign_in, live_server, approved_plan, inspector, engineer, manager, tmp_path
):
    main, form = page.locator("main"), FieldForm(page, live_server.url)

    def press(name):
        main.get_by_role("button", name=name, exact=True).click()
        page.wait_for_load_state()

    def fill(**boxes):
        for name, value in boxes.items():
            main.locator(f"[name={name}]").fill(str(value))

    sign_in("engineer")
    page.goto(live_server.url + approved_plan.get_absolute_url())
    follow(page, "Record the sanction")
    fill(number="12/083", date=approved_plan.approved_on)
    press("Save")
    press("Make a work order")
    order = page.url
    follow(page, "Contract and measurements")
    contract = page.url
    with page.expect_download() as download:
        main.get_by_role("link", name="Download the bill of quantities").click()
    bid = load_workbook(io.BytesIO(download.value.path().read_bytes()))
    bid.active["G5"], bid.active["I5"], bid.active["I6"] = 6000, 600_000, 600_000
    bid.save(tmp_path / "bid.xlsx")
    follow(page, "Load the bidder’s rates")
    main.locator("[type=file]").set_input_files(tmp_path / "bid.xlsx")
    fill(contractor="Builders")
    press("Check the file")
    press("Accept and load")
    page.goto(contract)
    follow(page, "Enter the contract")
    fill(due="2030-01-01")
    press("Save")
    expect(page.locator("#contract")).to_contain_text("6,78,000.00")

    page.set_viewport_size({"width": 360, "height": 740})
    sign_in("inspector")
    form.open()
    form.pack("TR")
    page.context.set_offline(True)
    form.tab("Sites")
    page.get_by_role("link", name="Measure works").click()
    page.get_by_role("link", name="Gabion wall").click()
    for label, size in (("Length", "10"), ("Breadth", "२"), ("Height", "2")):
        page.get_by_label(f"{label} (m)").fill(size)
    expect(page.get_by_text("That is 40 m³.")).to_be_visible()
    page.locator("input[type=file]").first.set_input_files(upload(picture()))
    expect(main.locator("img")).to_have_count(1)
    assert faults_of(page) == []
    entry = page.url.rsplit("/", 1)[1]
    form.press("Send")
    form.wait_until(entry, "waiting")
    page.context.set_offline(False)
    form.wait_until(entry)
    assert Measurement.objects.get(quantity=40).photos.count() == 1

    page.set_viewport_size({"width": 1280, "height": 900})
    sign_in("engineer")
    page.goto(contract)
    follow(page, "Next bill")
    press("Sign the bill")
    expect(main).to_contain_text("2,55,600.00")  # 240,000 × (1 + 0.13 − 0.05 − 0.015).
    page.goto(contract)
    follow(page, "Record a payment: Bills, to the contractor")
    press("Save")
    follow(page, "Correct it")
    fill(height_m="1.75", note="It is lower")
    press("Save")
    follow(page, "Measure")
    fill(quantity=60)
    press("Save")
    follow(page, "Checks on site")
    page.get_by_label("The fill is compacted").check()
    press("Save")
    page.goto(order)
    follow(page, "Record it as done")
    press("Record it as done")
    page.goto(contract)
    follow(page, "Next bill")
    press("Sign the bill")
    expect(main.get_by_role("heading", level=1)).to_have_text("Running bill 2")
    expect(main).to_contain_text("3,51,450.00")  # (35 + 60 − 40) × 6,000 × 1.065.

    sign_in("manager")
    page.goto(order)
    press("Verify")
    page.goto(contract)
    follow(page, "Sign the certificate")
    press("Sign the certificate")
    assert faults_of(page) == []
    link = main.get_by_role("link", name="Completion certificate").get_attribute("href")
    text = pdf_text(page.request.get(live_server.url + link).body())
    assert "Rupees six lakh forty-four thousand one hundred only" in text  # 570,000 × 1.13.
    assert WorkOrder.objects.get().actual_cost == 255_600
