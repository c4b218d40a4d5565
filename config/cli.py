"""The `slopekeeper` command."""

import io
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from config.operations import data_folder


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would otherwise choke on Nepali, and double the line ends of a CSV file.
            stream.reconfigure(encoding="utf-8", newline="")
    try:
        # The folder decides the settings, so it is chosen before any command is parsed.
        if sys.argv[1:2] == ["start"] and "--demo" in sys.argv:
            data_folder.switch_to_demo()
        data_folder.secret_key()
    except OSError as error:
        sys.exit(f"Can't use the data folder {data_folder.path()}: {error.strerror}.")
    try:
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
