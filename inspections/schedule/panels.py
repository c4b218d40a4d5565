"""What the schedule adds to the pages of sites and offices."""

from typing import Any

from inspections.models import ScheduleRules, Watch
from inspections.schedule.models.rules import yearly_text
from inventory.models import Office, Person, Site


def site_tasks(person: Person, site: Site) -> dict[str, Any]:
    return {
        "tasks": site.tasks.open().with_details().order_by("due"),
        "watch": Watch.objects.filter(site=site).first(),
    }


def office_rules(person: Person, office: Office) -> dict[str, Any]:
    rules = ScheduleRules.of(office)
    before = rules.before_monsoon_opens, rules.before_monsoon_due
    after = rules.after_monsoon_opens, rules.after_monsoon_due
    return {
        "rules": rules,
        "rounds": [" – ".join(map(yearly_text, each)) for each in (before, after)],
    }
