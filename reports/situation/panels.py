"""What the situation report adds to the board."""

from typing import Any

from inventory.choices import Role
from inventory.models import Office, Person


def buttons(person: Person, subject: object = None) -> dict[str, Any]:
    return {"issuing_offices": list(Office.objects.visible_to(person, Role.ENGINEER))}
