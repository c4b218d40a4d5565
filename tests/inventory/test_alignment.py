import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from common.geodesy import Position
from common.tables.questions import Answers
from inventory.roads.alignment import Alignment
from inventory.roads.tracing import trace

# A degree of latitude at 27.75° is 111,132.954 − 559.822 cos 2φ + 1.175 cos 4φ = 110,815.4 m,
# and of longitude at 27.7°, 111,412.84 cos φ − 93.5 cos 3φ + 0.118 cos 5φ = 98,633.0 m.
NORTH = [[84.5, 27.7], [84.5, 27.8]]
BEND = [[84.5, 27.7], [84.5, 27.75], [84.55, 27.75], [84.56, 27.8]]


def join_parts(parts):
    return trace(parts, Answers()).line


def test_stations_are_true_metres():
    assert Alignment(NORTH, 0).end_m == 11_082
    assert Alignment(NORTH, 31_357).end_m == 42_439


def test_left_and_right_are_seen_towards_rising_stations():
    east = Position(27.7, 84.5 + 100 / 98_633.0)
    assert Alignment(NORTH, 0).locate(east) == (0, "right", pytest.approx(100, abs=0.01))
    assert Alignment(NORTH[::-1], 0).locate(east)[:2] == (11_082, "left")


@given(st.integers(100, 5400), st.sampled_from(["left", "right"]), st.integers(1, 90))
def test_station_and_position_convert_both_ways(station, side, offset):
    alignment = Alignment(BEND, 0)
    located = alignment.locate(alignment.position(station, side, offset))
    assert located == (station, side, pytest.approx(offset, abs=0.02))


def test_stations_stretch_through_a_km_post_and_run_true_beyond_it():
    alignment = Alignment(NORTH, 0, [(6000, Position(27.75, 84.5))])  # Truly at 5,541 m.
    assert alignment.locate(Position(27.725, 84.5)).station_m == 3000
    assert alignment.end_m == 6000 + 5541


def test_km_posts_out_of_order_are_refused():
    posts = [(2000, Position(27.76, 84.5)), (3000, Position(27.75, 84.5))]
    with pytest.raises(ValidationError, match=r"3\+000 does not lie beyond 2\+000"):
        Alignment(NORTH, 0, posts)


@given(st.permutations([0, 1, 2]), st.lists(st.booleans(), min_size=3, max_size=3))
def test_parts_join_in_any_order_and_the_first_sets_the_direction(order, flips):
    parts = [BEND[i : i + 2][:: -1 if flip else 1] for i, flip in zip(order, flips, strict=True)]
    assert join_parts(parts) == (BEND[::-1] if flips[0] else BEND)


def test_a_part_given_twice_does_not_double_the_road():
    assert join_parts([BEND[:2], BEND[1:], BEND[1:][::-1]]) == BEND


def test_a_gap_and_a_branch_are_refused_with_their_place():
    with pytest.raises(ValidationError, match=r"gap of 4.9 km between 27.75000 N 84.50000 E"):
        join_parts([BEND[:2], BEND[2:]])
    with pytest.raises(ValidationError, match=r"branches at 27.72000 N 84.50000 E"):
        join_parts([BEND, [[84.5, 27.72], [84.4, 27.72]]])
