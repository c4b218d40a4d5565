"""The visits and notices that an incident calls for."""

from datetime import date, timedelta
from functools import partial

from django.urls import reverse
from django.utils.translation import gettext as _

from common.calendars import western_text
from inspections.models import ScheduleRules
from inspections.notices.services import NoticeText, notify, staff, withdraw_notices
from inspections.schedule.services.announcing import notice_key
from inspections.schedule.services.tasks import raise_task, withdraw_tasks
from inventory.choices import Role
from inventory.models import Office, Site
from maintenance.incidents.choices import Blockage
from maintenance.models import Incident


def news_since(office: Office) -> date:
    """Return the first day that counts as news. What happened before it raises nothing."""
    return office.regional.today() - timedelta(days=ScheduleRules.of(office).lookback_days)


def _words(incident: Incident, *, with_state: bool) -> NoticeText:
    counts = [
        (_("Killed: %(count)d."), incident.deaths),
        (_("Injured: %(count)d."), incident.injured),
        (_("Missing: %(count)d."), incident.missing),
    ]
    lines = [
        " ".join(message % {"count": count} for message, count in counts if count),
        incident.description,
        incident.authority and _("On the authority of: %(who)s") % {"who": incident.authority},
        incident.reopen_when and _("To reopen: %(terms)s") % {"terms": incident.reopen_when},
        _("Reported by %(person)s.") % {"person": incident.reported_by}
        if incident.reported_by
        else "",
    ]
    title = f"{incident.road_now.label}: {incident}" if with_state else str(incident)
    if incident.site and incident.site.name:
        title += f", {incident.site.name}"
    return NoticeText(title, "\n".join(filter(None, lines)))


def _key(incident: Incident) -> str:
    return notice_key("incident", str(incident.uuid))


def _notify_office(incident: Incident, *, with_state: bool) -> None:
    everyone, link = staff(incident.office, Role.VIEWER), incident.get_absolute_url()
    say = partial(_words, incident, with_state=with_state)
    notify(incident.office, everyone, _key(incident), say, state=incident.road_now, link=link)


def announce_incident(incident: Incident) -> None:
    """Tell the office once of a recent or blocking incident, and call for a visit to its site."""
    is_recent = not incident.is_imported and incident.date >= news_since(incident.office)
    is_blocking = incident.road_now != Blockage.OPEN
    if is_recent or is_blocking:
        _notify_office(incident, with_state=is_blocking)
    visit_after_incident(incident)


def follow_site(incident: Incident, former_site: Site | None = None) -> None:
    """Have a changed incident's visit go to the site that it is at now."""
    if former_site and former_site != incident.site:
        withdraw_incident_task(incident, _("Its incident was at another place."))
    visit_after_incident(incident)


def announce_road_state(incident: Incident, was: str) -> None:
    """Tell the office each time that the road becomes something other than it `was`."""
    if incident.road_now != was:
        _notify_office(incident, with_state=True)


def announce_deletion(incident: Incident) -> None:
    """Tell those who heard of a report that it was false."""

    def say() -> NoticeText:
        return NoticeText(_("Withdrawn as a false report: %(incident)s") % {"incident": incident})

    withdraw_notices(incident.office, _key(incident), say, link=reverse("board"))


def visit_after_incident(incident: Incident) -> None:
    if incident.site and incident.is_slope_event:
        text = f"{incident}, {western_text(incident.date)}"
        # A phone's clock may run fast, and the visit that follows must still count.
        at, link = min(incident.occurred_at, incident.received_at), incident.get_absolute_url()
        raise_task(incident.site, "incident", str(incident.uuid), text, occurred_at=at, link=link)


def withdraw_incident_task(incident: Incident, why: str) -> None:
    withdraw_tasks(incident.office, "incident", str(incident.uuid), why)
