"""`calc METHOD FILE`. It needs no database."""

import json
import sys
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError, CommandParser

from common.commands import DataCommand
from design.calculations.json_io import answer, read_json, refusal
from design.methods import InputError, UnknownMethodError, get_method


class Command(DataCommand):
    help = "Run a design method: JSON in, one JSON object out. A failing design exits 0."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("method", metavar="METHOD", help="such as gabion-wall")
        parser.add_argument("file", metavar="FILE", nargs="?", help="- is standard input")
        parser.add_argument("--length-m", type=float, help="add the quantities for this length")
        parser.add_argument("--example", action="store_true", help="print inputs to start from")

    def prepare_database(self) -> None:
        pass

    def run(self, *, method: str, file: str | None, length_m: float | None, **options: Any) -> None:
        try:
            found = get_method(method)
        except UnknownMethodError as error:
            raise CommandError(str(error)) from error
        if options["example"]:
            self.stdout.write(json.dumps(found.read(found.example).model_dump(), indent=2))
            return
        if file is None:
            raise ValidationError("Name a JSON file of inputs, or - for standard input.")
        content = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
        try:
            result = found.run(read_json(content), length_m=1.0 if length_m is None else length_m)
        except InputError as error:
            raise refusal(error) from error
        self.stdout.write(
            json.dumps(answer(result, with_quantities=length_m is not None), indent=2)
        )
