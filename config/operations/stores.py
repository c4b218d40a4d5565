"""Settings for the database and for the files."""

from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

LOCK_WAIT_S = 20  # Then the request is a 503, to be sent again.


def database(url: str, data_dir: Path) -> dict[str, Any]:
    chosen: dict[str, Any] = (
        environ.Env.db_url_config(url)
        if url
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": data_dir / "slopekeeper.sqlite3"}
    )
    if chosen.get("ENGINE") == "django.db.backends.sqlite3":
        options: dict[str, Any] = {
            # Every atomic() takes the write lock at once, so none fails half-way on a lock.
            # Parse and render outside them. FULL keeps a commit through a power cut.
            "transaction_mode": "IMMEDIATE",
            "timeout": LOCK_WAIT_S,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
    elif chosen.get("ENGINE") == "django.db.backends.postgresql":
        # Compiling a query costs more than any of ours takes to run, and the indexes fit in memory.
        planning = "-c jit=off -c random_page_cost=1.1"
        options = {"connect_timeout": 5, "options": f"-c lock_timeout={LOCK_WAIT_S}s {planning}"}
        chosen = {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True} | chosen
    else:
        raise ImproperlyConfigured("DATABASE_URL must be like postgres://name:password@host/db.")
    return chosen | {"OPTIONS": options | chosen.get("OPTIONS", {})}


def storages(env: environ.Env, *, is_demo: bool) -> dict[str, Any]:
    files: dict[str, Any] = {"BACKEND": "config.operations.storage.DurableStorage"}
    if (bucket := env.str("SLOPEKEEPER_S3_BUCKET", default="")) and not is_demo:
        keys = [env.str(f"SLOPEKEEPER_S3_{name}_KEY", default="") for name in ("ACCESS", "SECRET")]
        if not all(keys):
            raise ImproperlyConfigured(
                "SLOPEKEEPER_S3_BUCKET needs SLOPEKEEPER_S3_ACCESS_KEY and _SECRET_KEY."
            )
        from botocore.config import Config

        files = {
            "BACKEND": "storages.backends.s3.S3Storage",
            "OPTIONS": {
                "bucket_name": bucket,
                "endpoint_url": env.str("SLOPEKEEPER_S3_URL", default="") or None,
                "region_name": env.str("SLOPEKEEPER_S3_REGION", default="") or "us-east-1",
                "access_key": keys[0],
                "secret_key": keys[1],
                "file_overwrite": False,
                "max_memory_size": 8 * 2**20,
                "client_config": Config(
                    connect_timeout=5,
                    read_timeout=30,
                    retries={"mode": "standard", "total_max_attempts": 2},
                    # Many S3-compatible servers refuse the checksums that Amazon added in 2025.
                    request_checksum_calculation="when_required",
                    response_checksum_validation="when_required",
                ),
            },
        }
    return {
        "default": files,
        "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
    }
