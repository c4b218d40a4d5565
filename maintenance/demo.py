"""This app's part of the demo. All of it is made up."""

from inventory.choices import Role
from inventory.demo import Demo
from inventory.people.services.people import save_settings
from maintenance.contracts import demo as contracts
from maintenance.documents import demo as documents
from maintenance.incidents import demo as incidents
from maintenance.models import MaintenanceRules
from maintenance.monitoring import demo as monitoring
from maintenance.watch import demo as watch
from maintenance.works import demo as works


def build(demo: Demo) -> None:
    # A number from the range that North America keeps for fiction.
    rules = {"duty_phone": "+1 202 555 0100"}
    save_settings(demo.people[Role.MANAGER], MaintenanceRules.of(demo.office), rules)
    works.build(demo)
    contracts.build(demo)
    watch.build(demo)
    incidents.build(demo)
    monitoring.build(demo)
    documents.build(demo)
