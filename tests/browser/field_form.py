"""Using the field form as an inspector does.

form = FieldForm(page, live_server.url)
form.inspect("TR-1", {"Gabion wall": 4}, photos=[path])
"""

import re

from playwright.sync_api import expect

PATIENCE_MS = 60_000


def upload(content, name="image.jpg"):
    return {"name": name, "mimeType": "image/jpeg", "buffer": content}


class FieldForm:
    def __init__(self, page, address):
        self.page, self.address = page, address

    def open(self, query=""):
        self.page.goto("about:blank")  # Or a change of the fragment alone would load nothing.
        self.page.goto(f"{self.address}/form/{query}")
        self.page.locator("main[data-screen]").wait_for()

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()

    def tab(self, name):
        self.page.locator("nav").get_by_role("link", name=name).click()
        self.page.get_by_role("heading", name=name, exact=True).wait_for()

    def pack(self, road):
        """Pack a road, and wait until the form itself is kept offline."""
        self.tab("Packs")
        row = self.page.get_by_role("group", name=road)
        row.get_by_role("button", name="Pack").click()
        row.get_by_text("just now").or_(row.get_by_text("1 min")).wait_for()
        self.page.evaluate("navigator.serviceWorker.ready.then(() => null)")

    def choose(self, code):
        self.tab("Sites")
        self.page.locator(".sites a", has=self.page.get_by_text(code, exact=True)).click()
        self.page.get_by_role("button", name="Submit").wait_for()

    def part(self, label):
        """A part's card, opened. A part of the ground is added if the sheet lacks it."""
        self.page.get_by_role("button", name="Submit").wait_for()
        card = self.page.get_by_role("region", name=label, exact=True)
        if not card.count():
            self.page.get_by_role("button", name=label).filter(has_text=re.compile(r"^\+")).click()
        if not card.locator("details[open]").count():
            card.get_by_text("Checklist and condition").click()
        return card

    def rate(self, label, condition, answers=None):
        card = self.part(label)
        for question, answer in (answers or {}).items():
            card.get_by_role("group", name=question).get_by_label(answer).check()
        card.get_by_role("radio", name=re.compile(f"^{condition} ")).check()

    def add_photos(self, files, to="General view"):
        """`files` are paths, or what `upload` gives."""
        field = self.page.get_by_role("group", name=to, exact=True)
        count = field.locator(".photo").count() + len(files)
        field.get_by_label("Gallery").set_input_files(files)
        expect(field.locator(".photo")).to_have_count(count, timeout=PATIENCE_MS)
        expect(field.get_by_text("Saving the photo")).to_have_count(0, timeout=PATIENCE_MS)

    def drag(self, surface):
        surface.evaluate("element => element.scrollIntoView({ block: 'center' })")
        box = surface.bounding_box()
        self.page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + 0.2 * box["height"])
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + 0.5 * box["width"], box["y"] + 0.5 * box["height"], steps=3)
        self.page.mouse.up()

    def sketch(self, label="Front or plan sketch"):
        pad = self.page.get_by_role("img", name=label)
        if not pad.is_visible():
            self.page.locator("summary").get_by_text(label).click()
        self.drag(pad)

    def submit(self, button="Submit"):
        """Put the sheet in the outbox, and give its UUID."""
        self.page.wait_for_url(re.compile("#/visit/"))
        uuid = self.page.url.rsplit("/", 1)[1]
        self.press(button)
        anyway = self.page.get_by_role("button", name="Submit anyway")  # If parts were left out.
        self.entry(uuid).or_(anyway).wait_for()
        if anyway.count():
            anyway.click()
        self.entry(uuid).wait_for()
        return uuid

    def entry(self, uuid):
        return self.page.locator(f'.entry[data-uuid="{uuid}"]')

    def wait_until(self, uuid, state="sent"):
        expect(self.entry(uuid)).to_have_attribute("data-state", state, timeout=PATIENCE_MS)

    def fill(self, conditions, *, description="", evaluation="", photos=()):
        for label, condition in conditions.items():
            self.rate(label, condition)
        self.page.get_by_label("General description").fill(description)
        self.page.get_by_label("Comprehensive evaluation").fill(evaluation)
        if photos:
            self.add_photos(list(photos))

    def inspect(self, code, conditions, **more):
        """Fill and submit a visit, wait until the office has it all, and give its UUID."""
        self.open(f"?site={code}")
        self.fill(conditions, **more)
        uuid = self.submit()
        self.wait_until(uuid)
        return uuid
