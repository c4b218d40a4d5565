"""This app's tables, gathered from its topics for Django and for other apps."""

from inspections.notices.models import Notice
from inspections.schedule.models.rules import ScheduleRules
from inspections.schedule.models.tasks import Cause, Event, Stretch, Task, Watch
from inspections.visits.models import Inspection, KeptCopy, Photo, Rating
from inspections.weather.models.earthquakes import Earthquake
from inspections.weather.models.feeds import Feed
from inspections.weather.models.rain import Gauge, RainReading

__all__ = [
    "Cause",
    "Earthquake",
    "Event",
    "Feed",
    "Gauge",
    "Inspection",
    "KeptCopy",
    "Notice",
    "Photo",
    "RainReading",
    "Rating",
    "ScheduleRules",
    "Stretch",
    "Task",
    "Watch",
]
