from itertools import pairwise
from random import Random

import numpy as np
import pytest

from design.methods import InputError, calculate
from design.methods.rock.protecting import Study
from design.methods.rockfall_path import METHOD
from tests.design.methods.sample_inputs import refused_fields, varied, warns
from tests.design.methods.stevens import IMPACTS_M, STEVENS

G = 9.80665
# A rock is thrown at 5 m/s off a cliff 20 m high, onto ground that stops it dead.
CLIFF = {
    "surface_m": [[-5, 20], [0, 20], [0, 0], [30, 0]],
    "road_m": [8, 15],
    "start_m": [0.001, 20],
    "start_velocity_m_s": [5, 0],
    "normal_restitution": 0,
    "tangential_restitution": 0,
    "block_size_m": 0.5,
    "rocks": 3,
    "scatter": 0,
}


def mirrored(fall):
    flipped = {"surface_m": [[-x, y] for x, y in reversed(fall["surface_m"])]}
    flipped |= {name: fall[name][::-1] for name in fall if name.endswith("restitution")}
    return (
        fall | flipped | {name: [-fall[name][0], fall[name][1]] for name in fall if "start" in name}
    )


def test_stevens_four_impacts_whichever_way_the_hill_faces():
    found = calculate("rockfall-path", STEVENS).values["impacts_m"][:4]
    assert np.array(found) == pytest.approx(np.array(IMPACTS_M), abs=6e-4)
    found = calculate("rockfall-path", mirrored(STEVENS)).values["impacts_m"][:4]
    assert np.array(found) * [-1, 1] == pytest.approx(np.array(IMPACTS_M), abs=6e-4)


def test_bounce_and_energy_are_those_of_a_thrown_cube():
    values = METHOD.run(CLIFF).values
    drop, mass = G * (7.999 / 5) ** 2 / 2, 0.5**3 * 26000 / 9.81
    assert values["bounce_m"] == pytest.approx(20 - drop)
    assert values["energy_kj"] == pytest.approx(1.1 * mass * (25 + 2 * G * drop) / 2000)
    assert values["road_percent"] == 100
    assert METHOD.run(CLIFF | {"road_m": [10.2, 15]}).values["road_percent"] == 0  # Lands at 10.1.


@pytest.mark.parametrize(
    ("fence", "stopped"),
    [
        ({"fence_height_m": 7.6}, 0),
        ({"fence_height_m": 7.8}, 100),
        ({"fence_energy_kj": 45}, 0),
        ({}, 100),
    ],
)
def test_a_fence_needs_the_height_of_the_rocks_centre_and_its_energy(fence, stopped):
    """At 8 m the rock's underside is 7.45 m up, and it has 49.4 kJ."""
    assert METHOD.run(CLIFF | {"fence_at_m": 8} | fence).values["stopped_percent"] == stopped


def test_a_sliding_rock_stops_where_friction_has_taken_its_energy():
    """At 10 m/s on the level with φ = 30°, that is 100 / (2 g tan 30°) = 8.83 m on."""
    level = {
        "surface_m": [[0, 0], [3, 0], [50, 0]],
        "start_m": [0, 0],
        "start_velocity_m_s": [10, 0],
    }
    assert Study(METHOD.read(CLIFF | level)).falls.ends_m == pytest.approx([8.8310] * 3, abs=1e-4)


def random_fall(rng):
    x = np.cumsum([rng.choice([0, rng.uniform(0.2, 12), rng.uniform(3, 12)]) for _ in range(8)])
    y = np.cumsum([rng.uniform(-20, 4) for _ in range(8)])
    ground = [[-5.0, y[0]], *zip(x.tolist(), y.tolist(), strict=True), [x[-1] + 20, y[-1]]]
    return {
        "surface_m": ground,
        "road_m": [x[-1] + 4, x[-1] + 11],
        "start_m": [-1, y[0] + rng.uniform(0, 3)],
        "start_velocity_m_s": [rng.uniform(2, 8), rng.uniform(-2, 2)],
        "normal_restitution": [rng.uniform(0.1, 0.8) for _ in range(9)],
        "tangential_restitution": [rng.uniform(0.7, 1) for _ in range(9)],
        "roughness_deg": rng.uniform(0, 30),
        "friction_angle_deg": rng.uniform(10, 35),
        "block_size_m": 0.5,
        "scatter": rng.choice([0, 1, 2]),
        "rocks": 12,
    }


