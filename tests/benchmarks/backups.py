"""Daily backups of many photos: python -m tests.benchmarks.backups [--photos N] [--old-kb KB]

The day's new photos are 1.1 MB with their two copies. The old ones are small unless `--old-kb 1100`
is given, which needs 45 GB.
"""

import argparse
import hashlib
import os
import resource
import tempfile
import time
from pathlib import Path

SHARES = {"file": 0.85, "preview": 0.13, "thumbnail": 0.02}  # Of a photo's bytes.


def add_photos(visit, count, kilobytes):
    """Random bytes, which compress as badly as a JPEG does. Returns how many were written."""
    from django.conf import settings

    from inspections.models import Photo

    photos, written = [], 0
    (settings.MEDIA_ROOT / "pictures").mkdir(parents=True, exist_ok=True)
    for _ in range(count):
        photo = Photo(inspection=visit, width=4000, height=3000)
        for field, share in SHARES.items():
            name, content = (
                f"pictures/{photo.uuid}-{field}.jpg",
                os.urandom(int(share * kilobytes * 1000)),
            )
            written += (settings.MEDIA_ROOT / name).write_bytes(content)
            setattr(photo, field, name)
            photo.sha256 = photo.sha256 or hashlib.sha256(content).hexdigest()
        photos.append(photo)
    Photo.objects.bulk_create(photos, batch_size=500)
    return written


def megabytes_in(folder):
    return sum(each.stat().st_size for each in folder.rglob("*") if each.is_file()) / 1e6


def measure(photos, old_kb):
    from django.conf import settings
    from django.core.management import call_command

    from common import jobs
    from common.jobs import running
    from config.operations.backups import days, folder, keeping, restoring
    from inspections.models import Inspection
    from tests.benchmarks import register

    def timed(label, work):
        before, wall, cpu = megabytes_in(settings.BACKUP_DIR), time.monotonic(), time.process_time()
        work()
        wall, cpu = time.monotonic() - wall, time.process_time() - cpu
        grown = megabytes_in(settings.BACKUP_DIR) - before
        print(f"| {label} | {wall:.1f} | {cpu:.1f} | {grown:.1f} |", flush=True)

    def run(kind, **arguments):
        job = jobs.enqueue(kind, None, "Benchmark", arguments)
        running.run(job.pk)
        job.refresh_from_db()
        assert job.state == "done", job.error

    def download():
        assert sum(map(len, days.whole_zip(newest.path))) == newest.size

    call_command("migrate", verbosity=0)
    running.job_queued.receivers.clear()
    register.build(100)
    visit = Inspection.objects.first()
    old = add_photos(visit, photos, old_kb)
    print("| | Wall s | CPU s | The folder grew by, MB |\n|---|--:|--:|--:|")
    timed(f"The first backup, of {old / 1e6:,.0f} MB of photos", lambda: run(folder.BACKUP))
    new = add_photos(visit, 50, 1100)
    timed(f"A day with 50 new photos, of {new / 1e6:.0f} MB", lambda: run(folder.BACKUP))
    timed("A day with none", lambda: run(folder.BACKUP))
    newest, *_, first = keeping.kept_in(settings.BACKUP_DIR)
    assert (newest.state, len(days.manifest_of(newest.path).file_names)) == (
        "verified",
        3 * (photos + 50),
    )
    timed("Reading the download", download)
    timed("Restoring the first day", lambda: run(restoring.RESTORE, name=first.name))
    database = Path(settings.DATABASES["default"]["NAME"]).stat().st_size / 1e6
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"The database is {database:.1f} MB. Peak memory was {peak:.0f} MB.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photos", type=int, default=20_000)
    parser.add_argument("--old-kb", type=int, default=20)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="slopekeeper-") as data:
        os.environ.update(SLOPEKEEPER_DATA_DIR=data, DJANGO_SETTINGS_MODULE="config.settings")
        import django

        django.setup()
        measure(options.photos, options.old_kb)


if __name__ == "__main__":
    main()
