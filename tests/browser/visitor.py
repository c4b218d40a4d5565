"""Using an install as a newcomer does: by the words on its pages."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.browser.field_form import FieldForm
from tests.browser.in_nepali import seek_in_nepali
from tests.browser.usability import unfold
from tests.builders import PASSWORD, pdf_text

ROAD = "Narayanghat–Mugling"
DESK, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}


class Visitor:
    """Finds each page by the words on the one before it."""

    def __init__(self, page):
        self.page, self.language, self.patches = page, "en", pytest.MonkeyPatch()

    def switch_on(self, pc, local_time):
        moment = datetime.fromisoformat(local_time).replace(tzinfo=ZoneInfo("Asia/Kathmandu"))
        pc.stop()
        pc.set_clock(moment)
        self.page.context.clock.set_system_time(moment)
        self.pc, self.form = pc.start(), FieldForm(self.page, pc.url)

    def speak(self, language):
        """It holds from the next page that is opened by a link or by signing in."""
        self.language = language
        self.patches.undo()
        if language == "ne":
            seek_in_nepali(self.patches)

    def choose_the_language(self):
        if self.page.get_attribute("html", "lang") != self.language:
            with self.page.expect_navigation():
                self.page.locator(".language-switch").click()

    def come_back(self, local_time):
        """Leave the PC off for months. It then doubts its clock until a manager confirms it."""
        self.switch_on(self.pc, local_time)
        self.sign_in("manager")
        self.page.locator(".alert a[href$='/clock/']").click()
        self.press("This date is right")
        self.see("The date is confirmed")
        self.pc.run("schedule")  # In place of a minute's wait.

    def sign_in(self, name):
        self.page.goto("about:blank")  # Or the last page's requests would race with signing in.
        self.page.context.clear_cookies()
        self.page.set_viewport_size(DESK)
        self.page.goto(f"{self.pc.url}/")
        self.choose_the_language()
        self.fill({"Sign-in name": name, "Password": PASSWORD})
        self.press("Sign in")
        self.page.locator("#account-menu").wait_for()
        self.choose_the_language()

    def menu(self, name, item):
        bar = self.page.locator(".navbar")
        bar.get_by_role("button", name=name).click()
        bar.get_by_role("link", name=item, exact=True).click()

    def follow(self, *names):
        for name in names:
            self.page.locator("main").get_by_role("link", name=name, exact=True).first.click()

    def fill(self, values):
        for label, value in values.items():
            self.page.locator("main").get_by_label(label).first.fill(value)

    def type(self, values):
        for name, value in values.items():
            self.page.locator(f"main [name='{name}']").fill(str(value))

    def unfold_to(self, name):
        """Follow a link on a site's page, which may be in a panel that is folded away."""
        if not self.page.locator("main").get_by_role("link", name=name, exact=True).count():
            unfold(self.page)
        self.follow(name)

    def press(self, name):
        self.page.locator("main").get_by_role("button", name=name).first.click()

    def see(self, words):
        expect(self.page.locator("main")).to_contain_text(words, timeout=60_000)

    def find(self, text):
        self.page.get_by_role("searchbox", name="Find a site").fill(text)
        self.page.keyboard.press("Enter")
        self.page.locator("#rank").wait_for()

    def read_pdf(self, link):
        address = self.page.get_by_role("link", name=link, exact=True).first.evaluate("a => a.href")
        return pdf_text(self.page.request.get(address, timeout=120_000).body())

    def open_latest_visit(self):
        self.menu("Inspections", "Visits")
        self.page.get_by_role("row", name="Waiting for a check").get_by_role("link").first.click()

    def check_latest_visit(self):
        self.open_latest_visit()
        self.press("Check and sign")
        self.see("checked and signed")

    def work_out_a_programme(self, budget):
        self.menu("Reports", "Programme")
        self.page.get_by_label("Budget of year 1", exact=True).fill(budget)
        self.press("Work out the programme")

    def approve_a_programme(self, name, budget):
        self.sign_in("manager")
        self.work_out_a_programme(budget)
        self.page.get_by_label("Name", exact=True).fill(name)
        self.press("Save as a scenario")
        self.follow("Approve")
        self.press("Approve")