def test_no_rock_gains_energy_passes_through_the_ground_or_is_lost():
    rng, flights = Random(21), 0
    for _ in range(25):
        given = random_fall(rng)
        falls = Study(METHOD.read(given)).falls
        assert not falls.is_restless.any()
        assert np.isfinite(falls.ends_m).all()
        ground = np.array(given["surface_m"]).T
        for trace in falls.traces:
            heads = [m.y + (m.vx**2 + m.vy**2) / (2 * G) for m in trace]
            assert all(after <= before + 1e-6 for before, after in pairwise(heads))
            for m, following in pairwise(trace):
                if m.flight_s:  # The parabola, worked out here, stays above and joins the next.
                    t = np.linspace(0, m.flight_s, 9)
                    x, y = m.x + m.vx * t, m.y + m.vy * t - G * t**2 / 2
                    beside = np.linspace(-1e-3, 1e-3, 21)[:, None]  # A vertical face leans.
                    assert (y >= np.interp(x + beside, *ground).min(axis=0) - 1e-3).all()
                    assert (x[-1], y[-1]) == pytest.approx((following.x, following.y), abs=1e-4)
                    flights += 1
    assert flights > 3000


def test_a_higher_fence_never_stops_fewer():
    rng, gains = Random(7), 0
    for _ in range(15):
        given = random_fall(rng) | {"rocks": 100, "scatter": 1}
        given["fence_at_m"] = given["road_m"][0] - rng.uniform(0, 8)
        fences = (METHOD.read(given | {"fence_height_m": height}) for height in (0.5, 1, 2, 4, 12))
        reaching = [Study(each).reaching for each in fences]
        assert reaching == sorted(reaching, reverse=True)
        gains += reaching[0] > reaching[-1]
    assert gains >= 3


def test_the_same_input_gives_the_same_result_and_another_seed_nearly():
    first, again, other = (varied(METHOD, seed=seed) for seed in (1, 1, 2))
    assert first == again
    shares = [each.values["unprotected_percent"] for each in (first, other)]
    assert shares[0] != shares[1]
    assert shares[0] == pytest.approx(shares[1], abs=4)


def test_a_fence_left_to_the_paths_holds_nine_in_ten_and_feeds_its_design():
    result = varied(METHOD)
    assert 90 <= result.values["stopped_percent"] < 100
    fed = METHOD.carry(result, "catch-fence")
    assert fed == METHOD.carry(varied(METHOD, fence_at_m=None), "catch-fence")
    assert fed["fence_height_m"] >= fed["bounce_height_m"]


def test_a_ditch_and_a_net_keep_rocks_off_the_road():
    bare = {"fence_at_m": None}
    shallow, deep = (
        varied(METHOD, **bare, ditch_at_m=-6.5, ditch_width_m=4.5, ditch_depth_m=depth).values
        for depth in (0.3, 2)
    )
    assert 0 < shallow["stopped_percent"] < deep["stopped_percent"]
    assert varied(METHOD, **bare, net_foot_m=-9).values["stopped_percent"] == 100
    too_large = varied(METHOD, **bare, net_foot_m=-9, block_size_m=1.5)
    assert too_large.values["stopped_percent"] == 0
    assert warns(too_large, "net holds nothing")


def test_a_fence_beyond_the_road_protects_nothing():
    result = varied(METHOD, fence_at_m=2)
    assert result.values["stopped_percent"] == 0
    assert warns(result, "protects nothing")


def test_a_rock_that_never_rests_ends_and_counts_as_on_the_road():
    bowl = {"surface_m": [[-9, 30], [0, 0], [5, 30], [30, 30]], "start_m": [-1, 10]}
    lossless = {"normal_restitution": 1, "tangential_restitution": 1, "friction_angle_deg": 0}
    result = METHOD.run(CLIFF | bowl | lossless)
    assert warns(result, "3 rocks lose too little energy")
    assert result.values["road_percent"] == 100


def test_impossible_ground_is_refused_by_its_place():
    assert refused_fields(METHOD, surface_m=[[-34, 36], [-9, 20], [-11, 0], [9, 0]]) == [
        "surface_m.2"
    ]
    assert refused_fields(METHOD, normal_restitution=[0.3, 0.4]) == ["normal_restitution"]
    assert refused_fields(METHOD, start_until_m=0) == ["start_m"]
    with pytest.raises(InputError, match="below the ground, whose level there is 32 m"):
        varied(METHOD, start_m=[-26, 31])
