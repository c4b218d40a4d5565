"""The demo's stretches and watched sites, and the tasks that follow from its weather."""

from common.jobs.periodic import AsOf
from inspections.models import ScheduleRules, Stretch
from inspections.schedule.services import sweep, tasks
from inventory.choices import Role
from inventory.demo import Demo


def build(demo: Demo) -> None:
    engineer, rules = demo.people[Role.ENGINEER], ScheduleRules.of(demo.office)
    inspector = demo.people[Role.INSPECTOR]
    tasks.save_stretch(
        engineer, Stretch(road=demo.road, from_m=0, until_m=12_000, assignee=engineer)
    )
    tasks.save_stretch(
        engineer, Stretch(road=demo.road, from_m=12_001, until_m=36_000, assignee=inspector)
    )
    for site in demo.sites:
        if site.side == "both":
            tasks.set_interval(engineer, site, 30)
    # First as of the day on which the latest round opened, so that its visits count towards it.
    sweep.sweep_office(demo.office, AsOf(sweep.latest_round(rules, demo.today)[0]))
    sweep.sweep_office(demo.office, AsOf())
