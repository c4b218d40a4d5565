"""Fill 50 sheets of 4 photos offline, then send them over a bad link to a server that gets killed.

python -m tests.trials.bad_link [--seed N]

The seed fixes the pictures and the sequence of faults. Which request meets which depends on timing.
"""

import argparse
import io
import os
import random
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import django
from PIL import Image
from playwright.sync_api import sync_playwright

SHEETS, PHOTOS_EACH = 50, 4
FAULTS, SHARE_OF_FAULTS = ["drop", "lose-reply", "repeat", "cut"], 1 / 3
PATIENCE_S = 1200


def photo(chance):
    blotches = Image.frombytes("RGB", (40, 30), chance.randbytes(40 * 30 * 3))
    buffer = io.BytesIO()
    blotches.resize((1200, 900)).save(buffer, "JPEG", quality=90)
    return buffer.getvalue()


def start_server(port):
    command = [sys.executable, "manage.py", "start", "--port", str(port)]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    if not server.stdout.readline():
        sys.exit("The server did not start.")
    return server


def register():
    from django.core.management import call_command

    from inventory.models import Countermeasure, Office, Road, Site
    from inventory.roads import services as roads
    from inventory.sites import services as sites
    from tests.builders import make_person

    call_command("migrate", verbosity=0)
    office = Office.objects.create(name="Trial")
    road = roads.save_road(None, Road(office=office, code="TR", name="Trial road"))
    for number in range(SHEETS):
        site = sites.save_site(None, Site(road=road, from_m=100 * number))
        sites.save_countermeasure(None, Countermeasure(site=site, kind="gabion-wall"))
    return make_person("inspector", office)


def fill(phone, chance):
    """Gives each sheet's site and condition by its UUID."""
    from tests.browser.field_form import upload

    sheets = {}
    for number in range(1, SHEETS + 1):
        code, condition = f"TR-{number}", chance.randint(1, 5)
        photos = [upload(photo(chance)) for _ in range(PHOTOS_EACH)]
        phone.page.evaluate("code => { location.hash = `#/site/${code}` }", code)
        phone.fill({"Gabion wall": condition}, photos=photos)
        sheets[phone.submit()] = (code, condition)
    return sheets


def run(seed, folder):
    from inspections.models import Inspection, KeptCopy, Photo
    from tests.browser.link import Link
    from tests.browser.phone import Phone

    chance, met, inspector = random.Random(seed), Counter(), register()
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def fault(method, path, body):
        chosen = chance.choice(FAULTS) if chance.random() < SHARE_OF_FAULTS else None
        met[chosen or "sound"] += 1
        return chosen

    server = start_server(port)
    try:
        with sync_playwright() as playwright, Link(f"http://127.0.0.1:{port}") as link:
            chromium = os.environ.get("SLOPEKEEPER_CHROMIUM") or shutil.which("chromium")
            launch = {"executable_path": chromium, "args": ["--disable-background-networking"]}
            phone = Phone(playwright.chromium, launch, folder / "phone", link)
            phone.sign_in(inspector)
            phone.pack("TR")
            phone.go_offline()
            sheets = fill(phone, chance)
            phone.restart()
            photos = phone.stored_photos()
            phone.tab("Outbox")

            began = time.monotonic()
            phone.go_online(fault)
            kills = [lambda: Inspection.objects.count() >= 20, lambda: Photo.objects.count() >= 100]
            sent = phone.page.locator('.entry[data-state="sent"]')
            while sent.count() < SHEETS and time.monotonic() - began < PATIENCE_S:
                if kills and kills[0]():
                    kills.pop(0)
                    server.kill()
                    server.wait()
                    server = start_server(port)
                time.sleep(0.3)
            took, shown, left = time.monotonic() - began, sent.count(), phone.stored_photos()
            phone.context.close()
    finally:
        server.kill()
        server.wait()

    visits = Inspection.objects.filter(status="submitted", version=1)
    arrived = {str(each.uuid): (each.site.code, each.condition) for each in visits}
    stored = {str(each.uuid): each.sha256 for each in Photo.objects.all()}
    checks = {
        "the server was killed twice": not kills,
        "each sheet arrived once, as filled": arrived == sheets,
        "each photo arrived once, byte for byte": stored == photos,
        "the photos all differ": len(set(stored.values())) == SHEETS * PHOTOS_EACH,
        "each sheet has its photos": all(each.photos.count() == PHOTOS_EACH for each in visits),
        "no resend was taken for a conflict": not KeptCopy.objects.exists(),
        "the phone shows all as sent, and holds no photo": (shown, left) == (SHEETS, {}),
    }
    print(f"Seed {seed}. {met.total()} requests in {took:.0f} s: {dict(met)}")
    print(f"{Inspection.objects.count()} sheets and {Photo.objects.count()} photos at the office")
    for claim, holds in checks.items():
        print("ok    " if holds else "FAILED", claim)
    return all(checks.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    seed = parser.parse_args().seed
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        os.environ.update(
            SLOPEKEEPER_DATA_DIR=f"{folder}/data",
            DJANGO_SETTINGS_MODULE="config.settings",
            DJANGO_ALLOW_ASYNC_UNSAFE="1",
        )
        django.setup()
        sys.exit(0 if run(seed, Path(folder)) else 1)


if __name__ == "__main__":
    main()
