"""One more reading, its page and its history, at 10,000 and at 100,000 readings of a point.

python -m tests.trials.long_series [--minutes 60]
"""

import argparse
import statistics
import time
from datetime import UTC, datetime, timedelta
from uuid import uuid4

from tests.trials.watching import watched

SIZES, ROUNDS = (10_000, 100_000), 9


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=60, help="between two readings")
    minutes = parser.parse_args().minutes
    with watched() as trial:
        add = "tests.trials.crowding:add_logger"
        points = [trial.install.call(add, f"L{size}", size, minutes) for size in SIZES]
        api, pages, today = trial.start().api("inspector"), trial.reader, datetime.now(UTC).date()

        def read(point, turn, days_ago):
            reading = {"point": point, "date": str(today - timedelta(days_ago)), "value": 55}
            return api.put(f"/api/v1/readings/{uuid4()}/", json=reading | {"time": f"09:1{turn}"})

        asks = {
            "One more reading": lambda point, turn: read(point, turn, 1),
            "Its page": lambda point, _turn: pages.get(f"/monitoring/{point}/"),
            "A reading that is five days late": lambda point, turn: read(point, turn, 7),
            "Its history": lambda point, _turn: pages.get(f"/monitoring/{point}/history/"),
        }
        for number, (name, ask) in enumerate(asks.items()):
            times, cpu = {point: [] for point in points}, dict.fromkeys(points, 0)
            for turn in range(ROUNDS):
                for point in points:
                    began, used = time.perf_counter(), trial.cpu_s()
                    ask(point, turn).raise_for_status()
                    times[point].append(1000 * (time.perf_counter() - began))
                    cpu[point] += 1000 * (trial.cpu_s() - used) / ROUNDS
            few, many = map(statistics.median, times.values())
            used = " → ".join(f"{each:.0f}" for each in cpu.values())
            print(f"{name}: {few:.0f} → {many:.0f} ms, ratio {many / few:.1f}; CPU {used} ms")
            trial.require(number > 1 or many <= min(2 * few, 300), f"{name} is too slow")
        with trial.during("The chart of all 100,000"):
            trial.signed_in("engineer").get(
                f"/monitoring/{points[1]}/?chart=all"
            ).raise_for_status()


if __name__ == "__main__":
    main()
