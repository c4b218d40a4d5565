from inspections.models.earthquakes import Earthquake
from inspections.models.feeds import Feed
from inspections.models.notices import Notice
from inspections.models.rain import Gauge, RainReading
from inspections.models.rules import ScheduleRules
from inspections.models.tasks import Cause, Event, Stretch, Task, Watch
from inspections.models.visits import Inspection, KeptCopy, Photo, Rating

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
