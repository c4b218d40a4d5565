"""Load a whole tile, and cut sections: `python -m tests.benchmarks.terrain`. Exits 1 over a limit.

The tile is made up: 3,601 × 3,601 cells of one arc second, as rough mountains in whole metres, with
many more pits and flats than a real one has. The road is the demo's, 36 km long.
"""

import os
import sys
import tempfile
import threading
import time
from pathlib import Path
from statistics import median

import psutil

LIMIT_S, LIMIT_MB, CUT_LIMIT_MS = 60, 1500, 200
SIZE = 3601


def write_tile(path):
    import numpy as np
    from scipy import ndimage

    chance, heights = np.random.default_rng(1), np.full((SIZE, SIZE), 300, "float32")
    for cells, metres in ((400, 1500), (120, 600), (36, 220), (12, 70), (4, 15)):
        coarse = chance.normal(size=(SIZE // cells + 2,) * 2).astype("float32")
        heights += metres * abs(ndimage.zoom(coarse, SIZE / len(coarse), order=1))
    heights += 2 * chance.standard_normal(heights.shape, "float32")
    heights[2000:2040, 1500:1600] = -32768
    heights.astype(">i2").tofile(path)


def megabytes(processes):
    try:
        return sum(each.memory_info().rss for each in processes) / 1e6
    except psutil.Error:  # A child ended just now.
        return 0


def measured(work):
    """Seconds, CPU seconds and peak memory of this process with its children."""
    own, peaks, is_done = psutil.Process(), [], threading.Event()

    def watch():
        while not is_done.wait(0.05):
            peaks.append(megabytes([own, *own.children()]))

    threading.Thread(target=watch, daemon=True).start()
    start, cpu = time.perf_counter(), sum(own.cpu_times()[:4])
    work()
    is_done.set()
    return time.perf_counter() - start, sum(own.cpu_times()[:4]) - cpu, max(peaks)


def milliseconds(calls):
    spent = []
    for call in calls:
        start, cpu = time.perf_counter(), time.process_time()
        call()
        spent.append((1000 * (time.perf_counter() - start), 1000 * (time.process_time() - cpu)))
    wall, cpu = zip(*spent, strict=True)
    return max(
        wall
    ), f"median {median(wall):.0f} ms ({median(cpu):.0f} of CPU), worst {max(wall):.0f}"


def main():
    import multiprocessing
    from functools import partial

    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.core.management import call_command

    from inventory.demo import _winding_line
    from inventory.models import Office, Road
    from inventory.roads.services import save_road
    from inventory.terrain import maps, profiles
    from inventory.terrain.relief import Tile

    call_command("migrate", verbosity=0)
    office = Office.objects.create(name="Made-up office")
    save_road(None, Road(office=office, code="B", name="Made up", centre_line=_winding_line()))
    with tempfile.TemporaryDirectory() as folder:
        tile = Path(folder, "N27E084.hgt")
        maker = multiprocessing.get_context("spawn").Process(target=write_tile, args=[tile])
        maker.start()
        maker.join()
        before = megabytes([psutil.Process()])
        seconds, cpu, peak = measured(lambda: call_command("load", "terrain", tile))
    print(f"Load: {seconds:.1f} s ({cpu:.1f} of CPU), and {peak:.0f} MB at the peak")
    print(f"The loading process: {before:.0f} MB before, {megabytes([psutil.Process()]):.0f} after")
    print(f"GDAL is in it: {'rasterio' in sys.modules}")
    print(f"Stored: {office.terrains.get().file.size / 1e6:.0f} MB")
    stations = range(500, 36_000, 1200)
    worst, text = milliseconds(
        partial(profiles.cut, Road.objects.get(), m, 1000, 1000) for m in stations
    )
    print(f"A section of 2 km: {text}")
    tiles = [
        Tile(z, *(int(p // 256) for p in Tile(z, 0, 0).pixels(84.5, 27.8))) for z in range(8, 18)
    ]
    print(f"A map's tile: {milliseconds(partial(maps.draw_tile, office.pk, t) for t in tiles)[1]}")
    return int(seconds > LIMIT_S or peak > LIMIT_MB or worst > CUT_LIMIT_MS)


if __name__ == "__main__":
    sys.exit(main())
