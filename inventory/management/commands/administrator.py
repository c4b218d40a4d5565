"""`administrator NAME [--end]`."""

from typing import Any

from django.core.management import CommandError, CommandParser

from common.commands import DataCommand
from inventory.models import Person
from inventory.people.services import administrators, people


class Command(DataCommand):
    help = "Let a person run this install, and print a link at which they choose a password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME", help="what they sign in with")
        parser.add_argument("--end", action="store_true", help="take the duty from them")

    def run(self, *, name: str, end: bool, **options: Any) -> None:
        person = Person.objects.filter(username__iexact=name).first()
        if person is None:
            raise CommandError(f"Nobody signs in as “{name}”. Add them with add_user first.")
        administrators.appoint(None, person, runs_install=not end)
        if not end:
            people.log_account_event(None, person, "A password link was made")
            path = people.link_for(person)
            self.stdout.write(f"{person} may choose a password at the server's address + {path}")
        holders = Person.objects.filter(is_administrator=True)
        self.stdout.write(f"This install is run by {', '.join(map(str, holders))}.")
