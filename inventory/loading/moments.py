"""A row's date and time, which a file may hold in one column or in two."""

from dataclasses import replace
from datetime import date, datetime, time

from common.regional import Regional
from common.tables.columns import Column, Date, TimeOfDay
from common.tables.reading import Row
from inventory.loading import columns

DATE = replace(
    columns.DATE,
    also=["incident date", "date of incident", "reading date", "date time", *columns.DATE.also],
    type=Date(keeps_time=True),
)
TIME = Column("time", also=["event time", "incident time", "reading time", "समय"], type=TimeOfDay())


def moment_of(row: Row, regional: Regional) -> tuple[date, time | None]:
    """Read a row's local date and time.

    A time column overrules the date's own clock, which catalogues fill with anything.
    Midnight in the date's column means that the time is not known.
    """
    moment = row.required("date", datetime.fromisoformat)
    clock = row.optional("time", time.fromisoformat)
    if clock and clock.tzinfo:
        moment = regional.local(datetime.combine(moment.date(), clock))
        return moment.date(), moment.time()
    if "time" in row.cells:
        is_a_moment = moment.tzinfo and moment.time() != time.min
        return (regional.local(moment) if is_a_moment else moment).date(), clock
    if moment.tzinfo and not (moment.time() == time.min == regional.local(moment).time()):
        moment = regional.local(moment)
        return moment.date(), moment.time()
    return moment.date(), None if moment.time() == time.min else moment.time()
