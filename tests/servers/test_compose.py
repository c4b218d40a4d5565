"""The compose file, by its own validator. No image is built."""

import json
import os
import shutil
import subprocess

import pytest

from tests.servers.processes import ROOT

GIVEN = {"SLOPEKEEPER_DOMAIN": "a.example", "SLOPEKEEPER_SECRET_KEY": "b", "POSTGRES_PASSWORD": "c"}
pytestmark = pytest.mark.skipif(not shutil.which("docker-compose"), reason="No docker-compose")


def validate(given):
    command = ["docker-compose", "--env-file", "example.env", "config", "--format", "json"]
    environment = {"PATH": os.environ["PATH"], **given}
    return subprocess.run(
        command, cwd=ROOT / "docker", env=environment, capture_output=True, text=True
    )


def test_it_is_valid_and_only_the_proxy_can_be_reached():
    done = validate(GIVEN)
    assert (done.returncode, done.stderr) == (0, "")
    services = json.loads(done.stdout)["services"]
    assert {name for name, each in services.items() if "ports" in each} == {"proxy"}
    assert {name for name, each in services.items() if "healthcheck" not in each} == {
        "migrate",
        "beat",
    }


@pytest.mark.parametrize("name", GIVEN)
def test_no_secret_has_a_default(name):
    done = validate({key: value for key, value in GIVEN.items() if key != name})
    assert done.returncode
    assert name in done.stderr


def test_the_feeds_settings_are_passed_on_only_where_they_are_set():
    names = ["USGS_URL", "BIPAD_URL", "OPEN_METEO_URL", "OPEN_METEO_KEY"]
    own = {f"SLOPEKEEPER_{name}": f"own {name}" for name in names}
    for given in (own, {}):  # An empty address would stop its feed.
        services = json.loads(validate(GIVEN | given).stdout)["services"]
        ours = [each["environment"] for each in services.values() if each["image"] == "slopekeeper"]
        found = {tuple(environment.get(name) for name in own) for environment in ours}
        assert found == {tuple(given.get(name) for name in own)}
