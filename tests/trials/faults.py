"""The disk full, the database restarted and Redis emptied, while an office works.

    python -m tests.trials.faults --set-up small|large

It mounts a small disk in memory for the install, so it needs Linux and root.
"""

import argparse
import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import redis

from tests.servers.installs import SET_UPS, set_up
from tests.servers.processes import wait_for
from tests.trials.office import Office


@contextlib.contextmanager
def small_disk():
    with tempfile.TemporaryDirectory(prefix="slopekeeper-disk-") as folder:
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=400m", "tmpfs", folder], check=True)
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


def fill_the_disk(office, disk):
    ballast = disk / "ballast"
    with ballast.open("wb", buffering=0) as file:
        for _ in range(100):  # Again and again, since the install frees a little as it goes.
            with contextlib.suppress(OSError):
                while file.write(bytes(2**16)):
                    pass
            time.sleep(0.1)
        wait_for(lambda: office.answers["503 disk_full"], "a refusal that names the disk")
        assert office.install.client().get("/health/").status_code == 503
    ballast.unlink()
    postgres = getattr(office.install, "postgres", None)
    if postgres and postgres.process.poll() is not None:
        print("PostgreSQL stopped, and is started again as Docker would.")
        postgres.start()


def restart_the_database(office, disk):
    before = office.answers["503 database_down"]
    office.install.postgres.kill()
    time.sleep(5)
    wait_for(lambda: office.answers["503 database_down"] > before, "a refusal that names it")
    office.install.postgres.start().wait()


def empty_redis(office, disk):
    """With a job waiting in it, and then with Redis away as another is asked for."""
    worker, server = office.install.workers[0], office.install.redis
    worker.kill()
    office.start_job(office.client("manager"))
    with redis.Redis.from_url(server.url) as broker:
        assert broker.llen("jobs")
        broker.flushall()
    worker.start()
    time.sleep(5)
    server.kill()
    office.start_job(office.client("manager"))
    time.sleep(5)
    server.start().wait()


def wait_for_work(office):
    photos = len(office.ledger["photos"])
    wait_for(lambda: len(office.ledger["photos"]) > photos + 3, "photos to arrive again")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set-up", choices=SET_UPS, default="small")
    size = parser.parse_args().set_up
    faults = [fill_the_disk, *([restart_the_database, empty_redis] if size == "large" else [])]
    with small_disk() as disk, set_up(size, disk) as install:
        office = Office(install)
        install.start()
        with office.at_work():
            wait_for_work(office)
            for fault in faults:
                fault(office, disk)
                began = time.perf_counter()
                wait_for_work(office)
                print(f"{fault.__name__}: working again in {time.perf_counter() - began:.1f} s")
        sys.exit(bool(office.verdict()))


if __name__ == "__main__":
    main()
