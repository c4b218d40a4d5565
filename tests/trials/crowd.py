"""Fifty inspectors send at once, during a large import and a long PDF.

python -m tests.trials.crowd --set-up small|large
"""

import argparse
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from tests.servers.installs import SET_UPS, set_up
from tests.trials.office import Office

INSPECTORS, LEAST_VISITS, SITES, LOADED_ROWS = 50, 5, 1000, 3000


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set-up", choices=SET_UPS, default="small")
    with set_up(parser.parse_args().set_up) as install:
        office = Office(install, sites=SITES, inspectors=INSPECTORS)
        manager = install.start().client(office.tokens["manager"])
        office.is_working.set()
        office.start_job(manager, "reports/results/file/?extension=pdf", "GET")

        def inspect(number):
            client, sent = office.client(f"inspector-{number}"), []
            while len(sent) < LEAST_VISITS or not loading.done():
                sent.append(office.visit(client, patient=True))
                time.sleep(1)
            return all(sent)

        began = time.perf_counter()
        with ThreadPoolExecutor(INSPECTORS + 1) as threads:
            loading = threads.submit(office.load, manager, LOADED_ROWS)
            all_sent = all(list(threads.map(inspect, range(INSPECTORS))))
        median, p95 = (statistics.quantiles(office.seconds, n=20)[n] for n in (9, 18))
        print(f"{time.perf_counter() - began:.0f} s; answers in {median:.2f} s, p95 {p95:.2f} s")
        faults = office.verdict(wanted=("photos", "loads", "jobs"))
        pdf = manager.get(f"/api/v1/jobs/{office.ledger['jobs'][0]}/file/").content
        is_loaded = office.ledger["loads"]["batch 1"]["acknowledged"]
        sys.exit(bool(faults) or not (all_sent and is_loaded and pdf.startswith(b"%PDF")))


if __name__ == "__main__":
    main()
