"""Typing a date in either calendar, with no JavaScript.

2082-03-32 BS is 16 July 2025, and the Gorkha earthquake of 25 April 2015 was on 2072-01-12 BS.
"""

from datetime import UTC, date, datetime

import pytest
from django import forms
from django.urls import reverse

from common import calendars
from common.pages.date_inputs import DateInput, MomentInput
from common.regional import Regional, reading_as


class DayForm(forms.Form):
    day = forms.DateField(widget=DateInput())
    at = forms.DateTimeField(widget=MomentInput(), required=False)


@pytest.fixture(autouse=True)
def _in_nepal():
    with reading_as(lambda: [Regional()]):
        yield


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({"day": "2015-04-25"}, date(2015, 4, 25)),
        ({"day_bs": "2072-01-12"}, date(2015, 4, 25)),
        ({"day_bs": " 2072/1/12 "}, date(2015, 4, 25)),
        ({"day_bs": "२०७२।०१।१२"}, date(2015, 4, 25)),
        ({"day_bs": "2082.03.32"}, date(2025, 7, 16)),
        ({"day": "2015-04-25", "day_bs": "2072-01-12"}, date(2015, 4, 25)),
        ({"day": "2020-01-01", "day_was": "2020-01-01", "day_bs": "2072-1-12"}, date(2015, 4, 25)),
    ],
)
def test_either_box_gives_the_western_date(data, expected):
    form = DayForm(data)
    assert form.is_valid(), form.errors
    assert form.cleaned_data["day"] == expected


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"day": "2072-01-12"}, "2072 looks like a Bikram Sambat year"),
        ({"day_bs": "2015-04-25"}, "2015 looks like a Western year"),
        ({"day_bs": "2082-03-33"}, "Asar 2082 has 32 days"),
        ({"day_bs": "2082-03-0"}, "Asar 2082 has 32 days"),
        ({"day_bs": "2082-13-01"}, "no such month"),
        ({"day_bs": "2101-01-01"}, "no such month"),
        ({"day_bs": "12/01/2072"}, "Write it as"),
        ({"day_bs": "72-01-12"}, "Write it as"),
        ({"day": "2015-04-26", "day_was": "2020-01-01", "day_bs": "2072-01-12"}, "different days"),
    ],
)
def test_a_doubtful_date_is_refused_with_its_cause_and_kept_as_typed(data, cause):
    form = DayForm(data)
    assert list(form.errors) == ["day"]
    shown = str(form["day"])
    assert cause in shown
    assert all(f'value="{data[box]}"' in shown for box in data.keys() - {"day_was"})


def test_a_moment_needs_its_time():
    form = DayForm({"day": "2015-04-25", "at_bs": "2072-01-12 6:11"})
    assert form.is_valid()
    assert form.cleaned_data["at"] == datetime(2015, 4, 25, 6, 11, tzinfo=UTC)
    for typed in ("2072-01-12", "2072-01-12 25:00"):
        assert list(DayForm({"day": "2015-04-25", "at_bs": typed}).errors) == ["at"]


def test_an_office_with_the_western_calendar_has_one_plain_box():
    with reading_as(lambda: [Regional(calendar="western")]):
        shown = str(DayForm(initial={"day": date(2015, 4, 25)})["day"]).strip()
        assert DayForm({"day": "2072-01-12"}).is_valid()
    assert shown == '<input type="date" name="day" value="2015-04-25" required id="id_day">'


def test_the_table_for_scripts_has_every_month_to_2100():
    table = calendars.bikram_sambat_table()
    assert (table["first_year"], table["first_day"]) == (1975, "1918-04-13")
    assert len(table["lengths"]) == 126 * 12
    assert set(table["lengths"]) == set("0123")


def test_a_page_saves_a_date_that_was_typed_in_bikram_sambat(pages, engineer, site):
    wall = site.countermeasures.get()
    address = reverse("edit-countermeasure", args=[wall.uuid])
    assert 'name="removed_on_bs"' in pages(engineer).get(address).text
    pages(engineer).post(address, {"removed_on": "", "removed_on_bs": "2082-03-32"})
    wall.refresh_from_db()
    assert wall.removed_on == date(2025, 7, 16)
