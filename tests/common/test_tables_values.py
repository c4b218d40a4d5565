"""Numbers, dates, degrees and stations, one cell at a time and a column at a time."""

from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

import nepali_datetime
import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from common.calendars import bikram_sambat_text, fiscal_year, fiscal_year_text
from common.regional import Regional
from common.tables.dates import date_reader
from common.tables.questions import Answers, UnansweredError
from common.tables.values import parse_date, parse_degrees, parse_number
from inventory.stations import MAX_STATION_M, parse_station, station_text

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)
DEVANAGARI = str.maketrans("0123456789", "०१२३४५६७८९")
PIECES = [
    *"0123456789+-.,/: '\"°()eETZ²½٣",
    "km",
    "m",
    "Rs",
    "/-",
    "BS",
    "Jan",
    "Asar",
    "९",
    "99",
    "2082",
]
near_misses = st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=30)


def read_dates(*cells, heading="Date", **given):
    answers = Answers(given)
    read = date_reader(cells, answers, heading)
    answers.settle()
    return [read(cell)[0].isoformat() for cell in cells]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("3.0", "3"),
        ("100", "100"),
        ("12,09,100.38", "1209100.38"),
        ("1,209,100.38", "1209100.38"),
        ("1.209.100,38", "1209100.38"),
        ("1 209 100,38", "1209100.38"),
        ("8,5", "8.5"),
        ("0,500", "0.5"),
        ("Rs. 14,500.00/-", "14500"),
        ("NRs 550/-", "550"),
        ("रु. १२,५०,०००।-", "1250000"),
        ("−12.5", "-12.5"),
        ("(12.5)", "-12.5"),
        ("1.5E+03", "1500"),
        (".5", "0.5"),
    ],
)
def test_a_number_is_read_as_it_is_typed(text, number):
    assert str(parse_number(text)) == number


@pytest.mark.parametrize(
    "text", ["1,250", "1,2,3", "12 5", "10²", "nan", "inf", "1e99", "5-6", "Rs", "--5"]
)
def test_what_is_no_number_or_could_be_two_is_refused(text):
    with pytest.raises(ValidationError):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        *["27+050", "27+50", "Sta. 27km + 50", "Ch 27+050", "२७+०५०", "km 27+050", "K27+050"],
        *["27km+50m", "27 km 50 m", "27.05 km", "27,05 km", "Km 27.050", "27050 m", "27,050 m"],
        *["CH: 27+050.00", "२७ कि.मि. + ५० मि.", "27+049,6", "Chainage 27+050 km"],
    ],
)
def test_every_spelling_of_a_station(text):
    assert parse_station(text) == 27_050


def test_a_station_carries_into_the_next_km():
    assert station_text(26_999.6) == "27+000"


@pytest.mark.parametrize("text", ["27", "27.05", "27+1000", "-1+000", "27-050", "27+", "1.5+200"])
def test_a_doubtful_station_is_refused(text):
    with pytest.raises(ValidationError):
        parse_station(text)


@pytest.mark.parametrize(
    "text",
    ["27°48'54.5\"N", "27 48 54.5", "N 27° 48.90833'", "27º48′54,5″", "२७°४८'५४.५\"", "27:48:54.5"],
)
def test_degrees_minutes_and_seconds(text):
    assert parse_degrees(text) == pytest.approx(27 + 48 / 60 + 54.5 / 3600, abs=1e-7)


def test_south_is_negative_and_east_is_no_latitude():
    assert parse_degrees("0°30'S") == parse_degrees("-0°30'") == -0.5
    with pytest.raises(ValidationError, match="swapped"):
        parse_degrees("84°30'E", "ns")
    with pytest.raises(ValidationError):
        parse_degrees("27°60'")


@pytest.mark.parametrize(
    "text",
    [
        *[
            "2024-09-28",
            "28/09/2024",
            "9/28/2024",
            "28.9.24",
            "28 Sept 2024",
            "September 28th, 2024",
        ],
        *["28-Sep-24", "Saturday, 28 September 2024", "45563", "20240928", "2024-09-28T03:00:00Z"],
        *["9/28/2024 3:00 PM", "2081-06-12", "२०८१/०६/१२", "12 Asoj 2081", "२०८१ असोज १२ गते"],
        *["2081.6.12 B.S.", "२०८१।०६।१२"],
    ],
)
def test_every_spelling_of_a_date(text):
    """28 September 2024 is 2081-06-12 BS, and day 45,563 from 30 December 1899."""
    assert read_dates(text) == ["2024-09-28"]


