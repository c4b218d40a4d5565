from datetime import UTC, datetime
from decimal import Decimal
from uuid import uuid4

from inspections.weather.models.timed import Source
from inspections.weather.services.timed import Logged, write_log
from tests.access.route import OWNER, SIGNED_IN, Route


def pk(name):
    return lambda f: [f(name).pk]


def having(*names):
    """As a list's `data`: it makes these records, which a stranger must then not see."""

    def data(f):
        for name in names:
            f(name)
        return {}

    return data


def job(f):
    return [f("viewers_job").uuid]


def site(f):
    return [f("site").code]


def event(f):
    return [f("task").causes.get().event_id]


def reading(f):
    return [f("read")("2025-07-09", 150).pk]


def timed(f):
    return [f("timed_rain").uuid]


def logged(f):
    reading = Logged(datetime(2025, 7, 9, 12, tzinfo=UTC), 60, Decimal(9))
    write_log(f("gauge"), Source.LOGGER, [reading])
    return [f("gauge").pk, *reading.period[::-1]]


def new_timed(f):
    return {"gauge": f("gauge").pk, **HOUR}


def feed(f):
    return [f("office").pk, "usgs"]


def new_gauge(f):
    return {"office": f("office").pk, "code": "9", "latitude": 27.7, "longitude": 84.4}


def new_reading(f):
    return {"gauge": f("gauge").pk, "date": "2025-07-09", "rain_mm": "12.5"}


def new_earthquake(f):
    place = {"latitude": 28, "longitude": 84, "magnitude": 5}
    return {"office": f("office").pk, "occurred_at": "2025-01-07T08:00Z", **place}


def new_stretch(f):
    return {"road": "TR", "from_m": 0, "until_m": 900, "assignee": "inspector"}


def chosen(**more):
    return lambda f: {"tasks": [f("task").pk], **more}


office, gauge, earthquake, stretch, task = map(
    pk, ["office", "gauge", "earthquake", "stretch", "task"]
)
HOUR = {"ended_at": "2025-07-09T12:00Z", "minutes": 60, "rain_mm": "9"}
ASKED = {"site": "TR-1", "due": "2099-01-01", "text": "A crack"}

