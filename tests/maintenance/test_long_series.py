"""A change to a long series costs what it reaches, and gives what a whole recount would."""

import random
from datetime import datetime, time, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse

from common.history import changes_of, save_many_as
from maintenance.models import Reading
from maintenance.monitoring import charts, series, services
from maintenance.monitoring.restating import restate


def derived(point):
    return list(point.readings.values_list("pk", "total", "rate", "alarm"))


def test_any_change_gives_what_a_whole_recount_gives(crack, engineer):
    chance, today = random.Random(3), crack.office.regional.today()

    def values():
        return {
            "date": today - timedelta(days=chance.randint(1, 14)),
            "time": chance.choice([None, time(0), time(6), time(6), time(18, 30)]),
            "value": Decimal(chance.randint(10, 22)),
            "is_new_baseline": chance.random() < 0.15,
        }

    for _step in range(60):
        stored, luck = list(crack.readings.all()), chance.random()
        if luck < 0.6 or not stored:
            services.save_reading(engineer, Reading(point=crack, **values()))
        elif luck < 0.9:
            services.save_reading(engineer, chance.choice(stored), values())
        else:
            services.delete_reading(engineer, chance.choice(stored))
        whole, readings = series.Series(crack), list(crack.readings.all())
        for reading in readings:
            whole.add(reading)
        assert derived(crack) == [(each.pk, each.total, each.rate, each.alarm) for each in readings]
        crack.refresh_from_db()
        assert crack.latest == (readings[-1] if readings else None)


@pytest.fixture
def logged(crack):
    """600 hourly readings of 5 mm, of which the 11th is 6 mm."""
    start = datetime.combine(crack.office.regional.today() - timedelta(days=30), time())
    moments = [start + timedelta(hours=n) for n in range(600)]
    readings = [
        Reading(point=crack, date=at.date(), time=at.time(), value=5 + (n == 10), unit="mm")
        for n, at in enumerate(moments)
    ]
    save_many_as(readings, None, "Logged")
    restate(crack)
    return readings


def test_a_late_reading_is_followed_for_a_day_or_two(logged, measure, monkeypatch):
    added, add = [], series.Series.add
    monkeypatch.setattr(series.Series, "add", lambda *given: added.append(add(*given)))
    measure("5.5", days_ago=20, time=time(0, 30))
    assert 24 < len(added) < 60


def test_the_page_says_when_it_charts_only_the_latest(logged, crack, pages, viewer, monkeypatch):
    monkeypatch.setattr(charts, "MOST_READINGS", 100)
    for query, peak in (("", 5), ("?chart=all", 6)):
        page = pages(viewer).get(crack.get_absolute_url() + query)
        assert ("the latest 100 of 600 readings" in page.text) == (not query)
        assert max(dot.value for dot in page.context["charts"][0].lines[0]) == peak


def test_a_history_reads_only_its_page(
    logged, crack, engineer, pages, django_assert_max_num_queries
):
    services.save_reading(engineer, logged[0], {"note": "Wet"})
    logged[0].save()  # It changes nothing, and is not listed.
    changes = changes_of(crack)
    assert len(changes) == 1 + 600 + 1
    assert [(f.field, f.old, f.new) for f in changes[0].fields] == [("Note", "–", "Wet")]
    assert (changes[-1].what, changes[-1].action) == ("C1 (Crack width)", "added")
    assert changes[490:510] == list(changes)[490:510]
    client = pages(engineer)
    with django_assert_max_num_queries(30):
        assert "Wet" in client.get(reverse("point-history", args=[crack.uuid])).text
