"""`export KIND [--out FILE]`."""

from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from common.commands import DataCommand, add_form_flags
from inventory.loading.kinds import exportable
from inventory.loading.running import export


class Command(DataCommand):
    help = "Write records to standard output, or to a file in the format of its extension."

    def add_arguments(self, parser: CommandParser) -> None:
        kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND")
        for kind in exportable().values():
            own = kinds.add_parser(kind.name, help=str(kind.label))
            own.add_argument("--out", type=Path, metavar="FILE")
            own.add_argument("--office", help="only this office")
            add_form_flags(own, kind.export_options)

    def run(self, *, kind: str, out: Path | None, **options: Any) -> None:
        exported = export(None, exportable()[kind], options)
        if out:
            self.save_file(out, exported.file(out.suffix.lower().removeprefix(".")))
        else:
            self.stdout.write(exported.text(), ending="")
