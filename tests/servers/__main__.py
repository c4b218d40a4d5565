"""Start PostgreSQL, and run pytest on it with the arguments given. See scripts/test-servers."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.servers.processes import ROOT, Postgres

# The design methods use no database, and the browser sees no difference.
EVERYTHING = ["--numprocesses=auto", "--ignore=tests/design/methods", "--ignore=tests/browser"]

with (
    tempfile.TemporaryDirectory(prefix="slopekeeper-") as folder,
    Postgres(Path(folder), "fsync=off") as postgres,
):
    environment = os.environ | {"SLOPEKEEPER_TEST_POSTGRES": postgres.url()}
    command = [sys.executable, "-m", "pytest", *(sys.argv[1:] or EVERYTHING)]
    sys.exit(subprocess.call(command, cwd=ROOT, env=environment))
