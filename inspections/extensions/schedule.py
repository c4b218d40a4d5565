"""What the schedule adds to the sweep, the menus and the register's pages."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from common import jobs, journal
from common.extensions import MenuItem, Panel, main_menu, stylesheets
from common.jobs import periodic
from inspections.models import (
    Cause,
    Event,
    Feed,
    Notice,
    ScheduleRules,
    Stretch,
    Watch,
)
from inspections.notices import services as notices
from inspections.schedule import files as tasks
from inspections.schedule.models.rules import yearly_text
from inspections.schedule.services import sweep, task_rules
from inspections.signals import visits_changed
from inspections.weather.files import earthquakes, gauges, rainfall
from inspections.weather.services import feeds
from inventory import registries
from inventory.choices import Role
from inventory.loading.kinds import kinds
from inventory.models import Office, Person, Site
from inventory.signals import file_loaded


def sweep_after_load(kind: str, **_details: Any) -> None:
    """After a load was undone, too."""
    if kind in ("gauges", "rainfall", "earthquakes"):
        task_rules.mend_after_undo()
    Event.objects.exclude(basis="").update(basis="")
    periodic.sweep(with_chores=False)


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


def _let_loads_be_undone() -> None:
    def others_causes() -> Any:
        return Cause.objects.exclude(task__in=task_rules.untouched_tasks())

    journal.by_products.add(task_rules.untouched_tasks)
    journal.by_products.add(lambda: Cause.objects.filter(task__in=task_rules.untouched_tasks()))
    journal.by_products.add(lambda: Event.objects.exclude(pk__in=others_causes().values("event")))
    journal.by_products.add(Notice.objects.all)


_let_loads_be_undone()
visits_changed.connect(sweep.follow_visits)
file_loaded.connect(sweep_after_load)
jobs.kinds.add(feeds.FETCH)
periodic.steps.add(periodic.Step("tasks", sweep.sweep_all), order=10)
for order, name, chore in [
    (70, "feeds", feeds.queue_due_feeds),
    (90, "e-mail", notices.send_mail),
]:
    periodic.steps.add(periodic.Step(name, chore, is_chore=True), order=order)
for order, module in enumerate([gauges, rainfall, earthquakes, tasks], 60):
    kinds.add(module.KIND, order=order)

stylesheets.add("inspections/schedule.css")
main_menu.add(
    MenuItem(_("My work"), "my-work", lambda person: bool(person.office_ids(Role.INSPECTOR))),
    order=15,
)
main_menu.add(
    MenuItem(
        _("Schedule"),
        "event-list",
        covers=("/schedule/", "/tasks/", "/stretches/", "/feeds/", "/gauges/", "/earthquakes/"),
    ),
    order=33,
)
main_menu.add(
    MenuItem(
        _("Notices"),
        "notice-list",
        count=lambda person: Notice.objects.to(person).unread().count(),
    ),
    order=95,
)
registries.site_panels.add(Panel("inspections/schedule/site_tasks.html", site_tasks), order=15)
registries.office_panels.add(
    Panel("inspections/schedule/office_rules.html", office_rules), order=20
)
registries.site_histories.add(lambda site: Watch.history.filter(site_id=site.pk))
registries.office_histories.add(lambda office: ScheduleRules.history.filter(office_id=office.pk))
registries.office_histories.add(lambda office: Feed.history.filter(office_id=office.pk))
registries.office_histories.add(lambda office: Stretch.history.filter(road__office=office))
