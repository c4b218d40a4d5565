"""`add_user NAME --role R --office O`."""

from typing import Any

from django.core.management import CommandParser
from django.db import transaction

from common.commands import DataCommand
from inventory.choices import Role
from inventory.models import Membership, Office
from inventory.people.services import people


class Command(DataCommand):
    help = "Add a person to an office. The last line printed is their API token."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME", help="what they sign in with")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--office", help="made if it is the first")
        parser.add_argument("--full-name", default="", help="as the sheets should print it")
        parser.add_argument("--post", default="")
        parser.add_argument("--email", default="")
        parser.add_argument(
            "--existing", action="store_true", default=None, help="they work in another office"
        )

    def run(self, *, name: str, role: str, office: str | None, **options: Any) -> None:
        with transaction.atomic():
            if office and not Office.objects.exists():
                people.save_office(None, Office(name=office))
            membership = people.add_member(
                None,
                Membership(
                    office=people.office_named(None, office), role=role, post=options["post"]
                ),
                username=name,
                existing=options["existing"],
                full_name=options["full_name"],
                email=options["email"],
            )
            token = people.issue_token(membership.person, "add_user")
        self.stdout.write(f"Added {membership.person} to {membership.office} as {role}.")
        path = people.password_path(None, membership)
        self.stdout.write(f"They choose a password at the server's address followed by {path}")
        self.stdout.write(f"API token:\n{token}")
