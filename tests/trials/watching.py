"""A server under a cap on its memory, and a person who keeps asking it for a page."""

import resource
import secrets
import statistics
import sys
import threading
import time
from contextlib import contextmanager, suppress

import psutil

from tests.servers.installs import set_up

CAP_MB, LONGEST_S = 1000, 1
PAGE = "/sites/R1-1/"


class Watched:
    """One PC. Each process is refused memory past the cap, and their sum is weighed."""

    def __init__(self, install):
        self.install, self.password, self.faults = install, secrets.token_hex(8), []
        install.run("migrate")
        self.tokens = install.call("tests.trials.crowding:seed", self.password)

    def start(self, *flags):
        self.install.flags = flags
        self.server = self.install.start().webs[0]
        self.cap(CAP_MB)
        self.reader = self.signed_in("viewer")
        self.reader.get(PAGE)
        jobs = self.api("manager")
        while {job["state"] for job in jobs.every("/api/v1/jobs/")} & {"queued", "running"}:
            time.sleep(0.5)
        with self.during("Nothing"):
            time.sleep(2)
        return self

    def cap(self, megabytes):
        limits = (megabytes * 10**6, resource.RLIM_INFINITY)
        resource.prlimit(self.server.process.pid, resource.RLIMIT_DATA, limits)

    def api(self, name):
        return self.install.client(self.tokens[name])

    def signed_in(self, name):
        client = self.install.client()
        client.submit("/sign-in/", username=name, password=self.password)
        return client

    def cpu_s(self):
        return sum(psutil.Process(self.server.process.pid).cpu_times()[:4])

    def require(self, is_so, fault):
        self.faults += [] if is_so else [fault]

    @contextmanager
    def during(self, what, address=PAGE):
        """Time a site's page, and weigh the server's processes, for as long as the block runs."""
        has_ended, seconds, asked_at, peak = threading.Event(), [], [], [0]

        def ask():
            while not (seconds and has_ended.wait(0.3)):
                began = time.perf_counter()
                try:
                    status = self.reader.get(address, allow_redirects=False).status_code
                except OSError as error:
                    status = error
                seconds.append(time.perf_counter() - began)
                asked_at.append(began)
                self.require(status == 200, f"{what}: a page gave {status}")

        def weigh():
            while not has_ended.wait(0.05):
                with suppress(psutil.Error):
                    sizes = [each.memory_info().rss for each in self.server.family()]
                    # A child that has yet to start its program shows its parent's memory.
                    peak.append(sum(set(sizes)) / 1e6)

        threads = [threading.Thread(target=each) for each in (ask, weigh)]
        began, cpu = time.perf_counter(), self.cpu_s()
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            has_ended.set()
            for thread in threads:
                thread.join()
        print(
            f"{what}: {time.perf_counter() - began:.1f} s, {self.cpu_s() - cpu:.1f} s of CPU, "
            f"{max(peak):.0f} MB. {len(seconds)} pages, median {statistics.median(seconds):.2f} s, "
            f"worst {max(seconds):.2f} s, {asked_at[seconds.index(max(seconds))] - began:.0f} s in",
            flush=True,
        )
        self.require(max(seconds) <= LONGEST_S, f"{what}: a page took over {LONGEST_S} s")
        self.require(max(peak) <= CAP_MB, f"{what}: it took over {CAP_MB} MB")


@contextmanager
def watched():
    """Give an install that is not started yet, and end the trial with its verdict."""
    with set_up("small") as install:
        trial = Watched(install)
        try:
            yield trial
        finally:
            print(install.logs()[-3000:] if trial.faults or sys.exception() else "", end="")
        print("\n".join(dict.fromkeys(trial.faults)) or "Every target was met.")
    sys.exit(bool(trial.faults))
