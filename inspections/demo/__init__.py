"""This app's part of the demo."""

from inspections.demo import schedule, visits
from inventory.demo import Demo


def build(demo: Demo) -> None:
    visits.build(demo)
    schedule.build(demo)
