"""The product's settings, with a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="slopekeeper-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["SLOPEKEEPER_DATA_DIR"] = _folder
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop in the test thread.

from config.operations.stores import database  # noqa: E402
from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

# No test reaches a service that it has not started itself.
BIPAD_URL = USGS_URL = OPEN_METEO_URL = REDIS_URL = ""
SENDS_MAIL = False

# Not DATABASE_URL, which the commands that tests run as processes would inherit.
if _url := os.environ.get("SLOPEKEEPER_TEST_POSTGRES"):
    DATABASES["default"] = database(_url, DATA_DIR) | {"CONN_MAX_AGE": 0}
WHITENOISE_AUTOREFRESH = True  # Or each new client would first list every static file.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # On disk, so that the live server's threads each get a connection, as in the product.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
