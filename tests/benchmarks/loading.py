"""How long `load` and `export` take, and how a file past the limits is refused.

    python -m tests.benchmarks.loading [--all]
    python -m tests.benchmarks.loading --refusals

Each load is the real command, in a process and a data folder of its own. Each refusal is the
reader in a forked process, under a cap on memory and CPU time. Needs Linux.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

import django
from django.core.exceptions import ValidationError

from tests.spreadsheets import ods, ods_cell, xlsx, zipped

REFUSAL_SECONDS = 30
REFUSAL_BYTES = 500 * 2**20  # On top of what the process has when it is given the file.
HAZARDS = ["Landslide", "rock fall", "Debris Flow", "slope failure"]


def run(folder, *arguments):
    """Exit code, wall seconds, CPU seconds, peak MB and the last line printed."""
    started = time.monotonic()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(
            [sys.executable, "manage.py", *map(str, arguments)],
            env=os.environ | {"SLOPEKEEPER_DATA_DIR": str(folder)},
            stdout=output,
            stderr=output,
        )
        _pid, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        last = output.read().strip().rpartition("\n")[2]
    megabytes = usage.ru_maxrss / 2**10
    cpu = usage.ru_utime + usage.ru_stime
    return os.waitstatus_to_exitcode(status), time.monotonic() - started, cpu, megabytes, last


def show(name, result):
    code, wall, cpu, megabytes, last = result
    print(f"| {name} | {wall:.1f} | {cpu:.1f} | {megabytes:.0f} | {last[:90]} |", flush=True)
    if code:
        sys.exit(f"It exited with {code}.")


def register(count, offset_m=5):
    """As an office types it, with two countermeasures at each site."""
    rows = (
        f"{n};R;Sta. {n * 3 // 1000}km + {n * 3 % 1000};RHS;{offset_m},5;{HAZARDS[n % 4]};"
        f"Gabion wall, Surface drainage;Made-up site {n}"
        for n in range(1, count + 1)
    )
    headings = "S.N.;Road;Chainage From;Side;Distance (m);Hazard Type;Countermeasures;Remarks"
    return "\n".join(["Slope register", headings, *rows])


def prepared(root, name):
    folder, file = root / name, root / "road.geojson"
    line = [[84 + 0.002 * (i % 2), 26.5 + 0.001 * i] for i in range(2001)]
    file.write_text(json.dumps({"type": "LineString", "coordinates": line}))
    run(folder, "load", "road", file, "--code=R", "--name=Road", "--office=Office")
    return folder


def too_large():
    wide = ods_cell(1, 'table:number-columns-repeated="1000"')
    yield "51 MB", b"a" * (51 * 2**20)
    yield "2,000,000 rows", b"road,s_no,from\n" + b"R,1,1+000\n" * 2_000_000
    yield "One row of 40,000,000 cells", b"," * 40_000_000 + b"a"
    yield "XLSX with a cell at ALL500000", xlsx([["road"], *[[]] * 499_998, [*[""] * 999, 1]])
    repeated = f'<table:table-row table:number-rows-repeated="400000">{wide}</table:table-row>'
    yield "ODS of 400,000,000 repeated cells", ods([repeated])
    yield "Zip that unpacks to 420 MB", zipped({f"{n}.kml": b" " * 2**20 for n in range(420)})
    yield "GeoJSON nested 1,000,000 deep", b'{"features":' + b"[" * 1_000_000
    yield "KML nested 1,000,000 deep", b"<kml>" + b"<Folder>" * 1_000_000


def main():
    print("| Step | Wall (s) | CPU (s) | Peak (MB) | Outcome |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        file = root / "sites.csv"
        for count in (6000, 60_000):
            folder = prepared(root, str(count))
            file.write_text(register(count))
            show(f"Load {count:,} new sites", run(folder, "load", "sites", file))
        if "--all" in sys.argv:
            file.write_text(register(60_000, offset_m=6))
            show("Load them again, all changed", run(folder, "load", "sites", file))
            workbook = root / "sites.xlsx"
            show("Export them as XLSX", run(folder, "export", "sites", "--out", workbook))
            show("Load that workbook", run(folder, "load", "sites", workbook))


def refusals():
    os.environ |= {"DJANGO_SETTINGS_MODULE": "tests.settings", "OPENBLAS_NUM_THREADS": "1"}
    django.setup()
    for library in ("geopandas", "shapely"):  # Or their import would be counted.
        import_module(library)
    print("| File | CPU (s) | Refusal |\n|---|---|---|", flush=True)
    for label, content in too_large():
        if os.fork() == 0:
            os._exit(refuse(label, content))
        if os.wait()[1]:
            sys.exit(f"{label}: not refused within the caps.")


def refuse(label, content):
    from common.tables.reading import read_table
    from inventory.sites.files import COLUMNS

    pages = int(Path("/proc/self/statm").read_text().split()[0])
    most = pages * resource.getpagesize() + REFUSAL_BYTES
    resource.setrlimit(resource.RLIMIT_AS, (most, most))
    resource.setrlimit(resource.RLIMIT_CPU, (REFUSAL_SECONDS, REFUSAL_SECONDS))
    try:
        read_table(content, COLUMNS)
    except ValidationError as error:
        print(f"| {label} | {time.process_time():.1f} | {error.messages[0]} |", flush=True)
        return int(error.code != "too_large")
    return 1


if __name__ == "__main__":
    refusals() if "--refusals" in sys.argv else main()
