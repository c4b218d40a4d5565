"""Whole installs, driven as their owners do: by commands and over HTTP."""

import hashlib
import json
import os
import re
import secrets
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import requests

from tests.servers.processes import (
    COMPOSE,
    LOOPBACK,
    ROOT,
    Postgres,
    Process,
    Proxy,
    Redis,
    free_port,
    wait_for,
)

INSTALLED = os.environ.get("SLOPEKEEPER_TEST_COMMAND")  # To try a wheel in place of the checkout.
PROGRAMS = {
    "slopekeeper": [INSTALLED] if INSTALLED else [sys.executable, ROOT / "manage.py"],
    "celery": [sys.executable, "-m", "celery"],
}
DATABASE = "slopekeeper.sqlite3"
VARIABLE = r"\$\{(\w+):(?:-([^}]*)|[^}]*)}"  # ${NAME:-default}, or ${NAME:?complaint}.
OURS = (
    "SLOPEKEEPER_",
    "DATABASE_URL",
    "REDIS_URL",
    "EMAIL_URL",
    "DJANGO_",
    "PYTHONDONTWRITEBYTECODE",
)


def _empty_database():
    """The file of a migrated SQLite database. Test runs share it until a migration changes."""
    sources = [*sorted(ROOT.glob("*/migrations/*.py")), ROOT / "requirements.txt"]
    digest = hashlib.sha256(b"".join(each.read_bytes() for each in sources)).hexdigest()
    kept = ROOT / ".pytest_cache" / f"empty-{digest[:16]}.sqlite3"
    if not kept.exists():
        kept.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=kept.parent) as folder:
            install, whole = Install(Path(folder)), Path(folder, "whole")
            install.run("migrate")
            with closing(sqlite3.connect(install.data / DATABASE)) as database:
                database.execute("VACUUM INTO ?", [str(whole)])
            whole.replace(kept)
    return kept


class Install:
    """With no settings, the one process on SQLite."""

    name = "SQLite"
    verify = True
    flags = ()  # Of `start`.
    port = None

    def __init__(self, folder, data=None, **settings):
        self.folder, self.data = folder, data or folder / "data"
        folder.mkdir(exist_ok=True)
        inherited = {key: value for key, value in os.environ.items() if not key.startswith(OURS)}
        self.environment = inherited | {"SLOPEKEEPER_DATA_DIR": str(self.data)} | settings
        self.webs, self.workers, self.running = [], [], ExitStack()

    def migrated(self):
        """Give it an empty SQLite database, to spare a test the half minute of making one."""
        self.data.mkdir(parents=True)
        shutil.copy(_empty_database(), self.data / DATABASE)
        return self

    def set_clock(self, moment):
        """Give the processes that start from now on a clock that runs on from that moment."""
        self.environment |= {
            "PYTHONPATH": str(Path(__file__).with_name("false_clock")),
            "FALSE_CLOCK_PACKAGES": sysconfig.get_path("platlib"),
            "FALSE_CLOCK_LEAD_S": str(moment.timestamp() - time.time()),
        }

    def run(self, *arguments, check=True):
        command = [*PROGRAMS["slopekeeper"], *map(str, arguments)]
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        assert not (check and done.returncode), done.stderr
        return done

    def call(self, function, *arguments):
        """The result of `module:function`, run in a process with this install's settings."""
        module, name = function.split(":")
        code = f"import json, {module} as it; print(json.dumps(it.{name}(*{arguments!r})))"
        return json.loads(self.run("shell", "-v0", "-c", code).stdout.splitlines()[-1])

    def add_user(self, name, role, office="Bharatpur"):
        return self.run("add_user", name, "--role", role, "--office", office).stdout.split()[-1]

    def _process(self, name, command, port=None):
        program, *arguments = command
        if port:
            arguments += ["--host", LOOPBACK, "--port", port]
        command, log = [*PROGRAMS[program], *arguments], self.folder / f"{name}.log"
        folder = self.folder if INSTALLED else ROOT
        process = Process(command, log, port, env=self.environment, cwd=folder)
        self.running.callback(process.kill)
        return process.start()

    def _start(self):
        self.port = self.port or free_port()  # Kept, as a phone's store belongs to one address.
        self.url = f"http://{LOOPBACK}:{self.port}"
        self.webs = [self._process("web", ["slopekeeper", "start", *self.flags], self.port)]

    def start(self, **counts):
        self._start(**counts)
        for web in self.webs:
            web.wait()
        wait_for(self._is_up, "/health/")
        return self

    def _is_up(self):
        health = self.client().get("/health/")
        # A clock that a test has moved stays doubted until a manager confirms it.
        return health.ok or ("FALSE_CLOCK_LEAD_S" in self.environment and '"leapt"' in health.text)

    def stop(self):
        self.running.close()

    def client(self, token=None):
        return Client(self, token)

    def logs(self):
        return "".join(each.log.read_text() for each in [*self.webs, *self.workers])


class LargeInstall(Install):
    """The compose file's commands and settings, as processes of this machine."""

    name = "PostgreSQL"

    def __init__(self, folder, postgres, redis, data=None, **settings):
        self.postgres, self.redis, self.port = postgres, redis, free_port()
        self.url = f"https://localhost:{self.port}"
        given = {
            "SLOPEKEEPER_DOMAIN": f"localhost:{self.port}",
            "SLOPEKEEPER_SECRET_KEY": secrets.token_hex(32),
        }
        composed = {
            key: re.sub(VARIABLE, lambda m: given.get(m[1], m[2] or ""), value)
            for key, value in COMPOSE["web"]["environment"].items()
            if value is not None
        }
        addresses = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
        super().__init__(folder, data, **composed | addresses | settings)

    def _start(self, webs=2, job_processes=None):
        self.run(*COMPOSE["migrate"]["command"][1:])
        self.webs = [
            self._process(name, COMPOSE[name]["command"], free_port())
            for name in ["web", "web-2"][:webs]
        ]
        more = {"jobs": ["--concurrency", job_processes]} if job_processes else {}
        self.workers = [
            self._process(name, [*COMPOSE[name]["command"], *more.get(name, [])])
            for name in ("jobs", "schedule", "beat")
        ]
        self.proxy = Proxy(self.folder, self.port, [web.port for web in self.webs])
        self.running.enter_context(self.proxy)
        self.verify = str(self.proxy.authority)


class Client(requests.Session):
    def __init__(self, install, token):
        super().__init__()
        self.install, self.trust_env, self.verify = install, False, install.verify
        if token:
            self.headers["Authorization"] = f"Token {token}"

    def request(self, method, url, **options):
        address = self.install.url + url if url.startswith("/") else url
        return super().request(method, address, **{"timeout": 120} | options)

    def submit(self, path, **fields):
        """Open a page and send its form."""
        page = self.get(path)
        fields["csrfmiddlewaretoken"] = self.cookies["csrftoken"]
        return self.post(page.url, data=fields, headers={"Referer": page.url})

    def every(self, path):
        """The rows of all the pages of a list."""
        page = {"next": f"{path}?page_size=500"}
        while page["next"]:
            page = self.get(page["next"]).json()
            yield from page["results"]


SET_UPS = ["small", "large"]


@contextmanager
def set_up(size, disk=None):
    """A new install that is not started yet. Its database and files go on `disk`, if given."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slopekeeper-")))
        data = disk and disk / "data"
        if size == "small":
            install = Install(folder, data)
        else:
            postgres = stack.enter_context(Postgres(disk or folder))
            install = LargeInstall(folder, postgres, stack.enter_context(Redis(folder)), data)
        stack.callback(install.stop)
        yield install
