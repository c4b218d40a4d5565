"""Which changes belong on a point's history page."""

from common.history import Change, history_of
from maintenance.models import Point, Reading


def of_point(point: Point) -> list[Change]:
    return history_of(point.history.all(), Reading.history.filter(point_id=point.pk))
