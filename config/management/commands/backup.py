"""`backup FILE`."""

from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from common.commands import DataCommand
from config.operations.backups import folder


class Command(DataCommand):
    help = "Write the database and the photos to one zip. People can go on working."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def run(self, *, file: Path, **options: Any) -> None:
        manifest, warning = folder.write_zip(file.resolve())
        self.note(f"Wrote {file}: the database and {len(manifest.file_names)} files")
        if warning:
            self.note(warning)
