"""A large load through the API, while ten phones send sheets, once each, and a person reads pages.

python -m tests.trials.large_load rainfall|readings|sites [--rows N]
"""

import argparse
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timedelta
from uuid import uuid4

from tests.trials.slow_phones import sheet
from tests.trials.watching import watched

PHONES = 10
USUAL_ROWS = {"rainfall": 30 * 10_957, "readings": 100_000, "sites": 30_000}


def table(kind, rows):
    if kind == "rainfall":
        yield "gauge,date,rain_mm"
        for n in range(rows):
            yield f"G{n % 30},{date(2025, 1, 1) - timedelta(days=n // 30)},{n * 7 % 310 / 10}"
    elif kind == "readings":
        yield "road,s_no,point,date,time,value"
        for n in range(rows):
            at = datetime(2025, 1, 1) - timedelta(minutes=10 * n)  # noqa: DTZ001
            yield f"R1,2,C,{at:%Y-%m-%d,%H:%M},{50 + n % 90 / 10}"
    else:
        yield "road,s_no,from,countermeasures"
        for n in range(rows):
            yield f"R1,{1000 + n},{1 + n % 97}+{n % 997:03},gabion-wall"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=USUAL_ROWS)
    parser.add_argument("--rows", type=int)
    options = parser.parse_args()
    kind, rows = options.kind, options.rows or USUAL_ROWS[options.kind]
    file = {"file": ("table.csv", "\n".join(table(kind, rows)))}
    with watched() as trial:
        manager, waits = trial.start().api("manager"), []

        def phone(number):
            api = trial.api("inspector")
            time.sleep(number / 2)
            while not load.done():
                began, given = time.perf_counter(), sheet() | {"site": f"R1-{10 + number}"}
                reply = api.put(f"/api/v1/inspections/{uuid4()}/", json=given, timeout=1800)
                waits.append(time.perf_counter() - began)
                trial.require(reply.status_code == 201, f"A sheet got {reply.status_code}")
                time.sleep(5)

        with trial.during(f"{rows:,} rows of {kind}"), ThreadPoolExecutor(PHONES + 1) as threads:
            load = threads.submit(manager.post, f"/api/v1/loads/{kind}/", files=file, timeout=1800)
            list(threads.map(phone, range(PHONES)))
        print(f"{len(waits)} sheets. The longest wait was {max(waits):.1f} s.")
        is_saved = load.result().ok and load.result().json()["counts"]["new"] == rows
        trial.require(is_saved, f"The load was not saved: {load.result().text[:300]}")


if __name__ == "__main__":
    main()