ROUTES = [
    Route("job-list", SIGNED_IN, data=having("viewers_job")),
    Route("job", OWNER, args=job),
    Route("job-file", OWNER, args=job),
    Route("api:job-list", SIGNED_IN, data=having("viewers_job")),
    Route("api:job-detail", OWNER, args=job),
    Route("api:job-file", OWNER, args=job),
    # Tasks.
    Route("my-work", "inspector", data=having("task")),
    Route("my-work-markers", SIGNED_IN, data=having("task")),
    Route("route-sheet", "inspector", data=having("task")),
    Route("task-list", SIGNED_IN, data=having("task")),
    Route("task", "viewer", args=task),
    Route("task", "engineer", "POST", args=task),
    Route("change-tasks", "engineer", "POST", data=lambda f: {"task": f("task").pk}),
    Route("ask-for-visits", "engineer", "GET POST"),
    Route("ask-for-visit", "engineer", "GET POST", args=site),
    Route("set-interval", "engineer", "GET POST", args=site),
    Route("stretch-list", SIGNED_IN, data=having("stretch")),
    Route("add-stretch", "engineer", "GET POST"),
    Route("edit-stretch", "engineer", "GET POST", args=stretch),
    Route("delete-stretch", "engineer", "GET POST", args=stretch),
    Route("event-list", SIGNED_IN, data=having("task")),
    Route("event", "viewer", args=event),
    Route("schedule-rules", "manager", "GET POST", args=office),
    Route("api:task-list", SIGNED_IN, data=having("task")),
    Route("api:task-mine", SIGNED_IN, data=having("task")),
    Route("api:task-detail", "viewer", args=task),
    Route("api:task-assign", "engineer", "POST", data=chosen(assignee="inspector")),
    Route("api:task-cancel", "engineer", "POST", data=chosen(reason="Seen")),
    Route("api:task-ask", "engineer", "POST", data=lambda f: ASKED),
    Route("api:event-list", SIGNED_IN, data=having("task")),
    Route("api:event-detail", "viewer", args=event),
    Route("api:stretch-list", SIGNED_IN, data=having("stretch")),
    Route("api:stretch-list", "engineer", "POST", data=new_stretch),
    Route("api:stretch-detail", "viewer", args=stretch),
    Route("api:stretch-detail", "engineer", "PATCH DELETE", args=stretch),
    Route("api:site-interval", "viewer", args=site),
    Route("api:site-interval", "engineer", "PUT", args=site, data=lambda f: {"every_days": 7}),
    Route("api:schedule-rules", "viewer", args=office),
    Route("api:schedule-rules", "manager", "PATCH", args=office, data=lambda f: {"rain_mm": 180}),
    # Rain.
    Route("gauge-list", SIGNED_IN, data=having("gauge")),
    Route("uncovered-sites", "viewer", args=office),
    Route("enter-rain", "inspector", "GET POST", args=office, data=having("gauge")),
    Route("add-gauge", "engineer", "GET POST"),
    Route("gauge", "viewer", args=gauge),
    Route("gauge-history", "viewer", args=gauge),
    Route("edit-gauge", "engineer", "GET POST", args=gauge),
    Route("delete-gauge", "engineer", "GET POST", args=gauge),
    Route("inspect-stretch", "engineer", "POST", args=reading),
    Route("api:gauge-list", SIGNED_IN, data=having("gauge")),
    Route("api:gauge-list", "engineer", "POST", data=new_gauge),
    Route("api:gauge-detail", "viewer", args=gauge),
    Route("api:gauge-detail", "engineer", "PATCH DELETE", args=gauge),
    Route("api:gauge-history", "viewer", args=gauge),
    Route("api:gauge-annual-maxima", "viewer", args=gauge),
    Route("api:uncovered-sites", "viewer", args=office),
    Route("api:rainfall-list", SIGNED_IN),
    Route("api:rainfall-list", "inspector", "POST", data=new_reading),
    Route("api:rainfall-detail", "viewer", args=reading),
    Route("api:rainfall-detail", "inspector", "DELETE", args=reading),
    Route("api:rainfall-inspect", "engineer", "POST", args=reading),
    Route("add-timed-rain", "inspector", "GET POST", args=office, data=having("gauge")),
    Route("edit-timed-rain", "inspector", "GET POST", args=timed),
    Route("delete-timed-rain", "inspector", "GET POST", args=timed),
    Route("rain-watch", SIGNED_IN, data=having("timed_rain")),
    Route("rain-levels", SIGNED_IN, data=having("timed_rain", "site")),
    Route("rain-limits", "manager", "GET POST", args=office),
    Route("bipad-stations", "manager", "GET POST", args=office),
    Route("timed-rain", "viewer", args=gauge),
    Route("correct-logged-rain", "inspector", "GET POST", args=logged),
    Route("api:rain-watch", SIGNED_IN, data=having("timed_rain", "site")),
    Route("api:rain-limits", "viewer", args=office),
    Route("api:rain-limits", "manager", "PATCH", args=office, data=lambda f: {"wet_7d_mm": 250}),
    Route("api:bipad-stations", "viewer", args=office),
    Route("api:bipad-stations", "manager", "PUT", args=office, data=lambda f: {"stations": []}),
    Route("api:gauge-log", "viewer", args=gauge),
    Route("api:gauge-log", "inspector", "POST", args=gauge, data=lambda f: {"readings": [HOUR]}),
    Route("api:timedrain-list", SIGNED_IN, data=having("timed_rain")),
    Route("api:timedrain-list", "inspector", "POST", data=new_timed),
    Route("api:timedrain-detail", "viewer", args=timed),
    Route("api:timedrain-detail", "inspector", "PATCH DELETE", args=timed),
    Route(
        "api:timedrain-detail",
        "inspector",
        "PUT",
        args=lambda f: [uuid4()],
        data=new_timed,
        names_a_record=False,
    ),
    Route("api:timedrain-history", "viewer", args=timed),
    # Earthquakes and feeds.
    Route("earthquake-list", SIGNED_IN, data=having("earthquake")),
    Route("add-earthquake", "engineer", "GET POST"),
    Route("earthquake", "viewer", args=earthquake),
    Route("earthquake-history", "viewer", args=earthquake),
    Route("edit-earthquake", "engineer", "GET POST", args=earthquake),
    Route("delete-earthquake", "engineer", "GET POST", args=earthquake),
    Route("feed-list", SIGNED_IN),
    Route("switch-feed", "manager", "POST", args=feed),
    Route("api:earthquake-list", SIGNED_IN, data=having("earthquake")),
    Route("api:earthquake-list", "engineer", "POST", data=new_earthquake),
    Route("api:earthquake-detail", "viewer", args=earthquake),
    Route("api:earthquake-detail", "engineer", "PATCH DELETE", args=earthquake),
    Route("api:earthquake-history", "viewer", args=earthquake),
    Route("api:feed-list", SIGNED_IN),
    Route(
        "api:feed-list",
        "manager",
        "POST",
        data=lambda f: {"office": f("office").pk, "kind": "usgs", "is_on": False},
    ),
    # Notices.
    Route("notice-list", SIGNED_IN, "GET POST", data=having("viewers_notice")),
    Route("notice", OWNER, args=pk("viewers_notice")),
    Route("api:notice-list", SIGNED_IN, data=having("viewers_notice")),
    Route("api:notice-read", OWNER, "POST", args=pk("viewers_notice")),
]
