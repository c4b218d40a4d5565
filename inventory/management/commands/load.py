"""`load KIND FILE`."""

from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from common.commands import DataCommand, add_form_flags
from common.tables.questions import flag
from inventory.loading.kinds import loadable
from inventory.loading.options import ANSWERS, PAIRS
from inventory.loading.running import load_file


class Command(DataCommand):
    help = "Load a centre line or a table. All rows are saved, or none."

    def add_arguments(self, parser: CommandParser) -> None:
        kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND")
        for kind in loadable().values():
            own = kinds.add_parser(kind.name, help=str(kind.label))
            own.add_argument("file", type=Path, metavar="FILE")
            own.add_argument("--office", help="may be left out where there is only one")
            own.add_argument("--dry-run", action="store_true", help="check, and save nothing")
            own.add_argument("--skip-bad-rows", action="store_true", help="save the good rows")
            add_form_flags(own, kind.load_options)
            own_answers = {key: " or ".join(values) for key, values in kind.own_questions.items()}
            for name, explanation in (ANSWERS | own_answers).items():
                if name not in kind.load_options.base_fields:
                    action = "append" if name in PAIRS else "store"
                    own.add_argument(flag(name), action=action, help=explanation)

    def run(self, *, kind: str, file: Path, **options: Any) -> None:
        own = loadable()[kind]
        report = load_file(None, own, own.read(file), file.name, options)
        for note in report.notes:
            self.note(note)
        lines = [
            *map(str, report.moves),
            *(f"{file.name}: {row}" for row in report.bad_row_lines()),
        ]
        lines.append(report.summary())
        if report.bad_rows and not options["skip_bad_rows"]:
            raise CommandError("\n".join(lines))
        self.stdout.write("\n".join(lines))
