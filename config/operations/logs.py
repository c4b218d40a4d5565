"""The log: the terminal and a rotating file, with secrets struck out of both."""

import logging
import os
import re
from pathlib import Path
from typing import Any

from concurrent_log_handler import ConcurrentRotatingFileHandler

SECRETS = re.compile(
    r"""(?x)
    (/set-up/ | /password/[^/\s]+/) [^/\s]+          # One-time links.
    | (://[^/:@\s]*:) [^/\s]+ (?=@)                  # The password in an address.
    | (\b(?:Token|Basic|Bearer)\ ) [\w+/=.-]{16,}
    | ((?i:password|token|secret|key|signature)=) [^&\s]+
    """
)
SECRET_VARIABLES = [
    "SLOPEKEEPER_SECRET_KEY",
    "SLOPEKEEPER_S3_SECRET_KEY",
    "SLOPEKEEPER_OPEN_METEO_KEY",
]


class Discreet(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = SECRETS.sub(
            lambda found: f"{found[found.lastindex or 0]}***", super().format(record)
        )
        for secret in filter(None, map(os.environ.get, SECRET_VARIABLES)):
            text = text.replace(secret, "***")
        return text


def _file(path: Path) -> logging.Handler:
    path.parent.mkdir(parents=True, exist_ok=True)
    return ConcurrentRotatingFileHandler(path, maxBytes=5 * 2**20, backupCount=5, encoding="utf-8")


def configuration(data_dir: Path) -> dict[str, Any]:
    quiet = ["axes", "django.request", "fontTools", "uvicorn", "weasyprint"]
    # Their words can hold the whole address of the gateway for text messages.
    mute = {name: {"handlers": ["none"], "propagate": False} for name in ("apprise", "urllib3")}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {
            "plain": {"()": Discreet, "fmt": "%(asctime)s %(levelname)s %(name)s: %(message)s"}
        },
        "handlers": {
            "none": {"class": "logging.NullHandler"},
            "console": {"class": "logging.StreamHandler", "formatter": "plain", "level": "WARNING"},
            "file": {"()": _file, "path": data_dir / "logs/slopekeeper.log", "formatter": "plain"},
        },
        "root": {"handlers": ["console", "file"], "level": "WARNING"},
        "loggers": {name: {"level": "ERROR"} for name in quiet}
        | {"config": {"level": "INFO"}}
        | mute,
    }
