"""Nepali letters join in a PDF as they do in the browser, on a machine with no fonts."""

import io
import os
import subprocess
import sys

import numpy as np
from django.template import Context, Template
from PIL import Image, ImageChops, ImageFilter

TEXT = "नारायणगढ–मुग्लिन सडक, क्षतिग्रस्त पर्खाल"
UNJOINED = TEXT.replace("्", "्\N{ZERO WIDTH NON-JOINER}")  # As a renderer with no shaping draws it.
PAGE = Template(
    '<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="/static/common/print.css">'
    "<h1>{{ text }}</h1>"
)
RENDER = """
import sys, django
django.setup()
from common.pdf import Document

class Page(Document):
    def html(self):
        return sys.stdin.buffer.read().decode()

sys.stdout.buffer.write(Page("", "", []).pdf())
"""


def ink(png):
    """The writing alone, at a fixed size and a little blurred."""
    image = ImageChops.invert(Image.open(io.BytesIO(png)).convert("L"))
    image = image.crop((0, 0, image.width, min(image.height, image.width // 4)))
    writing = image.crop(image.point(lambda level: 255 * (level > 128)).getbbox())
    return np.array(writing.resize((600, 50)).filter(ImageFilter.GaussianBlur(1.5)), dtype=float)


def from_pdf(text, no_fonts):
    made = subprocess.run(
        [sys.executable, "-c", RENDER],
        input=PAGE.render(Context({"text": text})).encode(),
        env=os.environ
        | {"FONTCONFIG_FILE": str(no_fonts), "DJANGO_SETTINGS_MODULE": "tests.settings"},
        capture_output=True,
        check=True,
    )
    drawn = subprocess.run(
        ["pdftoppm", "-r", "288", "-png"], input=made.stdout, capture_output=True
    )
    return ink(drawn.stdout)


def test_a_picture_of_the_pdf_matches_the_browser(browser, live_server, tmp_path):
    no_fonts = tmp_path / "fonts.conf"
    no_fonts.write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    page = browser.new_page(device_scale_factor=3, viewport={"width": 800, "height": 200})
    html = PAGE.render(Context({"text": TEXT}))
    page.route("**/sample", lambda route: route.fulfill(body=html, content_type="text/html"))
    page.emulate_media(media="print")
    page.goto(f"{live_server.url}/sample")
    page.evaluate("document.fonts.ready")
    in_browser = ink(page.screenshot())
    page.close()

    def likeness(text):
        return np.corrcoef(from_pdf(text, no_fonts).ravel(), in_browser.ravel())[0, 1]

    assert likeness(TEXT) > 0.9 > likeness(UNJOINED)
