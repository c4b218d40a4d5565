"""Time the automatic sizing: `python -m tests.benchmarks.sizing_speed`. Exits 1 over the limit."""

import sys
from time import process_time

from design.methods import get_method
from tests.design.methods.sizing_cases import HOPELESS, RATES, SLOPES

LIMIT_S = 5.0
ROCK = {"unit_weight_kn_m3": 22, "cohesion_kpa": 100, "friction_angle_deg": 38, "slope_deg": 0}
HIGH = {
    "gravity-wall": {"height_m": 14, "height_limit_m": 14, "allowable_bearing_kpa": 1000},
    "gabion-wall": {
        "courses": [{"width_m": 5, "height_m": 0.5}] * 20,
        "allowable_bearing_kpa": 600,
    },
    "geotextile-wall": {
        "layers": [{"count": 30, "spacing_m": 0.5, "length_m": 9}],
        "allowable_tension_kn_m": 60,
        "backfill_slope_deg": 15,
        "embankment_height_m": 5,
    },
    "soil-nail-wall": {"height_m": 18, "backfill_slope_deg": 20, "embankment_height_m": 10},
}


def sites(slug):
    found = {"example": {}, "nothing passes": HOPELESS[slug]}
    if slug in HIGH:
        found |= SLOPES | {"high": HIGH[slug] | {"hillside": ROCK}}
    return found


def main():
    slowest = 0.0
    print("| Method | Site | Sections tried | Governs | CPU seconds |\n|---|---|---|---|---|")
    for slug in sys.argv[1:] or HOPELESS:
        method = get_method(slug)
        for site, changes in sites(slug).items():
            start = process_time()
            sizing = method.size({**method.example, **changes}, RATES, length_m=30)
            seconds = process_time() - start
            slowest = max(slowest, seconds)
            outcome = f"{sizing.governing.title}{'' if sizing.result else ', fails'}"
            print(f"| {slug} | {site} | {sizing.tried} | {outcome} | {seconds:.2f} |")
    return int(slowest > LIMIT_S)


if __name__ == "__main__":
    sys.exit(main())
