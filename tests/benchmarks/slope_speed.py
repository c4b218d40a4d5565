"""Time the slope solver against pyslope 1.4.0, in one run, on ACADS 1(a) with 50 slices.

    python -m pip install --no-deps --target /tmp/peer pyslope==1.4.0
    python -m pip install --target /tmp/peer colour plotly tqdm
    OMP_NUM_THREADS=1 PYTHONPATH=/tmp/peer python -m tests.benchmarks.slope_speed

Times are process CPU time, so that other work on the machine counts for little. The programs
take turns, and each figure is the median of the rounds. Exits with 1 if a target is missed.
"""

import json
import os
import platform
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any, cast

from design.methods.slope.equilibrium import FACTOR_OF_SAFETY, Analysis
from design.methods.slope.search import Search
from design.methods.slope.study import recent_studies
from design.methods.slope_stability import METHOD

ROUNDS = 9
CIRCLE_RATE_TARGET, SEARCH_TARGET = 30, 5
ACADS_1A_FS, ALLOWED_ERROR = 0.985, 0.005
CASES = Path(__file__).parents[1] / "design/methods/cases/slope-stability.json"

Run = Callable[[], tuple[float, int]]
"""Does a whole search, and returns its factor of safety and the number of circles solved."""


def pyslope_search() -> Run:
    os.environ["TQDM_DISABLE"] = "1"
    from pyslope import Material, Slope  # type: ignore[import-not-found]

    def run() -> tuple[float, int]:
        slope = Slope(height=10, angle=None, length=20)
        slope.set_materials(
            Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15)
        )
        slope.update_analysis_options(slices=50, iterations=2500)
        slope.analyse_slope()
        return slope.get_min_FOS(), len(slope._search)

    return run


def our_search(given: dict[str, Any], analysis: Analysis) -> Run:
    inputs = METHOD.read(given)

    def run() -> tuple[float, int]:
        search = Search(inputs.section(), slices=50, min_depth_m=inputs.min_depth_m)
        trials = search.minimise(FACTOR_OF_SAFETY[analysis])
        return float(trials.values[0]), len(trials.values)

    return run


def whole_method(given: dict[str, Any]) -> Run:
    """What a page waits for: input checks, both searches, the working and the drawing."""

    def run() -> tuple[float, int]:
        recent_studies.cache_clear()
        return cast(float, METHOD.run(given).values["fs"]), 0

    return run


def main() -> int:
    one_soil, three_layers = (c["input"] for c in json.loads(CASES.read_text("utf-8"))["cases"][:2])
    peer, ours = f"pyslope {version('pyslope')}, 1(a), Bishop", "Slopekeeper, 1(a), Bishop"
    runs = {
        peer: pyslope_search(),
        ours: our_search(one_soil, "bishop"),
        "Slopekeeper, 1(a), Spencer": our_search(one_soil, "spencer"),
        "Slopekeeper, 1(c) three layers, Bishop": our_search(three_layers, "bishop"),
        "Slopekeeper, 1(c) three layers, Spencer": our_search(three_layers, "spencer"),
        "Slopekeeper, 1(a), Bishop, whole method": whole_method(one_soil),
    }
    times, answers = defaultdict(list), {}
    for _ in range(ROUNDS):
        for name, run in runs.items():
            start = time.process_time()
            answers[name] = run()
            times[name].append(time.process_time() - start)
    seconds = {name: statistics.median(times[name]) for name in runs}
    rate = {name: answers[name][1] / seconds[name] for name in runs}

    print(f"Python {platform.python_version()}, NumPy {version('numpy')}, {platform.machine()}\n")
    print("| Search | Factor | Circles | CPU ms | Circles/s | Circles/s ratio | Search ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, (fs, circles) in answers.items():
        counts = [f"{circles:,}", f"{rate[name]:,.0f}", f"{rate[name] / rate[peer]:.0f}"]
        count, per_second, ratio = counts if circles else ("", "", "")
        print(
            f"| {name} | {fs:.4f} | {count} | {seconds[name] * 1000:.0f} | {per_second} "
            f"| {ratio} | {seconds[peer] / seconds[name]:.1f} |"
        )
    met = (
        rate[ours] >= CIRCLE_RATE_TARGET * rate[peer]
        and seconds[ours] * SEARCH_TARGET <= seconds[peer]
        and abs(answers[ours][0] / ACADS_1A_FS - 1) <= ALLOWED_ERROR
    )
    print("\nTargets met." if met else "\nA target was missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
