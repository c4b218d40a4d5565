"""What a second web process and a second job worker add, on PostgreSQL behind the proxy.

python -m tests.benchmarks.throughput
"""

import os
import time
from concurrent.futures import ThreadPoolExecutor

from tests.servers.installs import set_up
from tests.servers.processes import wait_for

SITES, CLIENTS, SECONDS, JOBS = 1000, 8, 10, 4


def requests_a_second(install, token, seconds):
    end = time.perf_counter() + seconds

    def ask(_number):
        client, count = install.client(token), 0
        while time.perf_counter() < end:
            client.get("/api/v1/sites/").raise_for_status()
            count += 1
        return count

    with ThreadPoolExecutor(CLIENTS) as threads:
        return sum(threads.map(ask, range(CLIENTS))) / seconds


def jobs_a_minute(client, count):
    began, path = time.perf_counter(), "/api/v1/reports/results/file/?extension=pdf"
    jobs = [client.get(path).headers["Location"] for _ in range(count)]
    for job in jobs:
        wait_for(lambda: time.sleep(0.2) or client.get(job).json()["file"], "a PDF", 600)  # noqa: B023
    return 60 * count / (time.perf_counter() - began)


def main():
    print(f"{os.cpu_count()} cores, which the servers and the clients share")
    print("| Processes | API lists a second | PDFs a minute |\n|--:|--:|--:|")
    with set_up("large") as install:
        install.run("migrate")
        token = install.call("tests.trials.inside:seed", SITES, 0)["manager"]
        for count in (1, 2):
            install.start(webs=count, job_processes=count)
            wait_for(lambda: install.client().get("/health/").json()["sweep"] == "ok", "a sweep")
            jobs_a_minute(install.client(token), count)  # Each process imports what it needs.
            requests_a_second(install, token, 2)
            lists = requests_a_second(install, token, SECONDS)
            print(f"| {count} | {lists:.0f} | {jobs_a_minute(install.client(token), JOBS):.1f} |")
            install.stop()


if __name__ == "__main__":
    main()
