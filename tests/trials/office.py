"""An office at work over HTTP, a ledger of what the server acknowledged, and the audit of it."""

import io
import itertools
import json
import os
import random
import threading
import time
from collections import Counter
from contextlib import contextmanager
from datetime import date, timedelta
from hashlib import sha256
from uuid import uuid4

import requests
from PIL import Image

from tests.servers.processes import wait_for

SITES = 200
PARTS = [{"part": "cut-slope", "condition": 3}, {"part": "road-surface", "condition": 2}]


class Office:
    def __init__(self, install, *, sites=SITES, inspectors=4):
        self.install = install
        install.run("migrate")
        self.tokens = install.call("tests.trials.inside:seed", sites, inspectors)
        self.ledger = {"visits": [], "photos": {}, "checks": [], "loads": {}, "jobs": []}
        self.answers, self.seconds, self.surprises = Counter(), [], []
        self.is_working, self.batches = threading.Event(), itertools.count(1)
        Image.new("RGB", (1200, 900), "grey").save(file := io.BytesIO(), "JPEG")
        self.photo = file.getvalue()

    def send(self, client, method, path, *, patient=True, allowed=(), **options):
        """The reply, or None. Like a phone, it sends again after no answer or a 502 or 503."""
        while True:
            began = time.perf_counter()
            try:
                reply = client.request(method, f"/api/v1/{path}", **options)
            except requests.RequestException:
                self.answers["no answer"] += 1
            else:
                self.answers[_kind_of(reply)] += 1
                if reply.status_code not in (502, 503):
                    self.seconds.append(time.perf_counter() - began)
                    if not (reply.ok or reply.status_code in allowed):
                        self.surprises.append(f"{reply.status_code} {path}: {reply.text[:300]}")
                    return reply if reply.ok else None
            time.sleep(0.3)
            if not (patient and self.is_working.is_set()):
                return None

    def visit(self, client, patient=None):
        """Half give up at a fault, since sending again might mend what was half saved."""
        patient = patient or random.random() < 0.5
        visit, photo, content = str(uuid4()), str(uuid4()), self.photo + os.urandom(16)
        sheet = {"site": f"R1-{random.randint(1, SITES)}", "status": "submitted", "parts": PARTS}
        sheet |= {"date": str(date.today() - timedelta(days=5)), "photos": [photo]}  # noqa: DTZ011
        if not self.send(client, "PUT", f"inspections/{visit}/", json=sheet, patient=patient):
            return False
        self.ledger["visits"].append(visit)
        form = {"data": {"inspection": visit}, "files": {"file": ("a.jpg", content)}}
        if reply := self.send(client, "PUT", f"photos/{photo}/", patient=patient, **form):
            self.ledger["photos"][photo] = sha256(content).hexdigest()
        return bool(reply)

    def check(self, client):
        waiting = self.send(client, "GET", "inspections/?status=submitted&page_size=5")
        for visit in waiting.json()["results"] if waiting else []:
            path, read = f"inspections/{visit['uuid']}/check/", {"version": visit["version"]}
            if self.send(client, "POST", path, json=read, allowed=[409]):
                self.ledger["checks"].append(visit["uuid"])

    def load(self, client, rows=40):
        """New sites near the gauge. The sweep that follows owes each a task for the storm."""
        batch = next(self.batches)
        first = 2000 + sum(each["rows"] for each in self.ledger["loads"].values())
        lines = [
            f"R1,{first + n},{1 + n % 9}+{n % 997:03},gabion-wall,batch {batch}"
            for n in range(rows)
        ]
        table = "\n".join(["road,s_no,from,countermeasures,description", *lines])
        entry = self.ledger["loads"][f"batch {batch}"] = {"rows": rows, "acknowledged": False}
        file = {"file": ("sites.csv", table)}
        reply = self.send(client, "POST", "loads/sites/", files=file, patient=False, timeout=900)
        entry["acknowledged"] = bool(reply)

    def start_job(self, client, path="backups/", method="POST"):
        if reply := self.send(client, method, path):
            self.ledger["jobs"].append(reply.json()["uuid"])

    def client(self, name):
        return self.install.client(self.tokens[name])

    @contextmanager
    def at_work(self):
        """Inspectors send, an engineer checks, and a manager loads files and asks for backups."""

        def keep_at(work, name, pause):
            client = self.client(name)
            while self.is_working.is_set():
                try:
                    work(client)
                except Exception as error:
                    self.surprises.append(repr(error))
                time.sleep(random.uniform(0, 2 * pause))

        duties = [(self.visit, name, 0.1) for name in self.tokens if name.startswith("inspector-")]
        duties += [(self.check, "engineer", 0.1), (self.load, "manager", 1)]
        duties += [(self.start_job, "manager", 20)]
        threads = [threading.Thread(target=keep_at, args=duty) for duty in duties]
        self.is_working.set()
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            self.is_working.clear()
            for thread in threads:
                thread.join()

    def settle(self):
        """Nothing is mended by hand: this only waits for the jobs, and for one more sweep."""
        client, ended = self.client("manager"), time.monotonic()

        def is_settled():
            time.sleep(1)
            age = client.get("/health/").json()["sweep_age_s"]
            states = {job["state"] for job in client.every("/api/v1/jobs/")}
            return age + 1 < time.monotonic() - ended and not states & {"queued", "running"}

        wait_for(is_settled, "the jobs and a sweep", 600)

    def verdict(self, wanted=("visits", "photos", "checks", "loads", "jobs")):
        """Print the figures, and return what is wrong."""
        self.settle()
        file = self.install.folder / "ledger.json"
        file.write_text(json.dumps(self.ledger))
        faults = self.surprises + self.install.call("tests.trials.inside:audit", str(file))
        counts = {kind: len(entries) for kind, entries in self.ledger.items()}
        counts["loads"] = sum(each["acknowledged"] for each in self.ledger["loads"].values())
        print(f"{self.install.name}: acknowledged {counts}\nAnswers: {dict(self.answers)}")
        faults += [f"No {kind} were acknowledged" for kind in wanted if not counts[kind]]
        print("\n".join(faults[:30]) or "Nothing was lost, half saved or doubled.", flush=True)
        if faults:
            print(self.install.logs()[-6000:])
        return faults


def _kind_of(reply):
    is_explained = reply.status_code == 503 and "json" in reply.headers.get("Content-Type", "")
    return f"503 {reply.json()['code']}" if is_explained else str(reply.status_code)
