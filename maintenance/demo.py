"""This app's part of the demo. All of it is made up."""

from inventory.choices import Role
from inventory.demo import Demo
from maintenance.incidents import demo as incidents
from maintenance.models import MaintenanceRules
from maintenance.monitoring import demo as monitoring
from maintenance.rules.services import save_rules
from maintenance.works import demo as works


def build(demo: Demo) -> None:
    # A number from the range that North America keeps for fiction.
    rules = MaintenanceRules(office=demo.office, duty_phone="+1 202 555 0100")
    save_rules(demo.people[Role.MANAGER], rules)
    works.build(demo)
    incidents.build(demo)
    monitoring.build(demo)
