"""An office with a person in each role, a straight road and one site."""

import gc
import os
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.cache import cache
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from config.operations import health
from inventory.models import Countermeasure, Office, Road, Site
from inventory.roads import services as roads
from inventory.sites import services as sites
from tests.builders import make_person

# Each module of tests/fixtures adds its app's records.
pytest_plugins = [
    f"tests.fixtures.{file.stem}"
    for file in sorted(Path(__file__).parent.glob("fixtures/[a-z]*.py"))
]

hypothesis_settings.register_profile("long")  # For tests/machines.

# Due north for 0.1°, which is 11,082 m here. East is on the right.
STRAIGHT_LINE = [[84.5, 27.7], [84.5, 27.8]]


def pytest_collection_finish():
    """Keep the garbage collector from walking every module and test again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _just_started(monkeypatch):
    """No sweep runs in a test, and ten minutes into a run that would count as a stalled one."""
    monkeypatch.setattr(health, "STARTED_AT", timezone.now())


@pytest.fixture(autouse=True)
def _time_passes(monkeypatch):
    """When a test moves the clock on, that much time has really gone by."""
    monkeypatch.setattr("common.jobs.clock._uptime_s", lambda: timezone.now().timestamp())


@pytest.fixture(autouse=True)
def _nothing_cached():
    """Each test's records take the ids of the last one's."""
    cache.clear()


@pytest.fixture(scope="session")
def real_data():
    """The folder of real public files, which may not be redistributed."""
    folder = os.environ.get("SLOPEKEEPER_TEST_DATA")
    if not folder:
        pytest.skip("SLOPEKEEPER_TEST_DATA does not name the folder of real files")
    return Path(folder)


@pytest.fixture(scope="session")
def examples(real_data):
    return real_data.parent / "examples"


@pytest.fixture
def office(db):
    return Office.objects.create(name="Bharatpur", region="Bagmati")


@pytest.fixture
def viewer(office):
    return make_person("viewer", office)


@pytest.fixture
def inspector(office):
    return make_person("inspector", office)


@pytest.fixture
def engineer(office):
    return make_person("engineer", office)


@pytest.fixture
def manager(office):
    return make_person("manager", office)


@pytest.fixture
def stranger(db):
    """The manager of another office."""
    return make_person("manager", Office.objects.create(name="Pokhara"), username="stranger")


@pytest.fixture
def road(office):
    road = Road(office=office, code="TR", name="Test road", centre_line=STRAIGHT_LINE)
    return roads.save_road(None, road)


@pytest.fixture
def site(road):
    """TR-1, of medium consequence, with a gabion wall."""
    site = Site(road=road, from_m=2000, until_m=2060, side="right", hazards=["slope-failure"])
    sites.save_site(None, site, {"offset_m": Decimal(5)})
    sites.save_countermeasure(None, Countermeasure(site=site, kind="gabion-wall"))
    return site


@pytest.fixture
def highway(office, real_data):
    """The real Narayanghat–Mugling highway, as road NM."""
    file = real_data / "nh44_narayanghat_mugling_thinned.geojson"
    call_command(
        "load", "road", file, "--code=NM", "--name=Narayanghat–Mugling", "--office", office.name
    )
    return Road.objects.get(code="NM")


@pytest.fixture
def api():
    """`api(person)` is an API client that is signed in as them."""

    def signed_in(person):
        client = APIClient()
        client.force_login(person)
        return client

    return signed_in


@pytest.fixture
def pages():
    """`pages(person)` is a client for the pages that is signed in as them."""

    def signed_in(person):
        client = Client()
        client.force_login(person)
        return client

    return signed_in


@pytest.fixture
def load(tmp_path):
    """`load(kind, text, *flags)` runs the command on a file that holds `text`."""

    def run(kind, content, *flags):
        file = tmp_path / f"{kind}.csv"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        call_command("load", kind, file, *flags)

    return run
