"""What all of our commands share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from common.errors import ConflictError, describe
from common.faults import fault_of
from common.flags import on_the_command_line
from common.locks import session_lock


class DataCommand(BaseCommand):
    """Prepares the database first, and ends a refusal with its cause and no traceback."""

    requires_system_checks = []

    def run(self, *args: Any, **options: Any) -> None:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self.prepare_database()
            with on_the_command_line():
                self.run(**options)
        except (ValidationError, ConflictError) as error:
            raise CommandError("\n".join(describe(error))) from error
        except BrokenPipeError:
            pass  # The reader had enough, as `head` does.
        except OSError as error:
            raise CommandError(f"{error.filename or 'File'}: {error.strerror}.") from error
        except DatabaseError as error:
            fault = fault_of(error)
            advice = f" {fault.detail}" if fault and fault.code == "database_damaged" else ""
            raise CommandError(f"The database refused: {error}.{advice}") from error
        except Exception as error:
            if fault := fault_of(error):
                raise CommandError(f"{fault.detail} ({error})") from error
            raise

    def prepare_database(self) -> None:
        with session_lock("migrate"):
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                self.note("Preparing the database…")
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)

    def note(self, message: str) -> None:
        """Print a line of progress.

        Progress goes to standard error, so that standard output holds only results.
        """
        self.stderr.write(message, style_func=str)

    def save_file(self, path: Path, content: bytes) -> None:
        path.write_bytes(content)
        self.note(f"Wrote {path}")


def add_form_flags(parser: ArgumentParser, form_class: type[forms.Form]) -> None:
    """Add a flag for each field, so that a command and a page take the same options."""
    for name, field in form_class.base_fields.items():
        flag = f"--{name.replace('_', '-')}"
        explanation = f"{field.label}. {field.help_text}".replace("%", "%%")
        if isinstance(field, forms.BooleanField):
            parser.add_argument(flag, action="store_true", help=explanation)
        else:
            is_list = getattr(field.widget, "allow_multiple_selected", False)
            action = "append" if is_list else "store"
            parser.add_argument(flag, action=action, required=field.required, help=explanation)
