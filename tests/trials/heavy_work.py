"""PDFs, 108-megapixel photos or the audit log's download, while a person asks for pages.

python -m tests.trials.heavy_work pdfs|photos|audit-log

The HEIC photo is made by `heif-enc` (Debian's libheif-examples). `--folder` keeps the photos.
"""

import argparse
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from uuid import uuid4

from PIL import Image

from tests.trials.slow_phones import sheet
from tests.trials.watching import CAP_MB, watched


def at_once(count, work):
    with ThreadPoolExecutor(count) as people:
        return list(people.map(work, range(count)))


def pdfs(trial, _folder):
    visit = trial.install.call("tests.trials.crowding:add_largest_sketches")
    trial.start()
    with trial.during("20 PDFs of a site's four sheets"):
        files = at_once(20, lambda n: trial.api("viewer").get(f"/api/v1/sites/R1-{n + 1}/sheets/"))
    with trial.during("The PDF of two sketches of 50,000 strokes"):
        files.append(trial.api("viewer").get(f"/api/v1/inspections/{visit}/sheets/"))
    trial.require(all(each.content.startswith(b"%PDF") for each in files), "A PDF was not made")


def _photo(folder, extension):
    file = folder / f"108.{extension}"
    if not file.exists() and extension == "heic":
        encode = ["heif-enc", "-p", "preset=ultrafast", "-o", file, folder / "108.jpg"]
        subprocess.run(encode, check=True, capture_output=True)
    elif not file.exists():
        bands = [Image.linear_gradient("L").rotate(90 * n) for n in range(3)]
        Image.merge("RGB", bands).resize((12_000, 9000), 0).save(file, compress_level=1)
    return file.read_bytes()


def photos(trial, folder):
    made = {name: _photo(folder or trial.install.folder, name) for name in ("jpg", "png", "heic")}
    visit = uuid4()
    trial.start().api("inspector").put(f"/api/v1/inspections/{visit}/", json=sheet())

    def send(content, uuid=None):
        form = {"data": {"inspection": visit}, "files": {"file": ("photo", content)}}
        return trial.api("inspector").put(f"/api/v1/photos/{uuid or uuid4()}/", timeout=300, **form)

    for name, content in made.items():
        with trial.during(f"Eight 108-megapixel photos, {name}"):
            replies = at_once(8, lambda _n, content=content: send(content))
        sizes = {(each.status_code, each.json().get("width")) for each in replies}
        trial.require(sizes == {(201, 1600)}, f"{name}: {sizes}")
    for name in ("png", "heic"):
        trial.cap(400)
        uuid = uuid4()
        first = send(made[name], uuid)
        trial.cap(CAP_MB)
        again = send(made[name], uuid)
        answers = (first.status_code, first.json().get("code"), again.status_code)
        print(f"{name} under 400 MB, and sent again under {CAP_MB} MB: {answers}")
        trial.require(answers == (503, "out_of_memory", 201), f"{name} with no memory: {answers}")


def audit_log(trial, _folder):
    trial.install.call("tests.trials.crowding:add_logger", "L", 100_000, 60)
    office = trial.install.call("tests.trials.crowding:office_key")
    manager = trial.start().signed_in("manager")
    for extension in ("csv", "xlsx"):
        with trial.during(f"The audit log of 100,000 rows, {extension}"):
            page = manager.get(f"/offices/{office}/audit-log/?export={extension}")
            job = f"/api/v1/jobs/{page.url.split('/')[-2]}/"
            while manager.get(job).json()["state"] in ("queued", "running"):
                time.sleep(0.5)
            file = manager.get(f"{job}file/")
        is_whole = file.content.count(b"\n") > 100_000 if extension == "csv" else file.ok
        trial.require(is_whole, f"The {extension} file is not whole")


def main():
    trials = {"pdfs": pdfs, "photos": photos, "audit-log": audit_log}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", choices=trials)
    parser.add_argument("--folder", type=Path)
    options = parser.parse_args()
    with watched() as trial:
        trials[options.work](trial, options.folder)


if __name__ == "__main__":
    main()