def test_one_date_that_tells_the_order_decides_for_its_column():
    assert read_dates("01/02/2015", "13/02/2015") == ["2015-02-01", "2015-02-13"]
    assert read_dates("01/02/2015", "01/13/2015") == ["2015-01-02", "2015-01-13"]
    assert read_dates("01/02/2015", heading="Date (mm/dd/yyyy)") == ["2015-01-02"]


@pytest.mark.parametrize("cells", [["01/02/2015", "03/03/2015"], ["13/02/2015", "02/13/2015"]])
def test_an_order_that_cannot_be_told_is_asked(cells):
    with pytest.raises(UnansweredError, match="--date-order day-first / --date-order month-first"):
        read_dates(*cells)


def test_a_short_year_that_fits_both_calendars_is_asked():
    with pytest.raises(UnansweredError, match="--calendar"):
        read_dates("081/06/12")
    assert read_dates("081/06/12", calendar="bikram-sambat") == ["2024-09-28"]


def test_a_slip_of_the_year_is_not_taken_for_bikram_sambat():
    cells = ["2026-05-12", "2026-05-13", "2062-05-14"]
    with pytest.raises(ValidationError, match="2062-05-14"):
        read_dates(*cells)
    assert read_dates("2024-09-28", "2081-06-12", calendar="both") == ["2024-09-28"] * 2


def test_the_long_months_of_2082_and_2083_are_accepted():
    """1 Shrawan 2083 is 17 July 2026; Shrawan and Bhadra have 31 days, so 31 Asoj is 92 days on."""
    assert read_dates("2082-03-32", "2083-06-31") == ["2025-07-16", "2026-10-17"]
    with pytest.raises(ValidationError):
        read_dates("2082-09-32")


def test_a_long_month_falls_in_its_fiscal_year_and_a_far_date_is_provisional():
    day = parse_date("2082-03-32 BS")
    assert fiscal_year_text(fiscal_year(day, Regional()), Regional()) == "2081/82"
    assert bikram_sambat_text(date(2038, 10, 1)).endswith("2095 BS, provisional")


def lakh(number):
    digits = str(number)
    head = digits[:-3]
    return ",".join(
        [*[head[max(i - 2, 0) : i] for i in range(len(head), 0, -2)][::-1], digits[-3:]]
    )


@seeded
@given(st.integers(0, 10**14), st.integers(0, 99))
def test_numbers_round_trip(whole, paisa):
    western = f"{whole:,}.{paisa:02d}"
    spellings = [
        f"{whole}.{paisa:02d}",
        western,
        western.translate(str.maketrans(",.", ".,")),
        f"Rs. {lakh(whole)}.{paisa:02d}/-".translate(DEVANAGARI),
    ]
    assert set(map(parse_number, spellings)) == {whole + Decimal(paisa) / 100}


@seeded
@given(st.integers(0, MAX_STATION_M))
def test_stations_round_trip(metres):
    km, m = divmod(metres, 1000)
    text = station_text(metres)
    spellings = [text, text.translate(DEVANAGARI), f"Sta. {km}km + {m}", f"{km}.{m:03d} km"]
    assert set(map(parse_station, spellings)) == {metres}


@seeded
@given(st.dates(date(1990, 1, 1), date(2026, 12, 31)))
def test_dates_round_trip(day):
    bs = nepali_datetime.date.from_datetime_date(day)
    serial = (day - date(1899, 12, 30)) // timedelta(days=1)
    found = [
        *read_dates(day.isoformat(), f"{day:%d %B %Y}", f"{day:%b %d, %Y}", str(serial)),
        *read_dates(f"{day:%d/%m/%Y}", date_order="day-first"),
        *read_dates(f"{day:%m/%d/%Y}", date_order="month-first"),
        *read_dates(f"{bs.year}/{bs.month}/{bs.day}".translate(DEVANAGARI), heading="मिति (वि.सं.)"),
    ]
    assert set(found) == {day.isoformat()}


@settings(seeded, max_examples=600)
@given(near_misses)
def test_parsers_raise_nothing_but_their_own_error(text):
    for parse in (parse_number, parse_station, parse_date, parse_degrees, read_dates):
        with suppress(ValidationError):
            assert parse(text) is not None
