"""A made-up document."""

from inventory.choices import Role
from inventory.demo import Demo
from maintenance.documents.services import add_document


def build(demo: Demo) -> None:
    site = next(each for each in demo.sites if each.name)
    rows = b"Made-up test results\nsample,depth_m,water_percent\nS1,2.0,18\nS2,4.5,23\n"
    add_document(demo.people[Role.ENGINEER], site, rows, "made-up tests.csv", "Made-up soil tests")
