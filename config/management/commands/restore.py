"""`restore FILE`."""

from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from common.commands import DataCommand
from config.operations.backups import days


class Command(DataCommand):
    help = "Check a backup, then copy it into an install that has no office yet."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a zip, or a .day file in a backup folder")

    def prepare_database(self) -> None:
        """Leave the database alone. Not until the backup has passed its checks."""

    def run(self, *, file: Path, **options: Any) -> None:
        self.note(f"Checking {file}…")
        with days.checked(file) as backup:
            super().prepare_database()
            backup.restore()
        manifest = backup.manifest
        self.note(
            f"Restored the database and {len(manifest.file_names)} files "
            f"as of {manifest.made_at:%Y-%m-%d %H:%M} UTC"
        )
        if warning := manifest.loss_warning():
            self.note(warning)
