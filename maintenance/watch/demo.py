"""Made-up contacts, with numbers from the range that North America keeps for fiction."""

from inventory.choices import Role
from inventory.demo import Demo
from maintenance.models import Contact
from maintenance.watch.services.contacts import save_contact

NAMES = ["police post", "district officer", "loader operator", "bus operators"]


def build(demo: Demo) -> None:
    for index, name in enumerate(NAMES, 1):
        contact = Contact(road=demo.road, name=f"Made-up {name}", phone=f"+1202555010{index}")
        contact.language = "en" if index == 2 else "ne"
        save_contact(demo.people[Role.ENGINEER], contact)
