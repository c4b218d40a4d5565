"""Hold the search for the critical circle against brute force on seeded random slopes.

    python -m tests.benchmarks.slope_search [--slopes 200] [--analysis bishop]

Exits with 1 if the search is ever more than 1% above the brute-force minimum.
"""

import argparse
import sys
import time

import numpy as np

from design.methods.slope.equilibrium import FACTOR_OF_SAFETY
from design.methods.slope.search import Search
from tests.design.methods.random_slopes import MIN_DEPTH_M, brute_force_minimum, random_slope

ALLOWED_EXCESS = 0.01


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slopes", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--analysis", choices=list(FACTOR_OF_SAFETY), default="bishop")
    parser.add_argument("--ends", type=int, default=130, help="points along the ground")
    parser.add_argument("--angles", type=int, default=40, help="arcs through each pair of points")
    options = parser.parse_args()
    measure = FACTOR_OF_SAFETY[options.analysis]

    excesses, seconds, circles = [], [], []
    for seed in range(options.first_seed, options.first_seed + options.slopes):
        section = random_slope(seed)
        start = time.process_time()
        found = Search(section, min_depth_m=MIN_DEPTH_M).minimise(measure).values[0]
        seconds.append(time.process_time() - start)
        brute, tried = brute_force_minimum(
            section, measure, ends=options.ends, angles=options.angles
        )
        circles.append(tried)
        excesses.append(0.0 if found == brute else found / max(brute, 1e-9) - 1)
        if excesses[-1] > ALLOWED_EXCESS / 10:
            print(f"seed {seed}: search {found:.4f}, brute force {brute:.4f}", flush=True)

    misses = sum(excess > ALLOWED_EXCESS for excess in excesses)
    print(f"{len(excesses)} slopes, median {np.median(circles):,.0f} brute-force circles each")
    print(
        f"search against brute force: worst {max(excesses):+.2%}, median {np.median(excesses):+.2%}"
    )
    print(f"search CPU time: median {np.median(seconds):.3f} s, longest {max(seconds):.3f} s")
    print(f"more than {ALLOWED_EXCESS:.0%} above: {misses}")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
