"""Time the search for slips of any shape against xslope 1.1.2, in one run, on ACADS 3(a).

    python -m venv /tmp/xslope
    /tmp/xslope/bin/pip install xslope==1.1.2 pydantic
    OMP_NUM_THREADS=1 /tmp/xslope/bin/python -m tests.benchmarks.slope_paths

Both use Spencer's method and find their own starting slips. xslope keeps its default settings.
Times are process CPU time, the median of the rounds. Exits with 1 if a target is missed.
"""

import contextlib
import io
import platform
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any, cast

from design.methods.slope.path_study import PathStudy
from design.methods.slope.study import recent_studies
from design.methods.slope_stability import METHOD
from tests.design.methods.published_slopes import ACADS_3

ROUNDS = 3
ALLOWED_EXCESS, SPEED_TARGET, MOST_SECONDS = 0.01, 10, 1.0

Run = Callable[[], float]
"""Does a whole search, and returns its factor of safety."""


def xslope_model() -> Any:
    files = import_module("xslope.fileio")
    slope = METHOD.read(ACADS_3)
    model = {
        "unit_system": "si",
        "gamma_water": 9.81,
        "tcrack_depth": 0.0,
        "tcrack_water": 0.0,
        "k_seismic": 0.0,
        "max_depth": slope.base_elevation_m,
        "materials": [
            {
                "name": f"layer {i}",
                "option": "mc",
                "u": "piezo",
                "gamma": layer.unit_weight_kn_m3,
                "c": layer.cohesion_kpa,
                "phi": layer.friction_angle_deg,
            }
            for i, layer in enumerate(slope.layers)
        ],
        "profile_lines": [
            {"mat_id": i, "coords": list(layer.top_m or slope.surface_m)}
            for i, layer in enumerate(slope.layers)
        ],
        "piezo_line": list(slope.water_table_m or ()),
    }
    with tempfile.TemporaryDirectory() as folder:
        workbook = str(Path(folder) / "acads.xlsx")
        files.save_slope_data_to_xlsx(model, workbook)
        return files.load_slope_data(workbook)


def xslope_factor(data: Any, slip: Any) -> float:
    """Its factor on a given slip, which shows whether a lower one of ours is real."""
    points = [{"X": x, "Y": y, "Movement": "Free"} for x, y in slip]
    _, (slices, _) = import_module("xslope.slice").generate_slices(
        data | {"non_circ": points}, non_circ=points, num_slices=50
    )
    return float(import_module("xslope.solve").spencer(slices)[1]["FS"])


def xslope_search(data: Any) -> Run:
    search = import_module("xslope.search")

    def run() -> float:
        with contextlib.redirect_stdout(io.StringIO()):
            started = data | {"non_circ": search.generate_noncircular_surface(data)}
            found, _, _ = search.noncircular_search(started, "spencer", diagnostic=False)
        return float(min(each["FS"] for each in found))

    return run


def our_search() -> float:
    """It includes the search of circles that gives one of its starts."""
    slope = METHOD.read(ACADS_3)
    return cast(float, PathStudy(slope.section(), "spencer", min_depth_m=slope.min_depth_m).fs)


def whole_method() -> float:
    return cast(float, METHOD.run(ACADS_3).values["fs_noncircular"])


def main() -> int:
    peer, ours = f"xslope {version('xslope')}", "Slopekeeper"
    data = xslope_model()
    runs = {peer: xslope_search(data), ours: our_search, "Slopekeeper, whole method": whole_method}
    times, factors = defaultdict(list), {}
    for _ in range(ROUNDS):
        for name, run in runs.items():
            recent_studies.cache_clear()
            start = time.process_time()
            factors[name] = run()
            times[name].append(time.process_time() - start)
    seconds = {name: statistics.median(times[name]) for name in runs}

    print(f"Python {platform.python_version()}, NumPy {version('numpy')}, {platform.machine()}\n")
    print("| Search | Factor | CPU s | Times as quick |")
    print("|---|--:|--:|--:|")
    for name, fs in factors.items():
        print(f"| {name} | {fs:.4f} | {seconds[name]:.2f} | {seconds[peer] / seconds[name]:.1f} |")
    slip = METHOD.run(ACADS_3).values["noncircular_slip_m"]
    print(f"\nOn Slopekeeper's slip, xslope gives {xslope_factor(data, slip):.4f}.")
    met = (
        factors[ours] <= (1 + ALLOWED_EXCESS) * factors[peer]
        and seconds[ours] * SPEED_TARGET <= seconds[peer]
        and seconds[ours] < MOST_SECONDS
    )
    print("\nTargets met." if met else "\nA target was missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
