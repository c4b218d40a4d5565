"""Time the automatic sizing: `python -m tests.benchmarks.sizing_speed`. Exits 1 over the limit."""

import sys
from time import perf_counter

from design.methods import get_method
from tests.design.methods.sizing_cases import HOPELESS, RATES

LIMIT_S = 2.0


def main():
    slowest = 0.0
    print("| Method | Site | Sections tried | Seconds |\n|---|---|---|---|")
    for slug, hopeless in HOPELESS.items():
        method = get_method(slug)
        for site, changes in (("example", {}), ("nothing passes", hopeless)):
            start = perf_counter()
            sizing = method.size({**method.example, **changes}, RATES, length_m=30)
            seconds = perf_counter() - start
            slowest = max(slowest, seconds)
            print(f"| {slug} | {site} | {sizing.tried} | {seconds:.2f} |")
    return int(slowest > LIMIT_S)


if __name__ == "__main__":
    sys.exit(main())
