"""The wheel's `slopekeeper` command, run away from the checkout as a new user would run it."""

import csv
import json
import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.request import Request, urlopen

import pytest

from tests.builders import pdf_text
from tests.servers.installs import Install

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The folder that the wheel was installed into. Its dependencies are this environment's."""
    folder = tmp_path_factory.mktemp("installed")
    python = [sys.executable, "-m"]
    subprocess.run([*python, "build", "--wheel", "--no-isolation", "-o", folder, ROOT], check=True)
    install = [
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-compile",
        "--target",
        folder / "lib",
    ]
    subprocess.run([*python, *install, *folder.glob("*.whl")], check=True)
    return folder / "lib"


@pytest.fixture
def slopekeeper(installed, tmp_path):
    ours = ("DJANGO_", "DATABASE_URL", "REDIS_URL", "SLOPEKEEPER_")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    environment |= {"PYTHONPATH": str(installed), "SLOPEKEEPER_DATA_DIR": str(tmp_path / "data")}
    options = {"cwd": tmp_path, "env": environment, "encoding": "utf-8"}
    command = installed / "bin" / "slopekeeper"

    def run(*arguments):
        return subprocess.run([command, *arguments], capture_output=True, **options)

    @contextmanager
    def serving(*arguments):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        start = [command, "start", "--port", str(port), *arguments]
        with subprocess.Popen(start, stdout=subprocess.PIPE, **options) as server:
            try:
                yield f"http://127.0.0.1:{port}", server.stdout
            finally:
                server.terminate()

    run.serving = serving
    return run


def fetch(address, token=None):
    headers = {"Authorization": f"Token {token}"} if token else {}
    with urlopen(Request(address, headers=headers)) as reply:
        return reply.read()


def test_the_real_highway_from_an_empty_folder(slopekeeper, real_data, examples, tmp_path):
    road = real_data / "nh44_narayanghat_mugling_thinned.geojson"
    named = ["--code", "NM", "--name", "Narayanghat–Mugling", "--office", "Bharatpur"]
    assert slopekeeper("load", "road", road, *named).returncode == 0
    for kind in ("sites", "inspections", "estimates"):
        assert slopekeeper("load", kind, examples / f"{kind}.csv").returncode == 0

    refused = slopekeeper("load", "sites", "missing.csv")
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "missing.csv: No such file" in refused.stderr
    assert "Traceback" not in refused.stderr

    results = list(csv.DictReader(slopekeeper("export", "results").stdout.splitlines()))
    assert [row["rank"] for row in results] == [*"ABABCADCBCD", ""]
    assert results[1]["cost"] == "1420934.77"
    assert slopekeeper("report", "sheets", "--site", "NM-2", "--out", "2.pdf").returncode == 0
    assert "14,20,934.77" in pdf_text((tmp_path / "2.pdf").read_bytes())

    token = slopekeeper("add_user", "sita", "--role", "viewer").stdout.splitlines()[-1]
    with slopekeeper.serving() as (address, output):
        link = next(line.strip() for line in output if "/set-up/" in line)
        page = fetch(link).decode()
        assert "Set up your office" in page
        for asset in re.findall(r'(?:src|href)="(/static/[^"]+)"', page):
            assert fetch(address + asset)
        site = json.loads(fetch(f"{address}/api/v1/sites/NM-9/", token))
        with urlopen(Request(f"{address}/sign-in/", headers={"Accept-Language": "ne"})) as reply:
            assert "साइन इन" in reply.read().decode()
    # 27,050 m along the line by shapely, on a transverse Mercator grid centred on the road.
    assert (site["latitude"], site["longitude"]) == pytest.approx((27.81464, 84.51189), abs=1e-5)


def test_the_demo_keeps_to_a_folder_of_its_own(slopekeeper, tmp_path):
    Install(tmp_path, tmp_path / "data" / "demo").migrated()
    with slopekeeper.serving("--demo") as (address, output):
        assert next(line for line in output if "Sign in as" in line)
        assert b"made up" in fetch(f"{address}/sign-in/")
    assert [each.name for each in (tmp_path / "data").iterdir()] == ["demo"]
