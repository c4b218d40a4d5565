"""Kill the server or a worker at random moments, while an office works.

python -m tests.trials.kills --set-up small|large [--kills 100]
"""

import argparse
import random
import sys
import time
from collections import Counter

from tests.servers.installs import SET_UPS, set_up
from tests.servers.processes import wait_for
from tests.trials.office import Office


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set-up", choices=SET_UPS, default="small")
    parser.add_argument("--kills", type=int, default=100)
    given = parser.parse_args()
    with set_up(given.set_up) as install:
        office, killed = Office(install), Counter()
        install.start()
        with office.at_work():
            for _ in range(given.kills):
                victim = random.choice([*install.webs, *install.webs, *install.workers]).wait()
                sent = len(office.ledger["photos"])  # So that a slow machine also gets work done.
                wait_for(lambda: len(office.ledger["photos"]) > sent, "a photo")  # noqa: B023
                time.sleep(random.uniform(0, 1.5))
                victim.kill()
                victim.start()  # As Docker or the system's service manager does.
                killed[victim.log.stem] += 1
        print(f"Killed: {dict(killed)}")
        sys.exit(bool(office.verdict()))


if __name__ == "__main__":
    main()
