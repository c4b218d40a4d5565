import os
import shutil
import tempfile
from pathlib import Path

import pytest

from tests.servers.processes import ObjectStore, Postgres

# ./scripts/test-servers installs what these need, and runs them.
collect_ignore_glob = [] if "SLOPEKEEPER_TEST_POSTGRES" in os.environ else ["test_*.py"]


@pytest.fixture(scope="session")
def folder():
    """Unlike pytest's own, the user `postgres` can reach it."""
    with tempfile.TemporaryDirectory(prefix="slopekeeper-") as made:
        yield Path(made)


@pytest.fixture(scope="session")
def postgres(folder):
    with Postgres(folder, "fsync=off") as server:
        yield server


@pytest.fixture(scope="module")
def object_store(tmp_path_factory):
    if not shutil.which("weed"):
        pytest.skip("SeaweedFS is not installed")
    with ObjectStore(tmp_path_factory.mktemp("s3")) as server:
        yield server
