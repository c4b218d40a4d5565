"""Seeded runs of loads, sweeps and visits, in any order and repeated."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

from inspections.models import Cause, Task
from inspections.visits.services import review

FIRST_DAY = date(2025, 10, 1)  # The round after the monsoon opens on the way.


@pytest.mark.parametrize("seed", range(6))
def test_a_site_never_has_two_open_tasks_for_one_reason(
    seed, old_site, bare_site, gauge, load, clock, sweep_on, send_visit, engineer
):
    chance, rain, visits = random.Random(seed), {}, []
    clock("2025-10-25 12:00")

    def day():
        return FIRST_DAY + timedelta(days=chance.randrange(24))

    shaken_on = {name: day() for name in "abc"}  # A revision keeps its earthquake's time.

    def load_rain():
        when = chance.choice([day(), day(), *rain])
        rain[when] = chance.choice([20, 150, 200, 300])
        load("rainfall", f"gauge,date,rain_mm\n0814,{when},{rain[when]}\n")

    def load_earthquake():
        name, magnitude = chance.choice("abc"), chance.choice([4, 6, 7])
        load(
            "earthquakes",
            f"time,latitude,longitude,mag,id\n{shaken_on[name]}T06:00Z,28,84.5,{magnitude},{name}",
        )

    def visit():
        visits.append(send_visit(day=day()))

    def send_back():
        if visits:
            chosen = visits.pop(chance.randrange(len(visits)))
            review.send_back(engineer, chosen, version=chosen.version, comment="Again")

    def sweep():
        sweep_on(str(day()))

    for act in chance.choices(
        [load_rain, load_earthquake, sweep, visit, send_back], [5, 3, 3, 1, 1], k=25
    ):
        act()
        assert (
            max(Counter(Task.objects.open().values_list("site", "reason")).values(), default=0) <= 1
        )

    sweep_on("2025-10-25")
    settled = list(Task.objects.values()), Cause.objects.count()
    sweep_on("2025-10-25")
    assert (list(Task.objects.values()), Cause.objects.count()) == settled
    # Nothing is lost: the site that nobody visits is owed a visit for each storm that stands.
    storms = {when for when, mm in rain.items() if mm >= 200}
    causes = Cause.objects.filter(site=bare_site, event__reason="rain", is_withdrawn=False)
    assert set(causes.values_list("event__date", flat=True)) == storms
    if storms:
        assert causes.get(event__date=max(storms)).task.status == "open"
