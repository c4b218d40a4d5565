"""This app's part of the demo."""

from inspections.visits import demo as visits
from inspections.weather import demo as schedule
from inventory.demo import Demo


def build(demo: Demo) -> None:
    visits.build(demo)
    schedule.build(demo)
